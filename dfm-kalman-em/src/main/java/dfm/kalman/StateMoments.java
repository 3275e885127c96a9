package dfm.kalman;

import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;

/** Sums of expected products of the leading elements of smoothed states. */
final class StateMoments {
    private StateMoments() {}

    /** Returns the leading {@code size} elements of the means, periods by elements. */
    static Dense means(Smoothed states, int size) {
        Dense means = new Dense(states.means().length, size);
        for (int t = 0; t < means.rows(); t++) {
            System.arraycopy(states.means()[t], 0, means.data(), t * size, size);
        }
        return means;
    }

    /** Returns the sum of E[a a'] over the periods from {@code from} up to, but not including, {@code to}. */
    static Dense sum(Smoothed states, Dense means, int from, int to) {
        return addBlocks(means.rowRange(from, to).gram(), states.covariances(), from, to);
    }

    /** Adds the top left blocks of some matrices to {@code sum}. A run of one shared matrix is added at once. */
    static Dense addBlocks(Dense sum, Dense[] matrices, int from, int to) {
        return addBlocks(sum, matrices, from, Vectors.of(to - from, t -> 1));
    }

    /** Does the same with a weight for each matrix from {@code from} on. */
    static Dense addBlocks(Dense sum, Dense[] matrices, int from, double[] weights) {
        double run = 0;
        for (int k = 0; k < weights.length; k++) {
            run += weights[k];
            if (k + 1 == weights.length || matrices[from + k + 1] != matrices[from + k]) {
                addBlock(sum, run, matrices[from + k]);
                run = 0;
            }
        }
        return sum;
    }

    /** Returns E[a a'] of each period, flattened into a row. */
    static Dense byPeriod(Smoothed states, Dense means) {
        int size = means.columns();
        return Dense.of(
                means.rows(),
                size * size,
                (t, k) -> means.get(t, k / size) * means.get(t, k % size)
                        + states.covariances()[t].get(k / size, k % size));
    }

    private static void addBlock(Dense sum, double count, Dense matrix) {
        double[] target = sum.data();
        double[] source = matrix.data();
        int width = sum.columns();
        if (width == matrix.columns()) {
            Vectors.addScaled(target, count, source);
            return;
        }
        for (int a = 0; a < sum.rows(); a++) {
            for (int b = 0; b < width; b++) {
                target[a * width + b] += count * source[a * matrix.columns() + b];
            }
        }
    }

    static Dense select(Dense matrix, int[] rows, int[] columns) {
        return Dense.of(rows.length, columns.length, (a, b) -> matrix.get(rows[a], columns[b]));
    }
}
