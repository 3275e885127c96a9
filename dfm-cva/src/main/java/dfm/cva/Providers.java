package dfm.cva;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.pca.core.FactorSettings;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class CvaProvider extends EstimatorProvider.Declared {
        public CvaProvider() {
            super(
                    "cva",
                    "Subspace estimation of factor dynamics with fewer shocks than factors (Bauer).",
                    CvaModel.class,
                    Settings.FACTORS,
                    FactorSettings.MAX_FACTORS,
                    Settings.GENERALIZED,
                    Settings.SHOCKS,
                    Settings.LAGS,
                    Settings.LAG_RULE,
                    Settings.FUTURE,
                    Settings.ORDER,
                    Settings.ORDER_RULE,
                    Settings.OWN_LAGS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new CvaEstimator(values);
        }
    }

    public static final class SingularArProvider extends EstimatorProvider.Declared {
        public SingularArProvider() {
            super(
                    "singular-ar",
                    "A Yule-Walker autoregression of the factors, with fewer shocks than factors.",
                    SingularArModel.class,
                    Settings.FACTORS,
                    FactorSettings.MAX_FACTORS,
                    Settings.GENERALIZED,
                    Settings.SHOCKS,
                    Settings.LAGS,
                    Settings.LAG_RULE,
                    Settings.OWN_LAGS,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new SingularArEstimator(values);
        }
    }
}
