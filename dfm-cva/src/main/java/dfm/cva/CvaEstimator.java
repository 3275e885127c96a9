package dfm.cva;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import java.util.Optional;

/**
 * Canonical variate analysis of the static factors, for the tall and singular case (Bauer, 2023). Immutable.
 *
 * <p>It takes principal components and regressions alone, and chooses every integer that is not given.
 *
 * <p>See "Using subspace algorithms to estimate the factor dynamics in generalized dynamic factor models".
 */
public final class CvaEstimator implements Storable.Restorer {
    private final Parameters settings;

    CvaEstimator(Parameters settings) {
        this.settings = settings;
        SingularSettings.check(settings);
    }

    @Override
    public CvaModel fit(Panel history) {
        StaticFactors found = StaticFactors.of(history, settings);
        Dense factors = found.scores();
        Spans spans = Spans.choose(factors, settings); // Step 1
        CanonicalVariates variates = CanonicalVariates.of(factors, spans); // Step 2
        int order = settings.get(SingularSettings.ORDER).orElseGet(() -> settings.get(SingularSettings.ORDER_RULE)
                .choose(variates.correlations(), factors.columns(), factors.rows()));
        Dense filter = variates.weights().rowRange(0, order);
        Dense states = factors.lagged(spans.past()).timesTranspose(filter); // Step 3

        Dense current = states.rowRange(0, states.rows() - 1);
        Dense present = factors.rowRange(spans.past(), factors.rows());
        Dense output = Regression.leastSquares(current, present).transpose(); // Step 4
        Dense innovations = present.minus(current.timesTranspose(output));
        Dense covariance = innovations.gram().scaled(1.0 / innovations.rows());
        Shocks shocks = Shocks.of(covariance, found, settings.get(SingularSettings.SHOCKS)); // Step 5

        // Step 6. The innovations are orthogonal to the state, so the regression falls into two.
        Dense next = states.rowRange(1, states.rows());
        Dense transition = Regression.leastSquares(current, next).transpose();
        Dense gain = Eigen.of(covariance)
                .power(-1)
                .times(innovations.transposeTimes(next))
                .scaled(1.0 / innovations.rows())
                .transpose();
        return new CvaModel(
                settings,
                new CvaModel.Stored(
                        found.fit(new Predictor(filter, transition, gain, output, covariance), shocks, settings),
                        spans.future(),
                        variates.correlations()));
    }

    @Override
    public CvaModel restore(ModelState state) {
        return new CvaModel(settings, SingularSettings.CODEC.read(state, CvaModel.Stored.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link CvaEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number r of static factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(SingularSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the most static factors that are weighed. */
        public Builder maxFactors(int count) {
            return new Builder(values.with(FactorSettings.MAX_FACTORS, count));
        }

        /** Sets whether each series is weighted by the inverse of its noise variance. */
        public Builder generalized(boolean on) {
            return new Builder(values.with(SingularSettings.GENERALIZED, on));
        }

        /** Sets the number q of dynamic shocks. By default it is chosen from the data. */
        public Builder shocks(int count) {
            return new Builder(values.with(SingularSettings.SHOCKS, Optional.of(count)));
        }

        /** Sets the number p of past periods. By default it is chosen from the data. */
        public Builder lags(int count) {
            return new Builder(values.with(SingularSettings.LAGS, Optional.of(count)));
        }

        /** Sets the criterion that chooses p. */
        public Builder lagRule(LagRule rule) {
            return new Builder(values.with(SingularSettings.LAG_RULE, rule));
        }

        /** Sets the number f of future periods. By default it is p. */
        public Builder future(int count) {
            return new Builder(values.with(SingularSettings.FUTURE, Optional.of(count)));
        }

        /** Sets the order n. By default it is chosen from the canonical correlations. */
        public Builder order(int states) {
            return new Builder(values.with(SingularSettings.ORDER, Optional.of(states)));
        }

        /** Sets the criterion that chooses n. */
        public Builder orderRule(OrderRule rule) {
            return new Builder(values.with(SingularSettings.ORDER_RULE, rule));
        }

        /** Sets the order of each series' idiosyncratic autoregression; 0 for none. */
        public Builder ownLags(int count) {
            return new Builder(values.with(SingularSettings.OWN_LAGS, count));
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

        /** Returns the estimator. */
        public CvaEstimator build() {
            return new CvaEstimator(values);
        }
    }
}
