package dfm.spectral;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.model.DirectRegression;
import dfm.core.model.MovingCovariance;
import java.util.Optional;

/**
 * This project's extension of the spectral estimator of i4cast (2025). Immutable.
 *
 * <p>It keeps the one-sided score f_0 alone, since within a window the lagged scores already hold the value that they
 * are to predict. Forecasts are direct regressions on that score and each series' own lags, and the variances move.
 */
public final class SpectralPlusEstimator implements Storable.Restorer {
    private final Parameters settings;

    SpectralPlusEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public SpectralPlusModel fit(Panel history) {
        int lags = settings.get(SpectralSettings.LAGS);
        int ownLags = settings.get(SpectralSettings.OWN_LAGS);
        FactorWindow window = FactorWindow.prepare(history, FactorSettings.of(settings), lags, ownLags + 4);
        FrequencyComponents components = FrequencyComponents.leading(
                window.values(), lags, window.factors(), MomentWeights.sample(window.length()));
        FrequencyComponents.LaggedScores current = components.toTimeDomain(0, window::signs);
        DirectRegression regression =
                DirectRegression.of(window.values().rowRange(lags, window.data().periods()), current.scores(), ownLags);
        return new SpectralPlusModel(
                settings,
                new SpectralPlusFit(
                        window.preparation(current.filter().basis(0)),
                        current.filter(),
                        regression,
                        window.data(),
                        current.scores(),
                        components.eigenvalues(),
                        window.warnings()));
    }

    @Override
    public SpectralPlusModel restore(ModelState state) {
        return new SpectralPlusModel(settings, SpectralSettings.CODEC.read(state, SpectralPlusFit.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link SpectralPlusEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the model's order p. */
        public Builder lags(int order) {
            return new Builder(values.with(SpectralSettings.LAGS, order));
        }

        /** Sets the number of a series' own lags in its forecasts. */
        public Builder ownLags(int count) {
            return new Builder(values.with(SpectralSettings.OWN_LAGS, count));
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
        public SpectralPlusEstimator build() {
            return new SpectralPlusEstimator(values);
        }
    }
}
