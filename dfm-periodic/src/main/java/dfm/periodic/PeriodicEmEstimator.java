package dfm.periodic;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.statespace.Ascent;
import dfm.core.statespace.Maximization;
import dfm.kalman.StopReason;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * The exact periodic dynamic factor model by maximum likelihood (Baek, Davis and Pipiras 2018, Section 2.1). Immutable.
 *
 * <p>EM starts from principal components and takes any pattern of gaps. The result has the form of Eq. 2.1: the first
 * series, or those of {@code anchor}, each load on one factor alone, by 1.
 */
public final class PeriodicEmEstimator implements Storable.Restorer {
    /** The forms of the factors' autoregression that EM can fit. They mean the same as in {@link SeasonalDynamics}. */
    public enum Dynamics {
        /** The same in every season. */
        VAR,
        /** Free in every season. */
        PVAR
    }

    static final Parameter<Dynamics> DYNAMICS =
            Parameter.choice("dynamics", Dynamics.PVAR, "How the autoregression depends on the season.");

    private final Parameters settings;

    PeriodicEmEstimator(Parameters settings) {
        Grouping.check(settings);
        this.settings = settings;
    }

    @Override
    public PeriodicModel fit(Panel history) {
        SeasonalWindow window = SeasonalWindow.prepare(
                history,
                settings,
                settings.get(PeriodicSettings.FACTORS).orElse(1),
                settings.get(PeriodicSettings.OVERALL_SCALE));
        boolean constant = settings.get(DYNAMICS) == Dynamics.VAR;
        PeriodicSystem start = SeasonalComponents.of(window, settings)
                .regress(window, constant ? SeasonalDynamics.VAR : SeasonalDynamics.PVAR, settings);
        Ascent<PeriodicEm> em = PeriodicEm.run(start, window.values(), window.first(), constant, settings);
        PeriodicSystem system = em.best().system();
        window.warnings().addAll(em.warnings());
        window.warnings().addAll(Maximization.floored(window.seasons().scaling().keptSeries(), system::leastNoise));
        List<Dense> bases = SeasonalRotation.bases(system, window, settings.get(FactorSettings.ANCHOR)); // Eq. 2.2
        PeriodicFit fit = new PeriodicFit(
                window.seasons(),
                system,
                List.of(),
                bases,
                em.path(),
                StopReason.valueOf(em.stop().name()),
                window.warnings());
        return new PeriodicModel(
                settings.toSpec(new Providers.PeriodicEmProvider()),
                settings,
                fit,
                window.window().data());
    }

    @Override
    public PeriodicModel restore(ModelState state) {
        return PeriodicModel.restore(settings.toSpec(new Providers.PeriodicEmProvider()), settings, state);
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link PeriodicEmEstimator}. Immutable; each method checks its argument. */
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
        public Builder dynamics(Dynamics form) {
            return new Builder(values.with(DYNAMICS, form));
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

        /** Sets the most iterations. */
        public Builder iterations(int most) {
            return new Builder(values.with(Ascent.ITERATIONS, most));
        }

        /** Sets the relative change of the log-likelihood at which to stop. 0 runs all the iterations. */
        public Builder tolerance(double change) {
            return new Builder(values.with(Ascent.TOLERANCE, change));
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
            return new Builder(values.with(PeriodicSettings.OVERALL_SCALE, scale));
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

        /** Sets the series that load by 1 on factor 1, 2 and so on, and on no other. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public PeriodicEmEstimator build() {
            return new PeriodicEmEstimator(values);
        }
    }
}
