package example;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;

/** Simple exponential smoothing of each series. */
public final class Smoothing extends EstimatorProvider.Declared {
    private static final Parameter<Double> ALPHA =
            Parameter.number("alpha", 0.3, 0, 1, "The weight of the newest value.");

    public Smoothing() {
        super("smoothing", "Simple exponential smoothing.", Forecaster.class, ALPHA);
    }

    @Override
    public Estimator create(Parameters values) {
        return history -> fit(history, values.get(ALPHA));
    }

    private static Forecaster fit(Panel history, double alpha) {
        double[] levels = new double[history.seriesCount()];
        double[] variances = new double[levels.length];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = Double.NaN;
            for (double value : history.column(i)) {
                if (Double.isNaN(levels[i])) {
                    levels[i] = value;
                } else if (!Double.isNaN(value)) {
                    variances[i] += Math.pow(value - levels[i], 2) / history.periods();
                    levels[i] += alpha * (value - levels[i]);
                }
            }
        }
        return horizon -> Forecast.after(history, horizon, (step, i) -> levels[i])
                .withVariance((step, i) -> variances[i] * (1 + step * alpha * alpha));
    }
}
