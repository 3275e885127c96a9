package dfm.kalman;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Parameters;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorSettings;
import dfm.core.known.KnownSeries;
import dfm.core.statespace.Ascent;

/** The estimators of the family as plug-ins. A service must be public; nested here, it stays out of the API. */
final class Providers {
    private Providers() {}

    public static final class TwoStepProvider extends EstimatorProvider.Declared {
        public TwoStepProvider() {
            super(
                    TwoStepEstimator.NAME,
                    "Principal components and a VAR, then one pass of the Kalman smoother.",
                    KalmanModel.class,
                    FactorSettings.FACTORS,
                    TwoStepEstimator.SHOCKS,
                    EstimationSample.LAGS,
                    Aggregations.QUARTERLY,
                    Aggregations.BY_SERIES,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR);
        }

        @Override
        public Estimator create(Parameters values) {
            return new TwoStepEstimator(values);
        }
    }

    public static final class BridgeProvider extends EstimatorProvider.Declared {
        public BridgeProvider() {
            super(
                    BridgeEstimator.NAME,
                    "Regresses each quarterly or yearly series on the sums of the indicators that suit it.",
                    BridgeModel.class,
                    BridgeEstimator.INDICATORS,
                    FactorSettings.WINDOW);
        }

        @Override
        public Estimator create(Parameters values) {
            return new BridgeEstimator(values);
        }
    }

    public static final class EmProvider extends EstimatorProvider.Declared {
        public EmProvider() {
            super(
                    EmEstimator.NAME,
                    "Quasi maximum likelihood by EM, with gaps, blocks, AR(1) noise and quarterly series.",
                    KalmanModel.class,
                    FactorSettings.FACTORS,
                    EstimationSample.LAGS,
                    EmEstimator.LOADING_LAGS,
                    EmEstimator.NOISE,
                    EmEstimator.BLOCKS,
                    Aggregations.QUARTERLY,
                    Aggregations.BY_SERIES,
                    Ascent.ITERATIONS,
                    Ascent.TOLERANCE,
                    FactorSettings.WINDOW,
                    FactorSettings.OUTLIERS,
                    FactorSettings.ANCHOR,
                    KnownSeries.LAGS,
                    Adaptation.TAILS,
                    Adaptation.MOVING_VARIANCE,
                    Adaptation.MOVING_MEAN,
                    EmEstimator.ACCELERATE);
        }

        @Override
        public Estimator create(Parameters values) {
            return new EmEstimator(values);
        }
    }
}
