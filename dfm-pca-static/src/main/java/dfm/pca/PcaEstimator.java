package dfm.pca;

import dfm.api.Estimator;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.Components;
import dfm.core.data.Extraction;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.GapFiller;
import dfm.core.data.Preparation;
import dfm.core.known.KnownDesign;
import dfm.core.known.KnownRegression;
import dfm.core.known.KnownSeries;
import dfm.core.model.MovingCovariance;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Principal components and diffusion-index forecasts, after Stock and Watson (2002, JASA and JBES). Immutable.
 *
 * <p>By default outliers are clipped and the regressions are shrunk. With {@code shrinkage(0)} and {@code keepOutliers()} it
 * is the textbook estimator.
 *
 * <p>See "Forecasting using principal components from a large number of predictors", and "Macroeconomic forecasting using
 * diffusion indexes".
 */
public final class PcaEstimator implements Storable.Restorer {
    private static final int SCREE_LENGTH = 10;

    /** The ways from factors to forecasts. */
    public enum Method {
        /** One regression for each step and series, on the factors and the series' own lags. */
        DIRECT,
        /** A VAR of the factors, and an autoregression of what they leave of each series. */
        ITERATED
    }

    /** The rules for the numbers of lags. */
    public enum LagRule {
        /** The lags are as set. */
        NONE,
        /** Akaike's criterion. */
        AIC,
        /** Schwarz's criterion. */
        BIC;

        /** Returns the penalty for one coefficient. */
        double price(int observations) {
            return this == BIC ? Math.log(observations) : 2;
        }
    }

    private final Parameters settings;
    private final Aggregations aggregations;

    PcaEstimator(Parameters settings) {
        this.settings = settings;
        this.aggregations = Aggregations.of(settings);
    }

    @Override
    public PcaModel fit(Panel history) {
        FactorSettings asked = FactorSettings.of(settings, FactorSettings.FACTORS, PcaSettings.OUTLIERS);
        FactorWindow window =
                FactorWindow.prepare(history, asked.withFactors(asked.factors().orElse(1)), 0, fewestPeriods());
        List<Warning> warnings = new ArrayList<>(window.warnings());
        List<Aggregate> aggregates = Aggregate.find(window, aggregations);
        Unbalanced panel = new Unbalanced(window.observed(), aggregates);

        // The number of factors, by Bai and Ng.
        FactorCount count = FactorCount.of(
                panel.start(), settings.get(FactorSettings.MAX_FACTORS), Math.max(SCREE_LENGTH, window.factors()));
        int factors =
                asked.factors().isPresent() ? window.factors() : count.best(settings.get(PcaSettings.FACTOR_RULE));

        // EM balances the panel.
        Optional<GapFiller.Iterated> em =
                panel.isBalanced() ? Optional.empty() : Optional.of(panel.estimate(factors, settings));
        em.filter(run -> !run.settled()).ifPresent(run -> warnings.add(PcaSettings.unsettled("EM", run.iterations())));
        Dense values = em.map(run -> panel.complete(run.filler())).orElse(window.observed());

        // The components, and their identification. The model runs the regressions of each horizon.
        Components components = Components.of(values, factors);
        Extraction ordinary = Extraction.ordinary(values, components);
        Extraction found = settings.get(FactorSettings.GENERALIZED)
                ? GeneralizedComponents.iterate(
                        ordinary, values, window.scaling().keptSeries(), settings, warnings::add)
                : ordinary;
        Extraction signed = found.withSigns(window.signs(found.loadings()));
        GapFiller filler =
                em.map(GapFiller.Iterated::filler).orElseGet(() -> GapFiller.of(values, components.directions()));
        return new PcaModel(
                settings,
                new PcaFit(
                        new Preparation(window.outliers(), window.scaling(), filler),
                        aggregates,
                        signed,
                        Rotation.of(
                                settings.get(PcaSettings.IDENTIFICATION),
                                signed.loadings(),
                                window.scaling(),
                                asked.anchor()),
                        count.shares(),
                        em.map(GapFiller.Iterated::iterations).orElse(0),
                        window.data(),
                        List.of(),
                        warnings),
                window.observed(),
                values);
    }

    private int fewestPeriods() {
        return Math.max(
                        settings.get(PcaSettings.LAGS),
                        settings.get(PcaSettings.OWN_LAGS).orElse(1))
                + 4;
    }

    @Override
    public PcaModel restore(ModelState state) {
        return PcaModel.of(settings, PcaSettings.CODEC.read(state, PcaFit.class));
    }

