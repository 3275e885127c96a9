package dfm.pca;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorSettings;
import dfm.core.known.KnownSeries;
import dfm.core.model.MovingCovariance;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class PcaProvider extends EstimatorProvider.Declared {
        public PcaProvider() {
            super(
                    "pca",
                    "Principal components and diffusion indexes (Stock and Watson).",
                    PcaModel.class,
                    FactorSettings.FACTORS,
                    PcaSettings.FACTOR_RULE,
                    FactorSettings.MAX_FACTORS,
                    PcaSettings.METHOD,
                    PcaSettings.LAGS,
                    PcaSettings.OWN_LAGS,
                    PcaSettings.LAG_RULE,
                    PcaSettings.SHRINKAGE,
                    FactorSettings.GENERALIZED,
                    PcaSettings.IDENTIFICATION,
                    Aggregations.QUARTERLY,
                    Aggregations.BY_SERIES,
                    PcaSettings.ITERATIONS,
                    PcaSettings.TOLERANCE,
                    MovingCovariance.SHORT_HALF_LIFE,
                    MovingCovariance.LONG_HALF_LIFE,
                    FactorSettings.WINDOW,
                    PcaSettings.OUTLIERS,
                    FactorSettings.ANCHOR,
                    KnownSeries.LAGS);
        }

        @Override
        public Estimator create(Parameters values) {
            return new PcaEstimator(values);
        }
    }

    public static final class FavarProvider extends EstimatorProvider.Declared {
        public FavarProvider() {
            super(
                    "favar",
                    "A VAR of principal components and observed factors (Bernanke, Boivin and Eliasz).",
                    FavarModel.class,
                    FavarEstimator.OBSERVED,
                    FavarEstimator.SLOW,
                    FavarEstimator.FAST,
                    FactorSettings.FACTORS,
                    FavarEstimator.LAGS,
                    FavarEstimator.OWN_LAGS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new FavarEstimator(values);
        }
    }

    public static final class StaticCovarianceProvider extends EstimatorProvider.Declared {
        public StaticCovarianceProvider() {
            super(
                    "static-covariance",
                    "The window's factor covariance, the same at every step.",
                    StaticCovarianceModel.class,
                    FactorSettings.FACTORS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new StaticCovarianceEstimator(values);
        }
    }
}
