package dfm.core.data;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;

/**
 * The way from standardized rows Z to factors F = Z W with F'F / T = I, and back.
 *
 * @param weights W, series by factors
 * @param loadings Z'F / T, with orthogonal columns
 */
public record Extraction(Dense weights, Dense loadings) {
    public static Extraction ordinary(Dense z, Components components) {
        double[] spread = Vectors.of(
                components.variances().length, k -> Math.sqrt(components.variances()[k] * (z.rows() - 1) / z.rows()));
        return new Extraction(
                components
                        .directions()
                        .scaledColumns(Vectors.of(spread.length, k -> spread[k] > 0 ? 1 / spread[k] : 0)),
                components.directions().scaledColumns(spread));
    }

    /** Takes the principal components of the series divided by the roots of their noise variances. */
    public static Extraction weighted(Dense z, double[] noise, int factors) {
        double[] precision = Vectors.of(noise.length, i -> 1 / Math.sqrt(noise[i]));
        Dense scaled = z.scaledColumns(precision);
        Extraction inner = ordinary(scaled, Components.of(scaled, factors));
        Dense loadings = inner.loadings.scaledRows(Vectors.of(noise.length, i -> 1 / precision[i]));
        Dense turn = Eigen.of(loadings.gram()).vectors();
        return new Extraction(inner.weights.scaledRows(precision).times(turn), loadings.times(turn));
    }

    /** Returns the variance that the factors leave of each series in the rows that they were taken from. */
    public double[] noise(Dense z) {
        double[] total = z.columnSquares();
        double[] explained = loadings.transpose().columnSquares();
        return Vectors.of(total.length, i -> Math.max(0, total[i] / z.rows() - explained[i]));
    }

    public Extraction withSigns(double[] signs) {
        return new Extraction(weights.scaledColumns(signs), loadings.scaledColumns(signs));
    }
}
