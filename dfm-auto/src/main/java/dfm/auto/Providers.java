package dfm.auto;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.FactorSettings;
import dfm.core.known.KnownSeries;

/** {@code auto} as a plug-in. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class AutoProvider extends EstimatorProvider.Declared {
        public AutoProvider() {
            super(
                    "auto",
                    "Picks transforms and seasonal terms, and combines the families with the benchmarks.",
                    AutoModel.class,
                    FactorSettings.WINDOW,
                    AutoEstimator.OUTLIERS,
                    AutoEstimator.NONNEGATIVE,
                    KnownSeries.LAGS);
        }

        @Override
        public Estimator create(Parameters values) {
            return new AutoEstimator(values);
        }
    }
}
