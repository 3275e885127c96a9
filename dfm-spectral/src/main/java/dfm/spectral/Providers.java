package dfm.spectral;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.FactorSettings;
import dfm.core.model.MovingCovariance;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class SpectralProvider extends EstimatorProvider.Declared {
        public SpectralProvider() {
            super(
                    "spectral",
                    "Spectral PCA with the conjugate 2D-DFT (i4cast 2025).",
                    SpectralModel.class,
                    FactorSettings.FACTORS,
                    SpectralSettings.LAGS,
                    SpectralSettings.LOADING_LAGS,
                    SpectralSettings.VAR_LAGS,
                    SpectralSettings.ROUTE,
                    SpectralSettings.COVARIANCE,
                    SpectralSettings.STABILIZE,
                    SpectralEstimator.SHRINKAGE,
                    SpectralEstimator.MOMENTS,
                    SpectralEstimator.HALF_LIFE,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new SpectralEstimator(values);
        }
    }

    public static final class LmdfmProvider extends EstimatorProvider.Declared {
        public LmdfmProvider() {
            super(
                    "lmdfm",
                    "One PCA of all frequencies together, as in i4cast's own product.",
                    SpectralModel.class,
                    FactorSettings.FACTORS,
                    SpectralSettings.LAGS,
                    SpectralSettings.LOADING_LAGS,
                    SpectralSettings.VAR_LAGS,
                    SpectralSettings.ROUTE,
                    SpectralSettings.COVARIANCE,
                    SpectralSettings.STABILIZE,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new LmdfmEstimator(values);
        }
    }

    public static final class SpectralPlusProvider extends EstimatorProvider.Declared {
        public SpectralPlusProvider() {
            super(
                    "spectral-plus",
                    "Our extension of spectral: one-sided scores, own lags, moving variances.",
                    SpectralPlusModel.class,
                    FactorSettings.FACTORS,
                    SpectralSettings.LAGS,
                    SpectralSettings.OWN_LAGS,
                    MovingCovariance.SHORT_HALF_LIFE,
                    MovingCovariance.LONG_HALF_LIFE,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new SpectralPlusEstimator(values);
        }
    }

    public static final class SpectralFilterProvider extends EstimatorProvider.Declared {
        public SpectralFilterProvider() {
            super(
                    "spectral-filter",
                    "Our recursive filter of moving spectra, which learns how fast to forget.",
                    SpectralFilterModel.class,
                    SpectralFilterEstimator.FACTORS,
                    SpectralFilterEstimator.LAGS,
                    SpectralFilterEstimator.OUTLIERS);
        }

        @Override
        public Estimator create(Parameters values) {
            return new SpectralFilterEstimator(values);
        }
    }

    public static final class GdfmProvider extends EstimatorProvider.Declared {
        public GdfmProvider() {
            super(
                    "gdfm",
                    "Stationary dynamic PCA with one-sided forecasts (Forni, Hallin, Lippi and Reichlin 2005).",
                    GdfmModel.class,
                    FactorSettings.FACTORS,
                    GdfmEstimator.SHOCKS,
                    GdfmEstimator.LAGS,
                    GdfmEstimator.OWN_LAGS,
                    MovingCovariance.SHORT_HALF_LIFE,
                    MovingCovariance.LONG_HALF_LIFE,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new GdfmEstimator(values);
        }
    }
}
