package dfm.core.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one pattern of gaps observes: y[i] = z[i] . state + noise[i], with independent noise.
 *
 * <p>The noisy observations are collapsed to as many as the rank of their loadings (Jungbacker and Koopman, 2015). With
 * H^-1/2 Z = Q R, the values Q' H^-1/2 y have loadings R and unit noise, and the rest of y does not depend on the state.
 * Observations without noise follow them as they are.
 */
public final class Measurement {
    private static final double DEPENDENT = 1e-12;
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    private final int[] noisy;
    private final int[] exact;
    private final int firstMoved;
    private final double[] precisionRoots;
    private final Dense basis;
    private final Dense loadings;
    private final Dense information;
    private final double constant;

    /**
     * Collapses a pattern.
     *
     * @param rows each series' loadings on the state; null where the series is not observed
     * @param noise each series' noise variance, which may be zero
     * @param size the size of the state
     */
    public Measurement(@Nullable SparseRow[] rows, double[] noise, int size) {
        noisy = observed(rows, noise, true);
        exact = observed(rows, noise, false);
        int count = noisy.length;
        firstMoved =
                IntStream.range(0, count).filter(i -> noisy[i] != i).findFirst().orElse(count);
        precisionRoots = new double[count];
        double[][] whitened = new double[size][count];
        double logDeterminant = 0;
        for (int i = 0; i < count; i++) {
            SparseRow row = Objects.requireNonNull(rows[noisy[i]]);
            precisionRoots[i] = 1 / Math.sqrt(noise[noisy[i]]);
            logDeterminant += Math.log(noise[noisy[i]]);
            for (int k = 0; k < row.indices().length; k++) {
                whitened[row.indices()[k]][i] += row.weights()[k] * precisionRoots[i];
            }
        }
        constant = -((count + exact.length) * LOG_TWO_PI + logDeterminant) / 2;

        double[] q = new double[Math.min(size, count) * count];
        double[] r = new double[(Math.min(size, count) + exact.length) * size];
        int rank = orthogonalize(whitened, count, q, r);
        for (int k = 0; k < exact.length; k++) {
            Objects.requireNonNull(rows[exact[k]]).addTo(r, (rank + k) * size, 1);
        }
        basis = Dense.wrap(rank, count, Arrays.copyOf(q, rank * count));
        loadings = Dense.wrap(rank + exact.length, size, Arrays.copyOf(r, (rank + exact.length) * size));
        information = exact.length == 0 ? loadings.gram() : new Dense(0, 0);
    }

    private static int[] observed(@Nullable SparseRow[] rows, double[] noise, boolean withNoise) {
        int[] series = new int[rows.length];
        int count = 0;
        for (int i = 0; i < rows.length; i++) {
            if (rows[i] != null && (noise[i] > 0) == withNoise) {
                series[count++] = i;
            }
        }
        return Arrays.copyOf(series, count);
    }

    /** Gram-Schmidt, done twice for each column, into the rows of Q' and R. Returns the rank. */
    private static int orthogonalize(double[][] columns, int length, double[] q, double[] r) {
        int rank = 0;
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double before = Vectors.dot(column, 0, column, 0, length);
            double after = before;
            for (int pass = 0; pass < 2 && before > 0 && (pass == 0 || after < before / 100); pass++) {
                for (int k = 0; k < rank; k++) {
                    double share = Vectors.dot(q, k * length, column, 0, length);
                    Kernels.add(-share, q, k * length, column, 0, length);
                    r[k * columns.length + j] += share;
                }
                after = Vectors.dot(column, 0, column, 0, length);
            }
            if (rank < length && after > DEPENDENT * DEPENDENT * before) {
                Kernels.add(1 / Math.sqrt(after), column, 0, q, rank * length, length);
                r[rank++ * columns.length + j] = Math.sqrt(after);
            }
        }
        return rank;
    }

    /** Returns the loadings of the collapsed observations. */
    Dense loadings() {
        return loadings;
    }

    /** Returns how many of the collapsed observations have unit noise. The others have none. */
    int noisyCount() {
        return basis.rows();
    }

    boolean hasExactValues() {
        return exact.length > 0;
    }

    /** Returns Z' H^-1 Z, for a pattern without exact values. */
    Dense information() {
        return information;
    }

    /** Adds Z' H^-1 y to a score, and returns the log density at a state of zero, for a pattern without exact values. */
    double addScore(double[] values, double[] score) {
        double[] collapsed = new double[loadings.rows()];
        double rest = collapse(values, collapsed);
        Kernels.addTransposeProduct(loadings, collapsed, score);
        return rest - Vectors.dot(collapsed, collapsed) / 2;
    }

    private double[] whiten(double[] values) {
        double[] whitened = Arrays.copyOf(values, noisy.length);
        for (int i = firstMoved; i < noisy.length; i++) {
            whitened[i] = values[noisy[i]];
        }
        for (int i = 0; i < whitened.length; i++) {
            whitened[i] *= precisionRoots[i];
        }
        return whitened;
    }

    /** Writes the collapsed observations, and returns the part of the log density that does not involve the state. */
    double collapse(double[] values, double[] collapsed) {
        double[] whitened = whiten(values);
        double squares = Vectors.dot(whitened, whitened);
        Kernels.addProduct(1, basis, whitened, collapsed);
        for (int k = 0; k < exact.length; k++) {
            collapsed[basis.rows() + k] = values[exact[k]];
        }
        return constant - (squares - Vectors.dot(collapsed, 0, collapsed, 0, basis.rows())) / 2;
    }
}
