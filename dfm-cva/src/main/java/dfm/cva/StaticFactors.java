package dfm.cva;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import dfm.pca.core.Components;
import dfm.pca.core.FactorSettings;
import dfm.pca.core.FactorWindow;
import dfm.pca.core.OwnAutoregression;
import dfm.pca.core.Preparation;
import dfm.pca.core.Scree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The principal components of a window.
 *
 * @param window the rows
 * @param preparation the way to standardized rows without gaps
 * @param scores periods by factors, of unit variance
 * @param loadings series by factors, with orthogonal columns
 * @param noise the variance that the factors leave of each series
 */
record StaticFactors(FactorWindow window, Preparation preparation, Dense scores, Dense loadings, double[] noise) {
    private static final int FEWEST_PERIODS = 6;

    /** No series is taken to have less noise than this share of the median. */
    private static final double LEAST_NOISE = 0.01;

    /** A number of factors that is chosen is at least the given number of shocks. */
    static StaticFactors of(Panel history, Parameters settings) {
        FactorSettings asked = FactorSettings.of(settings, Settings.FACTORS, FactorSettings.OUTLIERS);
        FactorWindow window = FactorWindow.prepare(
                history,
                asked,
                0,
                FEWEST_PERIODS,
                z -> Math.max(
                        settings.get(Settings.SHOCKS)
                                .filter(shocks -> shocks <= z.columns() && shocks < z.rows())
                                .orElse(1),
                        count(z, settings.get(FactorSettings.MAX_FACTORS))));
        Components components = window.components();
        Dense loadings = components.unitLoadings();
        double[] explained = loadings.transpose().columnSquares();
        return new StaticFactors(
                window,
                window.preparation(components.directions()),
                components.unitScores(),
                loadings,
                Vectors.of(explained.length, i -> Math.max(0, 1 - explained[i])));
    }

    /**
     * Applies IC_p1 twice. Standardizing inflates the noise of a series with small loadings, which then passes for a
     * factor. So the second pass scales each series by its noise, as measured with the series left out of the factors.
     */
    private static int count(Dense z, int most) {
        int first = Scree.suggest(z, 1, most);
        if (first == 1) {
            return 1;
        }
        Components components = Components.of(z, first);
        double[] leverage = components.directions().transpose().columnSquares();
        double[] left = z.minus(components.common()).columnSquares();
        double least = Math.max(Eigen.NEGLIGIBLE, LEAST_NOISE * Vectors.median(left));
        return Scree.suggest(
                z.scaledColumns(Vectors.of(left.length, i -> (1 - leverage[i]) / Math.sqrt(Math.max(least, left[i])))),
                1,
                first);
    }

    /** Returns the matrix that turns standardized rows into factors. A factor beyond the rank of the data stays zero. */
    static Dense weights(Dense loadings) {
        double[] squares = loadings.columnSquares();
        return loadings.scaledColumns(Vectors.of(squares.length, k -> squares[k] > 0 ? 1 / squares[k] : 0));
    }

    /** Returns the covariance of the error that the idiosyncratic parts leave in the scores. */
    Dense scoreNoise() {
        Dense weights = weights(loadings);
        return weights.scaledRows(noise).transposeTimes(weights);
    }

    /** Joins the factors' dynamics to an autoregression of what they leave of each series. */
    Fit fit(Predictor predictor, Shocks shocks, Parameters settings) {
        int[] kept = window.scaling().kept();
        Dense residuals = window.observed().minus(scores.timesTranspose(loadings));
        List<OwnAutoregression> own = IntStream.range(0, kept.length)
                .mapToObj(i -> OwnAutoregression.fit(
                        residuals.column(i),
                        window.data().stride(kept[i]),
                        settings.get(Settings.OWN_LAGS),
                        1.0 / residuals.rows()))
                .toList();
        List<Warning> warnings = new ArrayList<>(window.warnings());
        double root = Eigen.spectralRadius(predictor.transition());
        if (root > 1) {
            warnings.add(
                    new Warning(
                            "explosive",
                            "The factors' dynamics are explosive, and are shrunk to a unit root. Check that the series are stationary."));
        }
        return new Fit(
                preparation,
                loadings,
                root > 1 ? predictor.withRootsScaled(1 / root) : predictor,
                shocks,
                own,
                window.data(),
                warnings);
    }
}