    /** Regresses each series on the known ones, and takes this model for what they leave. */
    @Override
    public Optional<Estimator> withKnown(List<String> series) {
        return Optional.of(KnownRegression.of(this, series, calendar -> KnownDesign.of(settings, 1)));
    }

    /** Starts from the default settings. */
    public static Builder builder() {
        return new Builder(Parameters.defaults());
    }

    /** The settings of a {@link PcaEstimator}. Immutable; each method checks its argument. */
    public static final class Builder {
        private final Parameters values;

        private Builder(Parameters values) {
            this.values = values;
        }

        /** Sets the number of factors. By default it is chosen from the data. */
        public Builder factors(int count) {
            return new Builder(values.with(FactorSettings.FACTORS, Optional.of(count)));
        }

        /** Sets the criterion that chooses the number of factors. */
        public Builder factorRule(FactorRule rule) {
            return new Builder(values.with(PcaSettings.FACTOR_RULE, rule));
        }

        /** Sets the most factors that the criterion weighs. */
        public Builder maxFactors(int count) {
            return new Builder(values.with(FactorSettings.MAX_FACTORS, count));
        }

        /** Sets the way to forecast. */
        public Builder method(Method method) {
            return new Builder(values.with(PcaSettings.METHOD, method));
        }

        /** Sets the number of lags of the factors, the current value included. */
        public Builder lags(int count) {
            return new Builder(values.with(PcaSettings.LAGS, count));
        }

        /** Sets the number of a series' own lags. */
        public Builder ownLags(int count) {
            return new Builder(values.with(PcaSettings.OWN_LAGS, Optional.of(count)));
        }

        /** Sets the criterion that chooses both numbers of lags, up to those set. */
        public Builder lagRule(LagRule rule) {
            return new Builder(values.with(PcaSettings.LAG_RULE, rule));
        }

        /** Sets the strength of all shrinkage; 0 gives least squares. */
        public Builder shrinkage(double strength) {
            return new Builder(values.with(PcaSettings.SHRINKAGE, strength));
        }

        /** Sets whether each series is weighted by the inverse of its noise variance. */
        public Builder generalized(boolean on) {
            return new Builder(values.with(FactorSettings.GENERALIZED, on));
        }

        /** Sets the rotation in which factors and loadings are reported. */
        public Builder identification(Identification rule) {
            return new Builder(values.with(PcaSettings.IDENTIFICATION, rule));
        }

        /** Sets how the series of a lower frequency arise from monthly values. */
        public Builder quarterly(Aggregation rule) {
            return new Builder(values.with(Aggregations.QUARTERLY, AggregationRule.of(rule)));
        }

        /** Sets the aggregation of single series, in place of that of {@link #quarterly}. */
        public Builder aggregation(Map<String, Aggregation> bySeries) {
            return new Builder(values.with(Aggregations.BY_SERIES, Aggregations.write(bySeries)));
        }

        /** Sets the most iterations of EM and of generalized components. */
        public Builder iterations(int count) {
            return new Builder(values.with(PcaSettings.ITERATIONS, count));
        }

        /** Sets the relative change at which iterations stop. */
        public Builder tolerance(double change) {
            return new Builder(values.with(PcaSettings.TOLERANCE, change));
        }

        /** Sets the half-life of the fast part of the covariance forecasts. */
        public Builder shortHalfLife(double periods) {
            return new Builder(values.with(MovingCovariance.SHORT_HALF_LIFE, periods));
        }

        /** Sets the half-life of their slow part. */
        public Builder longHalfLife(double periods) {
            return new Builder(values.with(MovingCovariance.LONG_HALF_LIFE, periods));
        }

        /** Sets the number of latest periods to fit to. By default it is all. */
        public Builder window(int periods) {
            return new Builder(values.with(FactorSettings.WINDOW, Optional.of(periods)));
        }

        /** Sets the distance from the median, in interquartile ranges, at which values are clipped. */
        public Builder outliers(double ranges) {
            return new Builder(values.with(PcaSettings.OUTLIERS, Optional.of(ranges)));
        }

        /** Sets the series that load positively on factor 1, 2 and so on. */
        public Builder anchor(String... series) {
            return new Builder(values.with(FactorSettings.ANCHOR, String.join(";", series)));
        }

        /** Turns the outlier rule off. */
        public Builder keepOutliers() {
            return new Builder(values.with(PcaSettings.OUTLIERS, Optional.empty()));
        }

        /** Sets the lags of the series known in advance that are regressors too. */
        public Builder knownLags(int count) {
            return new Builder(values.with(KnownSeries.LAGS, count));
        }

        /** Returns the estimator. */
        public PcaEstimator build() {
            return new PcaEstimator(values);
        }
    }
}
