/** ND4J's arrays to and from dfm's types. */
@org.jspecify.annotations.NullMarked
package dfm.nd4j;
