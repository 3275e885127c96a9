package dfm.numerics;

import java.util.Arrays;

/** Quantiles by selection (Hoare, 1961), in linear time. They equal {@link Vectors#quantile} of the sorted values. */
public final class Quantiles {
    /** Sorting is as fast for so few values. */
    private static final int FEW = 8;

    /** Ties and unlucky pivots may keep a stretch from shrinking. After so many rounds it is sorted. */
    private static final int ROUNDS = 24;

    private Quantiles() {}

    /** Returns the quantiles of the observed values at ascending probabilities. They are NaN if there are no values. */
    public static double[] of(double[] x, double... probabilities) {
        double[] values = Vectors.observed(x);
        double[] quantiles = new double[probabilities.length];
        int placed = 0;
        for (int k = 0; k < quantiles.length; k++) {
            int below = (int) (probabilities[k] * (values.length - 1));
            if (below >= placed && below < values.length) {
                select(values, placed, below);
                placed = below + 1;
                moveLeastTo(values, placed);
            }
            quantiles[k] = Vectors.quantile(values, probabilities[k]);
        }
        return quantiles;
    }

    /** Rearranges the values from {@code start} on, so that none before a rank is greater than it, and none after it less. */
    private static void select(double[] values, int start, int rank) {
        int from = start;
        int to = values.length;
        for (int round = 0; round < ROUNDS && to - from > FEW; round++) {
            int split = partition(values, from, to, pivot(values[from], values[(from + to) >>> 1], values[to - 1]));
            if (split > rank) {
                to = split;
            } else {
                from = split;
            }
        }
        Arrays.sort(values, from, to);
    }

    private static double pivot(double first, double middle, double last) {
        return Math.max(Math.min(first, middle), Math.min(Math.max(first, middle), last));
    }

    /** Moves the values below the pivot to the front, and returns where they end. It swaps at each step, so it has no branch to miss. */
    private static int partition(double[] values, int from, int to, double pivot) {
        int split = from;
        for (int k = from; k < to; k++) {
            double value = values[k];
            values[k] = values[split];
            values[split] = value;
            split += value < pivot ? 1 : 0;
        }
        return split;
    }

    private static void moveLeastTo(double[] values, int first) {
        for (int k = first + 1; k < values.length; k++) {
            if (values[k] < values[first]) {
                double least = values[k];
                values[k] = values[first];
                values[first] = least;
            }
        }
    }
}
