package dfm.io;

/**
 * Collects writes into many arrays, and makes them in batches. A row of a file touches every series, and each write misses the
 * cache. In a loop that does nothing else, the processor waits for many misses at once.
 */
final class ScatteredWrites {
    private static final int BATCH = 1024;

    private final double[][] arrays = new double[BATCH][];
    private final int[] places = new int[BATCH];
    private final double[] values = new double[BATCH];
    private int count;

    void add(double[] array, int place, double value) {
        arrays[count] = array;
        places[count] = place;
        values[count] = value;
        if (++count == BATCH) {
            flush();
        }
    }

    /** Makes the writes that are still waiting. */
    void flush() {
        for (int k = 0; k < count; k++) {
            arrays[k][places[k]] = values[k];
        }
        count = 0;
    }
}
