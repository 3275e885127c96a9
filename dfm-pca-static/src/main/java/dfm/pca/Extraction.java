package dfm.pca;

import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Scaling;
import dfm.numerics.Vectors;
import dfm.pca.core.Components;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The way from standardized rows Z to factors F = Z W with F'F / T = I, and back.
 *
 * @param weights W, series by factors
 * @param loadings Z'F / T
 */
record Extraction(Dense weights, Dense loadings) {
    /** The likelihood grows without bound as a noise variance falls to zero, so it stops here. */
    private static final double LEAST_NOISE = 0.02;

    static Extraction ordinary(Dense z, Components components) {
        double[] spread = Vectors.of(
                components.variances().length, k -> Math.sqrt(components.variances()[k] * (z.rows() - 1) / z.rows()));
        return new Extraction(
                components
                        .directions()
                        .scaledColumns(Vectors.of(spread.length, k -> spread[k] > 0 ? 1 / spread[k] : 0)),
                components.directions().scaledColumns(spread));
    }

    /** Alternates the conditional maximum likelihood of the factors and of the diagonal noise covariance, from these factors. */
    Extraction generalized(Dense z, Scaling scaling, Parameters settings, Consumer<Warning> warn) {
        double[] total = Vectors.scaled(z.columnSquares(), 1.0 / z.rows());
        Extraction current = this;
        double[] noise = noise(total);
        double change = Double.POSITIVE_INFINITY;
        int iterations = 0;
        for (;
                iterations < settings.get(Settings.ITERATIONS) && change > settings.get(Settings.TOLERANCE);
                iterations++) {
            double[] before = noise;
            double[] precision = Vectors.of(total.length, i -> 1 / Math.sqrt(before[i]));
            Dense weighted = z.scaledColumns(precision);
            Extraction inner = ordinary(weighted, Components.of(weighted, weights.columns()));
            current = new Extraction(
                    inner.weights.scaledRows(precision),
                    inner.loadings.scaledRows(Vectors.of(total.length, i -> 1 / precision[i])));
            double[] after = current.noise(total);
            change = IntStream.range(0, total.length)
                    .mapToDouble(i -> Math.abs(after[i] / before[i] - 1))
                    .max()
                    .orElse(0);
            noise = after;
        }
        if (change > settings.get(Settings.TOLERANCE)) {
            warn.accept(Settings.unsettled("The generalized components", iterations));
        }
        double[] last = noise;
        List<String> floored = IntStream.range(0, total.length)
                .filter(i -> last[i] <= LEAST_NOISE)
                .mapToObj(scaling.keptSeries()::get)
                .toList();
        if (!floored.isEmpty()) {
            warn.accept(Warning.about(
                    "noise-floor", "The noise variance is held at its floor of " + LEAST_NOISE + " for", floored));
        }
        Dense turn = Eigen.of(current.loadings.gram()).vectors();
        return new Extraction(current.weights.times(turn), current.loadings.times(turn));
    }

    private double[] noise(double[] total) {
        double[] explained = loadings.transpose().columnSquares();
        return Vectors.of(total.length, i -> Math.max(LEAST_NOISE, total[i] - explained[i]));
    }

    Extraction withSigns(double[] signs) {
        return new Extraction(weights.scaledColumns(signs), loadings.scaledColumns(signs));
    }
}
