package dfm.kalman;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorSettings;
import dfm.pca.Aggregation;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Principal components and their vector autoregression, followed by one pass of Hipparchus's Kalman filter and smoother.
 *
 * <p>See Doz, Giannone and Reichlin (2011), "A two-step estimator for large approximate dynamic factor models based on
 * Kalman filtering". It takes gaps, and monthly with quarterly series.
 */
public final class TwoStepEstimator implements Storable.Restorer {
    static final String NAME = "two-step";
    static final Parameter<Optional<Integer>> SHOCKS = Parameter.integer(
                    "shocks", 1, 1, 1000, "The number of shocks that drive the factors, at most their number.")
            .or("all");

    private final Parameters settings;

    TwoStepEstimator(Parameters settings) {
        Aggregations.of(settings);
        this.settings = settings;
        settings.get(FactorSettings.FACTORS).ifPresent(this::shocks);
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    @Override
    public KalmanModel fit(Panel history) {
        EstimationSample sample = EstimationSample.of(history, settings, List.of(), 0, Noise.WHITE);
        Estimates components = StartValues.plain(sample);
        FactorProcess dynamics =
                components.dynamics().withShocks(shocks(sample.structure().factors()));
        Estimates estimates = new Estimates(components.structure(), dynamics, components.equations());
        return new KalmanModel(
                spec(),
                KalmanFit.of(sample, estimates, new double[0], StopReason.NOT_ITERATED, List.of()),
                sample.window().data());
    }

    private int shocks(int factors) {
        int shocks = settings.get(SHOCKS).orElse(factors);
        if (shocks > factors) {
            throw new InputException("There cannot be " + shocks + " shocks to " + factors
                    + " factors. Lower shocks, or raise factors.");
        }
        return shocks;
    }

    @Override
    public KalmanModel restore(ModelState state) {
        return KalmanModel.restore(spec(), state);
    }

    private Spec spec() {
        return settings.toSpec(new Providers.TwoStepProvider());
    }

    /** The settings of a {@link TwoStepEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters settings;

        private Builder(Parameters settings) {
            this.settings = settings;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(settings.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the number of shocks, which is otherwise that of the factors. */
        public Builder shocks(int count) {
            return new Builder(settings.with(SHOCKS, Optional.of(count)));
        }

        /** Sets the order of the factors' autoregression. */
        public Builder lags(int count) {
            return new Builder(settings.with(EstimationSample.LAGS, count));
        }

        /** Sets how the quarterly series arise from monthly values. */
        public Builder quarterly(Aggregation rule) {
            return new Builder(settings.with(Aggregations.QUARTERLY, AggregationRule.of(rule)));
        }

        /** Sets the aggregation of single series, in place of that of {@link #quarterly}. */
        public Builder aggregation(Map<String, Aggregation> bySeries) {
            return new Builder(settings.with(Aggregations.BY_SERIES, Aggregations.write(bySeries)));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(settings.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(settings.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(settings.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public TwoStepEstimator build() {
            return new TwoStepEstimator(settings);
        }
    }
}
