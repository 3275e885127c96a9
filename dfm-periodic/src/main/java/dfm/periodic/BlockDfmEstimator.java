package dfm.periodic;

import dfm.api.Estimator;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.Components;
import dfm.core.data.FactorSettings;
import dfm.core.data.GapFiller;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownSeries;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * An ordinary factor model of whole cycles, each stacked into one row (Baek, Davis and Pipiras 2018, Eqs. 2.23 and
 * 2.24). Immutable.
 *
 * <p>Its factors and lags are those of cycles, so it needs many cycles.
 */
public final class BlockDfmEstimator implements Storable.Restorer {

    private final Parameters settings;

    BlockDfmEstimator(Parameters settings) {
        this.settings = settings;
    }

    @Override
    public BlockDfmModel fit(Panel history) {
        SeasonalWindow window = SeasonalWindow.prepare(history, settings, 1, settings.get(PeriodicSettings.SCALE));
        Dense blocks = BlockDfmModel.stack(window.values(), window.first(), window.period());
        int factors = factors(blocks, window.values().rows() / window.period());
        Components components = Components.of(SeasonalWindow.filled(blocks, factors), factors); // Eq. 2.23
        PeriodicRegression regression = new PeriodicRegression(SeasonalDynamics.VAR, settings, 1, 0);
        PeriodicVar dynamics =
                regression.fit(components.unitScores(), settings.get(PeriodicSettings.LAGS), "the factors"); // Eq. 2.24
        window.warnings().addAll(regression.warnings());
        PeriodicSystem system = new PeriodicSystem(
                new Grouping(new int[1]),
                List.of(components.unitLoadings()),
                new int[] {factors},
                List.of(PeriodicSystem.noiseOf(blocks.minus(components.common()))),
                dynamics);
        return new BlockDfmModel(
                settings,
                new BlockDfmModel.Fit(window.seasons(), system, window.warnings()),
                window.window().data());
    }

    private int factors(Dense blocks, int cycles) {
        int factors = settings.get(PeriodicSettings.FACTORS)
                .orElseGet(() -> SeasonalFactorCount.choose(
                        List.of(GapFiller.withZeros(blocks)), settings.get(PeriodicSettings.FACTOR_RULE)));
        int most = Math.min(cycles - 1, blocks.columns());
        if (factors > most) {
            throw new InputException("There cannot be " + factors + " factors in " + cycles + " cycles of "
                    + blocks.columns() + " values. Set factors to " + most + " or less.");
        }
        return factors;
    }

    @Override
    public BlockDfmModel restore(ModelState state) {
        return new BlockDfmModel(
                settings, PeriodicSettings.CODEC.read(state, BlockDfmModel.Fit.class), state.panel("rows"));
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

    /** The settings of a {@link BlockDfmEstimator}. Immutable; each method checks its argument. */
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

        /** Sets the lags of the series known in advance that are regressors too. */
        public Builder knownLags(int count) {
            return new Builder(values.with(KnownSeries.LAGS, count));
        }

        /** Returns the estimator. */
        public BlockDfmEstimator build() {
            return new BlockDfmEstimator(values);
        }
    }
}
