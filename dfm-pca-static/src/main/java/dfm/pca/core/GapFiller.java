package dfm.pca.core;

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
        int[] gaps = IntStream.range(0, z.data().length)
                .filter(k -> Double.isNaN(z.data()[k]))
                .toArray();
        int n = z.columns();
        Dense filled = withZeros(z);
        Dense directions = Components.of(filled, factors).directions();
        GapFiller filler = of(filled, directions);
        for (int iteration = 0; iteration < MOST_ITERATIONS && gaps.length > 0; iteration++) {
            Dense scores = filler.expectedFactors(filled);
            double change = 0;
            for (int cell : gaps) {
                double value = Vectors.dot(
                        scores.data(), cell / n * factors, filler.loadings.data(), cell % n * factors, factors);
                change += (value - filled.data()[cell]) * (value - filled.data()[cell]);
                filled.data()[cell] = value;
            }
            directions = Eigen.ofGram(filled.times(directions).transposeTimes(filled), factors)
                    .vectors();
            filler = of(filled, directions);
            if (change < TOLERANCE * TOLERANCE * gaps.length) {
                break;
            }
        }
        return filler;
    }

    /** Returns the probabilistic PCA of complete rows, given their principal directions. */
    public static GapFiller of(Dense filled, Dense directions) {
        double[] variances = Vectors.scaled(filled.times(directions).columnSquares(), 1.0 / filled.rows());
        double left = Vectors.dot(filled.data(), filled.data()) / filled.rows() - Vectors.sum(variances);
        double noise = Math.max(LEAST_NOISE, left / Math.max(1, filled.columns() - variances.length));
        return new GapFiller(
                directions.scaledColumns(
                        Vectors.of(variances.length, k -> Math.sqrt(Math.max(0, variances[k] - noise)))),
                noise);
    }

    /** Puts each series' mean, which is zero, in its gaps. */
    public static Dense withZeros(Dense z) {
        return Dense.wrap(
                z.rows(), z.columns(), Vectors.of(z.data().length, k -> Double.isNaN(z.data()[k]) ? 0 : z.data()[k]));
    }

    public static boolean hasGaps(Dense z) {
        return Double.isNaN(Vectors.dot(z.data(), z.data()));
    }

    private Dense precision() {
        return loadings.gram().plusScaled(noise, Dense.identity(loadings.columns()));
    }

    private Dense expectedFactors(Dense complete) {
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
            int[] gaps = IntStream.range(0, row.length)
                    .filter(i -> Double.isNaN(row[i]))
                    .toArray();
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
