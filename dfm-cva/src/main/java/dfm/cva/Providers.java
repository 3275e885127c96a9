package dfm.cva;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.FactorSettings;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class CvaProvider extends EstimatorProvider.Declared {
        public CvaProvider() {
            super(
                    "cva",
                    "Subspace estimation of factor dynamics with fewer shocks than factors (Bauer).",
                    CvaModel.class,
                    SingularSettings.FACTORS,
                    FactorSettings.MAX_FACTORS,
                    SingularSettings.GENERALIZED,
                    SingularSettings.SHOCKS,
                    SingularSettings.LAGS,
                    SingularSettings.LAG_RULE,
                    SingularSettings.FUTURE,
                    SingularSettings.ORDER,
                    SingularSettings.ORDER_RULE,
                    SingularSettings.OWN_LAGS,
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
                    SingularSettings.FACTORS,
                    FactorSettings.MAX_FACTORS,
                    SingularSettings.GENERALIZED,
                    SingularSettings.SHOCKS,
                    SingularSettings.LAGS,
                    SingularSettings.LAG_RULE,
                    SingularSettings.OWN_LAGS,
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
