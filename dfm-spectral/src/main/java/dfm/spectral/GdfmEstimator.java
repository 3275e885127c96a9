package dfm.spectral;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.model.MovingCovariance;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.Optional;

/**
 * The stationary generalized dynamic factor model, with the one-sided estimator of Forni, Hallin, Lippi and Reichlin
 * (2005), and the number of dynamic factors by Hallin and Liska (2007). Immutable.
 *
 * <p>See "The generalized dynamic factor model: one-sided estimation and forecasting", and "Determining the number of
 * factors in the general dynamic factor model".
 */
public final class GdfmEstimator implements Storable.Restorer {
    static final Parameter<Optional<Integer>> SHOCKS = Parameter.integer(
                    "shocks", 1, 1, 1000, "The number q of dynamic shocks. auto takes Hallin and Liska's criterion.")
            .or("auto");
    static final Parameter<Integer> OWN_LAGS = Parameter.integer(
            "own-lags", 0, 0, 1000, "Above 0, forecasts are direct regressions on the factors and this many own lags.");
    static final Parameter<Optional<Integer>> LAGS = Parameter.integer(
                    "lags", 1, 1, 1000, "The width M of Bartlett's lag window. auto is half the root of the periods.")
            .or("auto");

    private final Parameters settings;

    GdfmEstimator(Parameters settings) {
        this.settings = settings;
        int factors = settings.get(FactorSettings.FACTORS).orElse(Integer.MAX_VALUE);
        if (settings.get(SHOCKS).orElse(1) > factors) {
            throw new InputException("shocks may be at most factors, which is " + factors + ".");
        }
    }

    @Override
    public GdfmModel fit(Panel history) {
        int ownLags = settings.get(OWN_LAGS);
        FactorWindow window = FactorWindow.prepare(
                history,
                FactorSettings.of(settings),
                0,
                Math.max(ownLags + 4, settings.get(LAGS).orElse(1) + 2));
        Dense z = window.values();
        int lags = settings.get(LAGS).orElse((int) Math.round(Math.sqrt(z.rows()) / 2));
        int shocks = settings.get(SHOCKS).orElseGet(() -> Math.min(window.factors(), HallinLiska.choose(z, lags)));
        if (shocks > Math.min(z.columns(), z.rows() - 1)) {
            throw new InputException("There cannot be " + shocks + " shocks in " + z.columns()
                    + " series that vary over " + z.rows() + " periods.");
        }
        CommonSpectrum spectrum = CommonSpectrum.leading(z, lags, shocks);
        Dense components = spectrum.generalizedComponents(Math.max(shocks, window.factors()));
        Dense weights = components.times(Eigen.of(z.times(components).gram().scaled(1.0 / (z.rows() - 1)))
                .power(-0.5));
        Dense signed = weights.scaledColumns(window.signs(spectrum.autocovarianceTimes(0, weights)));
        return new GdfmModel(
                settings,
                new GdfmFit(
                        window.preparation(),
                        spectrum,
                        signed,
                        ownLags > 0 ? z : new Dense(0, 0),
                        window.data(),
                        window.warnings()));
    }

    @Override
    public GdfmModel restore(ModelState state) {
        return new GdfmModel(settings, SpectralSettings.CODEC.read(state, GdfmFit.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link GdfmEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the number q of dynamic shocks. */
        public Builder shocks(int count) {
            return new Builder(values.with(SHOCKS, Optional.of(count)));
        }

        /** Sets the width M of the lag window. */
        public Builder lags(int width) {
            return new Builder(values.with(LAGS, Optional.of(width)));
        }

        /** Sets the number of own lags; above 0, forecasts are direct regressions. */
        public Builder ownLags(int count) {
            return new Builder(values.with(OWN_LAGS, count));
        }

        /** Sets the half-life of the fast part of the variances. */
        public Builder shortHalfLife(double periods) {
            return new Builder(values.with(MovingCovariance.SHORT_HALF_LIFE, periods));
        }

        /** Sets the half-life of the slow part of the variances. */
        public Builder longHalfLife(double periods) {
            return new Builder(values.with(MovingCovariance.LONG_HALF_LIFE, periods));
        }

        /** Sets the number of latest periods to fit to. By default it is all that the lags leave. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public GdfmEstimator build() {
            return new GdfmEstimator(values);
        }
    }
}
