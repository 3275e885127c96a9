package dfm.periodic;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.data.GapFiller;
import dfm.core.data.Scree;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * A periodic vector autoregression of the series themselves: plain, sparse or Fourier (Baek, Davis and Pipiras 2018,
 * Section 2.4). Immutable.
 */
public final class PvarEstimator implements Storable.Restorer {

    private final Parameters settings;

    PvarEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public PvarModel fit(Panel history) {
        SeasonalWindow window = SeasonalWindow.prepare(history, settings, 1, settings.get(PeriodicSettings.SCALE));
        Dense observed = window.values();
        Dense values = GapFiller.hasGaps(observed)
                ? SeasonalWindow.filled(observed, Scree.suggest(GapFiller.withZeros(observed)))
                : observed;
        return PvarModel.of(
                settings.toSpec(new Providers.PvarProvider()),
                settings,
                window,
                regression -> List.of(regression.fit(values, settings.get(PeriodicSettings.LAGS), "the series")));
    }

    @Override
    public PvarModel restore(ModelState state) {
        return PvarModel.restore(settings.toSpec(new Providers.PvarProvider()), settings, state);
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link PvarEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of seasons. By default it comes from the calendar. */
        public Builder period(int seasons) {
            return new Builder(values.with(PeriodicSettings.PERIOD, Optional.of(seasons)));
        }

        /** Sets the order of the autoregression. By default it is chosen by Eq. 2.21. */
        public Builder lags(int order) {
            return new Builder(values.with(PeriodicSettings.LAGS, Optional.of(order)));
        }

        /** Sets how the autoregression depends on the season. */
        public Builder dynamics(SeasonalDynamics form) {
            return new Builder(values.with(PeriodicSettings.PLAIN_DYNAMICS, form));
        }

        /** Sets the order H of the Fourier dynamics. */
        public Builder harmonics(int order) {
            return new Builder(values.with(PeriodicSettings.HARMONICS, order));
        }

        /** Sets the ridge penalty of a shrunk fit. */
        public Builder shrinkage(double penalty) {
            return new Builder(values.with(PeriodicSettings.SHRINKAGE, penalty));
        }

        /** Sets the number of seasons in a second, longer cycle, whose smoothed means are removed too. By default there is none. */
        public Builder longPeriod(int seasons) {
            return new Builder(values.with(PeriodicSettings.LONG_PERIOD, Optional.of(seasons)));
        }

        /** Sets whether spikes are damped by an asinh about each series' median. */
        public Builder asinh(boolean on) {
            return new Builder(values.with(PeriodicSettings.ASINH, on));
        }

        /** Sets what the series are divided by. */
        public Builder scale(SeriesScale scale) {
            return new Builder(values.with(PeriodicSettings.SCALE, scale));
        }

        /** Sets whether the seasonal means and scales are rid of their noise. */
        public Builder shrinkSeasons(boolean shrink) {
            return new Builder(values.with(PeriodicSettings.SHRINK_SEASONS, shrink));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Returns the estimator. */
        public PvarEstimator build() {
            return new PvarEstimator(values);
        }
    }
}
