package dfm.core.data;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.stream.IntStream;

/**
 * Fills the gaps of standardized rows with their expectation, given the rest of the row, under a factor model.
 *
 * @param loadings series by factors of unit variance
 * @param noise the variance that the factors leave of a series
 */
public record GapFiller(Dense loadings, double noise) {
    private static final int MOST_ITERATIONS = 60;
    private static final double TOLERANCE = 1e-3;
    private static final double LEAST_NOISE = 1e-6;

    /**
     * Estimates the model by iterated PCA: fill, take principal components, fill again. After the first pass, one step of
     * subspace iteration stands for the PCA. Each component is shrunk by the noise's share of it, which keeps a sparse
     * row or series from being overfitted.
     */
    public static GapFiller fit(Dense z, int factors) {
        int[] gaps = gaps(z.data());
        Dense filled = withZeros(z);
        Refill refill =
                (scores, loadings) -> renew(filled, gaps, scores, loadings) < TOLERANCE * TOLERANCE * gaps.length;
        return iterate(filled, factors, gaps.length > 0 ? MOST_ITERATIONS : 0, true, refill)
                .filler();
    }

    /** Sets some cells, counted row by row, to the common component. Returns the sum of the squared changes. */
    public static double renew(Dense filled, int[] cells, Dense scores, Dense loadings) {
        int n = filled.columns();
        int factors = loadings.columns();
        double change = 0;
        for (int cell : cells) {
            double value = Vectors.dot(scores.data(), cell / n * factors, loadings.data(), cell % n * factors, factors);
            change += (value - filled.data()[cell]) * (value - filled.data()[cell]);
            filled.data()[cell] = value;
        }
        return change;
    }

    /** The E step of iterated PCA. */
    @FunctionalInterface
    public interface Refill {
        /** Renews the unobserved cells from the common component, and tells whether they have settled. */
        boolean settles(Dense scores, Dense loadings);
    }

    /** The end of iterated PCA: the model, the number of passes, and whether the last one changed next to nothing. */
    public record Iterated(GapFiller filler, int iterations, boolean settled) {}

    /**
     * Alternates between principal components of {@code filled} and a refill that changes it in place.
     *
     * @param shrink whether each component is shrunk by the noise's share of it, or taken whole as in least squares
     */
    public static Iterated iterate(Dense filled, int factors, int mostIterations, boolean shrink, Refill refill) {
        Dense directions = Components.of(filled, factors).directions();
        boolean settled = false;
        for (int iterations = 0; ; iterations++) {
            Dense scores = filled.times(directions);
            GapFiller filler = shrink ? of(filled, directions, scores) : new GapFiller(directions, LEAST_NOISE);
            if (settled || iterations >= mostIterations) {
                return new Iterated(filler, iterations, settled);
            }
            settled = refill.settles(filler.expectedFromScores(scores), filler.loadings);
            directions = Eigen.ofGram(filled.times(directions).transposeTimes(filled), factors)
                    .vectors();
        }
    }

    /** Returns {@link #expectedFactors} from the scores on the loadings' orthonormal directions. */
    private Dense expectedFromScores(Dense scores) {
        double[] squares = loadings.columnSquares();
        return scores.scaledColumns(Vectors.of(squares.length, k -> Math.sqrt(squares[k]) / (squares[k] + noise)));
    }

    /** Returns the probabilistic PCA of complete rows, given their principal directions. */
    public static GapFiller of(Dense filled, Dense directions) {
        return of(filled, directions, filled.times(directions));
    }

    private static GapFiller of(Dense filled, Dense directions, Dense scores) {
        double[] variances = Vectors.scaled(scores.columnSquares(), 1.0 / filled.rows());
        double left = Vectors.dot(filled.data(), filled.data()) / filled.rows() - Vectors.sum(variances);
        double noise = Math.max(LEAST_NOISE, left / Math.max(1, filled.columns() - variances.length));
        return new GapFiller(
                directions.scaledColumns(
                        Vectors.of(variances.length, k -> Math.sqrt(Math.max(0, variances[k] - noise)))),
                noise);
    }

    /** Puts each series' mean, which is zero, in its gaps. */
    public static Dense withZeros(Dense z) {
        Dense filled = z.copy();
        for (int cell : gaps(z.data())) {
            filled.data()[cell] = 0;
        }
        return filled;
    }

    private static int[] gaps(double[] values) {
        IntStream.Builder gaps = IntStream.builder();
        for (int k = 0; k < values.length; k++) {
            if (Double.isNaN(values[k])) {
                gaps.add(k);
            }
        }
        return gaps.build().toArray();
    }

    public static boolean hasGaps(Dense z) {
        return Double.isNaN(Vectors.dot(z.data(), z.data()));
    }

    private Dense precision() {
        return loadings.gram().plusScaled(noise, Dense.identity(loadings.columns()));
    }

    /** Returns the expected factors of rows without gaps. */
    public Dense expectedFactors(Dense complete) {
        return Regression.solve(precision(), complete.times(loadings).transpose())
                .transpose();
    }

    /** Returns the rows with their gaps filled; the argument itself if it has none. */
    public Dense fill(Dense z) {
        if (!hasGaps(z)) {
            return z;
        }
        Dense filled = withZeros(z);
        Dense projections = filled.times(loadings);
        Dense precision = precision();
        for (int t = 0; t < z.rows(); t++) {
            double[] row = z.row(t);
            int[] gaps = gaps(row);
            if (gaps.length > 0) {
                Dense missing = Dense.of(gaps.length, loadings.columns(), (g, k) -> loadings.get(gaps[g], k));
                double[] values = missing.times(Regression.solve(precision.minus(missing.gram()), projections.row(t)));
                for (int g = 0; g < gaps.length; g++) {
                    filled.set(t, gaps[g], values[g]);
                }
            }
        }
        return filled;
    }
}
