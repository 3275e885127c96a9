package dfm.pca;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.pca.core.Aggregations;
import dfm.pca.core.FactorSettings;
import dfm.pca.core.MovingCovariance;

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
                    Settings.FACTOR_RULE,
                    FactorSettings.MAX_FACTORS,
                    Settings.METHOD,
                    Settings.LAGS,
                    Settings.OWN_LAGS,
                    Settings.LAG_RULE,
                    Settings.SHRINKAGE,
                    FactorSettings.GENERALIZED,
                    Settings.IDENTIFICATION,
                    Aggregations.QUARTERLY,
                    Aggregations.BY_SERIES,
                    Settings.ITERATIONS,
                    Settings.TOLERANCE,
                    MovingCovariance.SHORT_HALF_LIFE,
                    MovingCovariance.LONG_HALF_LIFE,
                    FactorSettings.WINDOW,
                    Settings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new PcaEstimator(values);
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
