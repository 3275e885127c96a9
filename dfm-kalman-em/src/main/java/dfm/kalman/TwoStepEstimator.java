package dfm.kalman;

import dfm.api.EstimatorProvider;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.pca.core.FactorSettings;
import java.util.List;
import java.util.Optional;

/**
 * Principal components and their vector autoregression, followed by one pass of Hipparchus's Kalman filter and smoother.
 *
 * <p>See Doz, Giannone and Reichlin (2011), "A two-step estimator for large approximate dynamic factor models based on
 * Kalman filtering". It takes gaps, and monthly with quarterly series.
 */
public final class TwoStepEstimator implements Storable.Restorer {
    static final String NAME = "two-step";
    private static final Parameter<Optional<Integer>> SHOCKS = Parameter.integer(
                    "shocks", 1, 1, 1000, "The number of shocks that drive the factors, at most their number.")
            .or("all");

    private final Parameters settings;

    private TwoStepEstimator(Parameters settings) {
        this.settings = settings;
        settings.get(FactorSettings.FACTORS).ifPresent(this::shocks);
    }

    /** Returns a builder in which every setting has its default. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    @Override
    public KalmanModel fit(Panel history) {
        Sample sample = Sample.of(history, settings, List.of(), 0, Noise.WHITE);
        Estimates components = StartValues.plain(sample);
        Dynamics dynamics =
                components.dynamics().withShocks(shocks(sample.structure().factors()));
        Estimates estimates = new Estimates(components.structure(), dynamics, components.equations());
        return new KalmanModel(
                spec(),
                Fit.of(sample, estimates, new double[0], StopReason.NOT_ITERATED, List.of()),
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
        return settings.toSpec(new Provider());
    }

    /** The settings of the estimator. Immutable: each method returns a new builder. */
    public static final class Builder {
        private final Parameters settings;

        private Builder(Parameters settings) {
            this.settings = settings;
        }

        /** Sets the number of factors, which is otherwise chosen from the data. */
        public Builder factors(int count) {
            return new Builder(settings.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the number of shocks, which is otherwise that of the factors. */
        public Builder shocks(int count) {
            return new Builder(settings.with(SHOCKS, Optional.of(count)));
        }

        /** Sets the order of the factors' autoregression. */
        public Builder lags(int count) {
            return new Builder(settings.with(Sample.LAGS, count));
        }

        /** Names the quarterly series that measure their last month. The others are flows. */
        public Builder stocks(List<String> series) {
            return new Builder(settings.with(Sample.STOCKS, Block.join(series)));
        }

        /** Fits to the latest periods only. */
        public Builder window(int periods) {
            return new Builder(settings.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Clips values this many interquartile ranges from the window's median. */
        public Builder outliers(double ranges) {
            return new Builder(settings.with(FactorSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Names the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(settings.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Returns the estimator. */
        public TwoStepEstimator build() {
            return new TwoStepEstimator(settings);
        }
    }

    /** Offers the estimator as {@code two-step}. */
    public static final class Provider extends EstimatorProvider.Declared {
        /** Declares the estimator. */
        public Provider() {
            super(
                    NAME,
                    "Principal components and a VAR, then one pass of the Kalman smoother.",
                    KalmanModel.class,
                    FactorSettings.FACTORS,
                    SHOCKS,
                    Sample.LAGS,
                    Sample.STOCKS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public TwoStepEstimator create(Parameters values) {
            return new TwoStepEstimator(values);
        }
    }
}
