package dfm.periodic;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import java.util.Optional;

/**
 * A periodic autoregression for each series by itself: the PAR of Baek, Davis and Pipiras (2018, Section 4). Immutable.
 */
public final class ParEstimator implements Storable.Restorer {
    static final Parameter<Optional<Integer>> LAGS = PeriodicSettings.LAGS.withDefault(Optional.of(1));

    private final Parameters settings;

    ParEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public PvarModel fit(Panel history) {
        SeasonalWindow window = SeasonalWindow.prepare(history, settings, 1, settings.get(PeriodicSettings.SCALE));
        return PvarModel.of(
                settings.toSpec(new Providers.ParProvider()),
                settings,
                window,
                regression -> regression.fitEach(
                        window.values(),
                        settings.get(LAGS),
                        window.seasons().scaling().keptSeries()));
    }

    @Override
    public PvarModel restore(ModelState state) {
        return PvarModel.restore(settings.toSpec(new Providers.ParProvider()), settings, state);
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link ParEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of seasons. By default it comes from the calendar. */
        public Builder period(int seasons) {
            return new Builder(values.with(PeriodicSettings.PERIOD, Optional.of(seasons)));
        }

        /** Sets the order of the autoregression. By default it is 1. */
        public Builder lags(int order) {
            return new Builder(values.with(LAGS, Optional.of(order)));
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
        public ParEstimator build() {
            return new ParEstimator(values);
        }
    }
}
