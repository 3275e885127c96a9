package dfm.cva;

import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.data.Components;
import dfm.core.data.Extraction;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Preparation;
import dfm.core.data.Scree;
import dfm.core.model.OwnLagRegression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The principal components of a window.
 *
 * @param window the rows
 * @param preparation the way to standardized rows without gaps
 * @param scores periods by factors, of unit variance
 * @param extraction the way to them, and their loadings
 * @param noise the variance that the factors leave of each series
 */
record StaticFactors(
        FactorWindow window, Preparation preparation, Dense scores, Extraction extraction, double[] noise) {
    private static final int FEWEST_PERIODS = 6;

    /** No series is taken to have less noise than this share of the median. */
    private static final double LEAST_NOISE = 0.01;

    /** With as many factors as series, every leverage is 1. */
    private static final double MOST_LEVERAGE = 0.9999;

    /** A number of factors that is chosen is at least the given number of shocks. */
    static StaticFactors of(Panel history, Parameters settings) {
        FactorSettings asked = FactorSettings.of(settings, SingularSettings.FACTORS, FactorSettings.OUTLIERS);
        FactorWindow window = FactorWindow.prepare(
                history,
                asked,
                0,
                FEWEST_PERIODS,
                z -> Math.max(
                        settings.get(SingularSettings.SHOCKS)
                                .filter(shocks -> shocks <= z.columns() && shocks < z.rows())
                                .orElse(1),
                        count(z, settings.get(FactorSettings.MAX_FACTORS))));
        Components components = window.components();
        Dense z = window.values();
        Extraction found = settings.get(SingularSettings.GENERALIZED)
                ? Extraction.weighted(z, noise(z, components), window.factors())
                : Extraction.ordinary(z, components);
        Extraction signed = found.withSigns(window.signs(found.loadings()));
        return new StaticFactors(
                window,
                window.preparation(components.directions()),
                z.times(signed.weights()),
                signed,
                signed.noise(z));
    }

    /**
     * Applies IC_p1 twice. Standardizing inflates the noise of a series with small loadings, which then passes for a
     * factor. So the second pass scales each series by its noise.
     */
    private static int count(Dense z, int most) {
        int first = Scree.suggest(z, 1, most);
        if (first == 1) {
            return 1;
        }
        double[] noise = noise(z, Components.of(z, first));
        return Scree.suggest(z.scaledColumns(Vectors.of(noise.length, i -> 1 / Math.sqrt(noise[i]))), 1, first);
    }

    /** Measures each series' noise as if it were left out of the components, which absorb its leverage. */
    private static double[] noise(Dense z, Components components) {
        double[] leverage = components.directions().transpose().columnSquares();
        double[] left = Vectors.scaled(z.minus(components.common()).columnSquares(), 1.0 / z.rows());
        double least = Math.max(Eigen.NEGLIGIBLE, LEAST_NOISE * Vectors.median(left));
        return Vectors.of(
                left.length, i -> Math.max(least, left[i]) / Math.pow(1 - Math.min(MOST_LEVERAGE, leverage[i]), 2));
    }

    Dense loadings() {
        return extraction.loadings();
    }

    /** Returns the covariance of the error that the idiosyncratic parts leave in the scores. */
    Dense scoreNoise() {
        return extraction.weights().scaledRows(noise).transposeTimes(extraction.weights());
    }

    /** Joins the factors' dynamics to an autoregression of what they leave of each series. */
    SingularFit fit(Predictor predictor, Shocks shocks, Parameters settings) {
        int[] kept = window.scaling().kept();
        Dense residuals = window.observed().minus(scores.timesTranspose(loadings()));
        List<SingularFit.Idiosyncratic> own = IntStream.range(0, kept.length)
                .mapToObj(i -> OwnLagRegression.closingGaps(
                        residuals.column(i),
                        window.data().stride(kept[i]),
                        settings.get(SingularSettings.OWN_LAGS),
                        1.0 / residuals.rows()))
                .map(SingularFit.Idiosyncratic::of)
                .toList();
        List<Warning> warnings = new ArrayList<>(window.warnings());
        double root = Eigen.spectralRadius(predictor.transition());
        if (root > 1) {
            warnings.add(
                    new Warning(
                            "explosive",
                            "The factors' dynamics are explosive, and are shrunk to a unit root. Check that the series are stationary."));
        }
        return new SingularFit(
                preparation,
                extraction,
                root > 1 ? predictor.withRootsScaled(1 / root) : predictor,
                shocks,
                own,
                window.data(),
                warnings);
    }
}
