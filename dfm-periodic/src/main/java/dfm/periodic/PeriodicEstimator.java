package dfm.periodic;

import dfm.api.Estimator;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownSeries;
import dfm.core.statespace.Smoothed;
import dfm.kalman.StopReason;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * The periodic dynamic factor model by principal components (Baek, Davis and Pipiras 2018, Section 2.2). Immutable.
 *
 * <p>The defaults add seasonal scales, shrinkage and each series' own autoregression. The paper's estimator is
 * {@code periodic(dynamics=pvar,own-lags=0,scale=none,shrink-seasons=false)}.
 *
 * <p>See Baek, Davis and Pipiras (2018), "Periodic dynamic factor models: estimation approaches and applications".
 */
public final class PeriodicEstimator implements Storable.Restorer {
    static final Parameter<Integer> OWN_LAGS = Parameter.integer(
            "own-lags",
            4,
            0,
            100,
            "The order of a shrunk periodic autoregression for each series' own part. 0 takes it as white noise, as the paper does.");

    private final Parameters settings;

    PeriodicEstimator(Parameters settings) {
        Grouping.check(settings);
        this.settings = settings;
    }

    @Override
    public PeriodicModel fit(Panel history) {
        SeasonalWindow window = SeasonalWindow.prepare(
                history,
                settings,
                settings.get(PeriodicSettings.FACTORS).orElse(1),
                settings.get(PeriodicSettings.SCALE)); // step 1
        SeasonalComponents components = SeasonalComponents.of(window, settings); // steps 2 and 3
        PeriodicSystem system = components.regress(window, settings.get(PeriodicSettings.DYNAMICS), settings); // step 4
        Smoothed states = system.smooth(window.values(), window.first()); // step 5
        List<PeriodicVar> own = ownParts(window, window.values().minus(system.common(states, window.first())));
        PeriodicFit fit = new PeriodicFit(
                window.seasons(), system, own, List.of(), new double[0], StopReason.NOT_ITERATED, window.warnings());
        return new PeriodicModel(
                settings.toSpec(new Providers.PeriodicProvider()),
                settings,
                fit,
                window.window().data(),
                states);
    }

    private List<PeriodicVar> ownParts(SeasonalWindow window, Dense residuals) {
        if (settings.get(OWN_LAGS) == 0) {
            return List.of();
        }
        PeriodicRegression regression =
                new PeriodicRegression(SeasonalDynamics.SHRUNK, settings, window.period(), window.first());
        List<PeriodicVar> parts = regression.fitEach(
                residuals,
                Optional.of(settings.get(OWN_LAGS)),
                window.seasons().scaling().keptSeries());
        window.warnings().addAll(regression.warnings());
        return parts;
    }

    @Override
    public PeriodicModel restore(ModelState state) {
        return PeriodicModel.restore(settings.toSpec(new Providers.PeriodicProvider()), settings, state);
    }

    /** Regresses each series on the known ones, and takes this model for what they leave. */
    @Override
    public Optional<Estimator> withKnown(List<String> series) {
        return Optional.of(KnownRegression.of(
                this,
                series,
                calendar -> KnownDesign.of(
                        settings, settings.get(PeriodicSettings.PERIOD).orElse(calendar.period()))));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link PeriodicEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of seasons. By default it comes from the calendar. */
        public Builder period(int seasons) {
            return new Builder(values.with(PeriodicSettings.PERIOD, Optional.of(seasons)));
        }

        /** Sets the number of factors. By default it is chosen by Eq. 2.18. */
        public Builder factors(int count) {
            return new Builder(values.with(PeriodicSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the criterion that chooses the number of factors. */
        public Builder factorRule(SeasonalFactorRule rule) {
            return new Builder(values.with(PeriodicSettings.FACTOR_RULE, rule));
        }

        /** Sets the order of the autoregression. By default it is chosen by Eq. 2.21. */
        public Builder lags(int order) {
            return new Builder(values.with(PeriodicSettings.LAGS, Optional.of(order)));
        }

        /** Sets how the autoregression depends on the season. */
        public Builder dynamics(SeasonalDynamics form) {
            return new Builder(values.with(PeriodicSettings.DYNAMICS, form));
        }

        /** Sets the order H of the Fourier dynamics. */
        public Builder harmonics(int order) {
            return new Builder(values.with(PeriodicSettings.HARMONICS, order));
        }

        /** Sets the ridge penalty of a shrunk fit. */
        public Builder shrinkage(double penalty) {
            return new Builder(values.with(PeriodicSettings.SHRINKAGE, penalty));
        }

        /** Sets which seasons share their loadings. */
        public Builder loadings(SeasonalLoadings sharing) {
            return new Builder(values.with(PeriodicSettings.LOADINGS, sharing));
        }

        /** Sets the groups of seasons that share their loadings, and with them {@link SeasonalLoadings#GROUPED}. Seasons count from 0. */
        public Builder groups(List<List<Integer>> seasons) {
            return new Builder(values.with(PeriodicSettings.GROUPS, Grouping.write(seasons)))
                    .loadings(SeasonalLoadings.GROUPED);
        }

        /** Sets the number of factors of each season or group. Given no numbers, it chooses each from the data. */
        public Builder seasonFactors(int... counts) {
            return new Builder(values.with(PeriodicSettings.SEASON_FACTORS, SeasonalFactorCount.write(counts)));
        }

        /** Sets the order of each series' own autoregression; 0 gives white noise. */
        public Builder ownLags(int order) {
            return new Builder(values.with(OWN_LAGS, order));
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

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Sets the lags of the series known in advance that are regressors too. */
        public Builder knownLags(int count) {
            return new Builder(values.with(KnownSeries.LAGS, count));
        }

        /** Returns the estimator. */
        public PeriodicEstimator build() {
            return new PeriodicEstimator(values);
        }
    }
}
