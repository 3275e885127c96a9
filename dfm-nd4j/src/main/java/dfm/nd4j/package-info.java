/** ND4J as a back end, and its arrays to and from dfm's types. */
@org.jspecify.annotations.NullMarked
package dfm.nd4j;
