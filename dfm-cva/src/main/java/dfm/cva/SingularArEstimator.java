package dfm.cva;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.core.data.FactorSettings;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.Optional;

/**
 * The Yule-Walker autoregression of the static factors, with innovations of reduced rank (Anderson and Deistler, 2008). Immutable.
 *
 * <p>See "Generalized linear dynamic factor models: a structure theory".
 */
public final class SingularArEstimator implements Storable.Restorer {
    private final Parameters settings;

    SingularArEstimator(Parameters settings) {
        this.settings = settings;
        SingularSettings.check(settings);
    }

    @Override
    public SingularArModel fit(Panel history) {
        StaticFactors found = StaticFactors.of(history, settings);
        Dense factors = found.scores();
        int lags = settings.get(SingularSettings.LAGS)
                .orElseGet(() -> settings.get(SingularSettings.LAG_RULE).choose(factors));
        new Spans(lags, 1).requireRows(factors);
        YuleWalker equations = YuleWalker.ofSample(factors, lags);
        int count = Shocks.of(
                        equations.solve(equations.rank()).innovations(), found, settings.get(SingularSettings.SHOCKS))
                .count();
        int rank = equations.rankBeyond(found.scoreNoise(), factors.rows(), count);
        VectorAutoregression solution = equations.solve(rank); // Eqs. 42 and 43
        Shocks shocks = Shocks.of(solution.innovations(), found, Optional.of(count));
        return new SingularArModel(
                settings, new SingularArModel.Stored(found.fit(Predictor.of(solution), shocks, settings), rank));
    }

    @Override
    public SingularArModel restore(ModelState state) {
        return new SingularArModel(settings, SingularSettings.CODEC.read(state, SingularArModel.Stored.class));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link SingularArEstimator}. Immutable; each method checks its argument. */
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
        public SingularArEstimator build() {
            return new SingularArEstimator(values);
        }
    }
}
