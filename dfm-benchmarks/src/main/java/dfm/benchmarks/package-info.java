/** Measures speed and memory, alone and beside the peers. Nothing here is for use as a library. */
@org.jspecify.annotations.NullMarked
package dfm.benchmarks;
