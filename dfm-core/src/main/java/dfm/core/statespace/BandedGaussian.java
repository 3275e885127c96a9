package dfm.core.statespace;

import dfm.core.forecast.Lazy;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Unknowns z with the log density b' z - z' P z / 2 but for a constant, where P is banded (Chan and Jeliazkov, 2009).
 *
 * <p>Matrices are held as the columns of their lower half, each from the diagonal to the edge of the band. The factorization
 * P = L D L' stays inside the band, and so do the covariances that are worked out.
 */
public final class BandedGaussian {
    /** The columns of L, with D in place of the unit diagonal. */
    private final double[][] factor;

    private final double[] mean;
    private final double logMass;
    private final Supplier<double[][]> covariances = Lazy.of(this::invert);

    private BandedGaussian(double[][] factor, double[] score) {
        this.factor = factor;
        mean = substituteForwards(score, 0);
        double twiceLogMass = 0;
        for (int j = factor.length - 1; j >= 0; j--) {
            double[] column = factor[j];
            twiceLogMass += mean[j] * mean[j] / column[0] - Math.log(column[0]);
            mean[j] = mean[j] / column[0] - Vectors.dot(column, 1, mean, j + 1, column.length - 1);
        }
        logMass = twiceLogMass / 2;
    }

    /** Gathers P and b, term by term. Not thread-safe. */
    public static final class Terms {
        private final double[][] precision;
        private final double[] score;

        /** Takes, for each unknown, the last one that shares a term with it or with an earlier one. */
        public Terms(int[] reach) {
            precision = new double[reach.length][];
            Arrays.setAll(precision, j -> new double[reach[j] - j + 1]);
            score = new double[reach.length];
        }

        /** Adds the term -weight (known + row . z)^2 / 2 without its constant. */
        public void addSquare(double weight, double known, SparseRow row) {
            int[] indices = row.indices();
            double[] slopes = row.weights();
            for (int a = 0; a < indices.length; a++) {
                double weighted = weight * slopes[a];
                score[indices[a]] -= weighted * known;
                double[] column = precision[indices[a]];
                for (int b = 0; b < indices.length; b++) {
                    if (indices[b] >= indices[a]) {
                        column[indices[b] - indices[a]] += weighted * slopes[b];
                    }
                }
            }
        }

        /** Adds a multiple of a symmetric matrix, which starts at {@code from}, to P at some distinct unknowns. */
        public void addPrecision(int[] indices, int count, double weight, double[] matrix, int from) {
            for (int a = 0; a < count; a++) {
                double[] column = precision[indices[a]];
                for (int b = 0; b < count; b++) {
                    if (indices[b] >= indices[a]) {
                        column[indices[b] - indices[a]] += weight * matrix[from + a * count + b];
                    }
                }
            }
        }

        /** Adds to one element of b. */
        public void addScore(int index, double value) {
            score[index] += value;
        }

        /** Factors P in place, which ends the use of these terms. Returns nothing if P is not positive definite. */
        public Optional<BandedGaussian> solve() {
            for (int j = 0; j < precision.length; j++) {
                if (!(precision[j][0] > 0)) {
                    return Optional.empty();
                }
                eliminate(j);
            }
            return Optional.of(new BandedGaussian(precision, score));
        }

        private void eliminate(int j) {
            double[] column = precision[j];
            double inverse = 1 / column[0];
            for (int k = 1; k < column.length; k++) {
                double share = column[k] * inverse;
                if (share != 0) {
                    Kernels.add(-share, column, k, precision[j + k], 0, column.length - k);
                }
                column[k] = share;
            }
        }
    }

    /** Overwrites x, which is zero before {@code first}, by L^-1 x. */
    private double[] substituteForwards(double[] x, int first) {
        for (int j = first; j < factor.length; j++) {
            Kernels.add(-x[j], factor[j], 1, x, j + 1, factor[j].length - 1);
        }
        return x;
    }

    /**
     * The recursion of Takahashi, Fagan and Chin (1973). With l the part of column j below the diagonal, and S the covariance of
     * those later unknowns, theirs with z[j] is -S l, and its variance is 1 / D[j] + l' S l.
     */
    private double[][] invert() {
        double[][] inverse = new double[factor.length][];
        for (int j = factor.length - 1; j >= 0; j--) {
            double[] column = factor[j];
            double[] own = new double[column.length];
            for (int k = 1; k < column.length; k++) {
                subtractProducts(inverse[j + k], column, k, own);
            }
            own[0] = 1 / column[0] - Vectors.dot(column, 1, own, 1, column.length - 1);
            inverse[j] = own;
        }
        return inverse;
    }

    /** Subtracts what one half column of S gives to S l: once as a column, and once as the row that mirrors it. */
    private static void subtractProducts(double[] half, double[] l, int k, double[] target) {
        double weight = l[k];
        double sum = half[0] * weight;
        for (int m = k + 1; m < l.length; m++) {
            double covariance = half[m - k];
            sum += covariance * l[m];
            target[m] -= covariance * weight;
        }
        target[k] -= sum;
    }

    /** Returns the shared array of the means, P^-1 b. */
    public double[] mean() {
        return mean;
    }

    /** Returns (b' P^-1 b - log det P) / 2: the log of the density's integral, but for log(2 pi) / 2 for each unknown. */
    public double logMass() {
        return logMass;
    }

    /** Returns the covariances between the leading unknowns of two lists, all within each other's band. */
    public Dense covariances(int[] rows, int height, int[] columns, int width) {
        double[][] band = covariances.get();
        Dense block = new Dense(height, width);
        for (int a = 0; a < height; a++) {
            for (int b = 0; b < width; b++) {
                block.set(a, b, band[Math.min(rows[a], columns[b])][Math.abs(rows[a] - columns[b])]);
            }
        }
        return block;
    }

    /** Returns the covariance of an unknown with a combination of others, all within its band. */
    public double covariance(int index, SparseRow row) {
        double[][] band = covariances.get();
        double sum = 0;
        for (int k = 0; k < row.indices().length; k++) {
            int other = row.indices()[k];
            sum += row.weights()[k] * band[Math.min(index, other)][Math.abs(index - other)];
        }
        return sum;
    }

    /** Returns the covariance of two combinations whose unknowns are all within each other's band. */
    public double covariance(SparseRow one, SparseRow other) {
        double sum = 0;
        for (int k = 0; k < one.indices().length; k++) {
            sum += one.weights()[k] * covariance(one.indices()[k], other);
        }
        return sum;
    }

    /** Returns the variance of any combination, from a pass over the unknowns after its first. */
    public double variance(SparseRow row) {
        int first = Arrays.stream(row.indices()).min().orElse(factor.length);
        double[] whitened = new double[factor.length];
        row.addTo(whitened, 0, 1);
        substituteForwards(whitened, first);
        double sum = 0;
        for (int j = first; j < factor.length; j++) {
            sum += whitened[j] * whitened[j] / factor[j][0];
        }
        return sum;
    }
}
