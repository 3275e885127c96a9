/** The back end. It is not API. */
@org.jspecify.annotations.NullMarked
package dfm.nd4j.backend;
