package dfm.periodic;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.FactorSettings;
import dfm.core.known.KnownSeries;
import dfm.core.statespace.Ascent;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class PeriodicProvider extends EstimatorProvider.Declared {
        public PeriodicProvider() {
            super(
                    "periodic",
                    "Periodic dynamic factor model by principal components (Baek, Davis and Pipiras 2018).",
                    PeriodicModel.class,
                    PeriodicSettings.PERIOD,
                    PeriodicSettings.FACTORS,
                    PeriodicSettings.FACTOR_RULE,
                    PeriodicSettings.LAGS,
                    PeriodicSettings.DYNAMICS,
                    PeriodicSettings.HARMONICS,
                    PeriodicSettings.SHRINKAGE,
                    PeriodicSettings.LOADINGS,
                    PeriodicSettings.GROUPS,
                    PeriodicSettings.SEASON_FACTORS,
                    PeriodicEstimator.OWN_LAGS,
                    PeriodicSettings.SCALE,
                    PeriodicSettings.SHRINK_SEASONS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR,
                    PeriodicSettings.LONG_PERIOD,
                    PeriodicSettings.ASINH,
                    KnownSeries.LAGS);
        }

        @Override
        public Estimator create(Parameters values) {
            return new PeriodicEstimator(values);
        }
    }

    public static final class PeriodicEmProvider extends EstimatorProvider.Declared {
        public PeriodicEmProvider() {
            super(
                    "periodic-em",
                    "Exact periodic dynamic factor model by EM, with gaps (Baek, Davis and Pipiras 2018).",
                    PeriodicModel.class,
                    PeriodicSettings.PERIOD,
                    PeriodicSettings.FACTORS,
                    PeriodicSettings.FACTOR_RULE,
                    PeriodicSettings.LAGS,
                    PeriodicEmEstimator.DYNAMICS,
                    PeriodicSettings.LOADINGS,
                    PeriodicSettings.GROUPS,
                    PeriodicSettings.SEASON_FACTORS,
                    Ascent.ITERATIONS,
                    Ascent.TOLERANCE,
                    PeriodicSettings.OVERALL_SCALE,
                    PeriodicSettings.SHRINK_SEASONS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR,
                    PeriodicSettings.LONG_PERIOD,
                    PeriodicSettings.ASINH);
        }

        @Override
        public Estimator create(Parameters values) {
            return new PeriodicEmEstimator(values);
        }
    }

    public static final class BlockDfmProvider extends EstimatorProvider.Declared {
        public BlockDfmProvider() {
            super(
                    "block-dfm",
                    "A factor model of whole cycles, each stacked into one row.",
                    BlockDfmModel.class,
                    PeriodicSettings.PERIOD,
                    PeriodicSettings.FACTORS,
                    PeriodicSettings.FACTOR_RULE,
                    PeriodicSettings.LAGS,
                    PeriodicSettings.SCALE,
                    PeriodicSettings.SHRINK_SEASONS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    PeriodicSettings.LONG_PERIOD,
                    PeriodicSettings.ASINH,
                    KnownSeries.LAGS);
        }

        @Override
        public Estimator create(Parameters values) {
            return new BlockDfmEstimator(values);
        }
    }

    public static final class PvarProvider extends EstimatorProvider.Declared {
        public PvarProvider() {
            super(
                    "pvar",
                    "Periodic vector autoregression: plain, sparse or Fourier.",
                    PvarModel.class,
                    PeriodicSettings.PERIOD,
                    PeriodicSettings.LAGS,
                    PeriodicSettings.PLAIN_DYNAMICS,
                    PeriodicSettings.HARMONICS,
                    PeriodicSettings.SHRINKAGE,
                    PeriodicSettings.SCALE,
                    PeriodicSettings.SHRINK_SEASONS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    PeriodicSettings.LONG_PERIOD,
                    PeriodicSettings.ASINH);
        }

        @Override
        public Estimator create(Parameters values) {
            return new PvarEstimator(values);
        }
    }

    public static final class ParProvider extends EstimatorProvider.Declared {
        public ParProvider() {
            super(
                    "par",
                    "A periodic autoregression for each series.",
                    PvarModel.class,
                    PeriodicSettings.PERIOD,
                    ParEstimator.LAGS,
                    PeriodicSettings.PLAIN_DYNAMICS,
                    PeriodicSettings.HARMONICS,
                    PeriodicSettings.SHRINKAGE,
                    PeriodicSettings.SCALE,
                    PeriodicSettings.SHRINK_SEASONS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    PeriodicSettings.LONG_PERIOD,
                    PeriodicSettings.ASINH);
        }

        @Override
        public Estimator create(Parameters values) {
            return new ParEstimator(values);
        }
    }
}
