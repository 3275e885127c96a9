package dfm.eval.backtest;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Scores a forecast's distribution: its interval, the mean pinball loss at the nine deciles, and the CRPS. */
final class Intervals {
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    private static final double[] DECILES = Vectors.of(9, k -> (k + 1) / 10.0);
    private static final double[] NORMAL_DECILES =
            Arrays.stream(DECILES).map(NORMAL::inverseCumulativeProbability).toArray();
    private static final double[] PERCENTILES = Vectors.of(100, k -> (k + 0.5) / 100);

    private final Forecast forecast;
    private final Panel variance;
    private final Panel lower;
    private final Panel upper;
    private final List<Panel> deciles;
    private final List<Panel> percentiles;

    private Intervals(Forecast forecast, Panel variance, double coverage) {
        this.forecast = forecast;
        this.variance = variance;
        this.lower = forecast.lower(coverage);
        this.upper = forecast.upper(coverage);
        this.deciles = forecast.isGaussian()
                ? List.of()
                : Arrays.stream(DECILES).mapToObj(forecast::quantile).toList();
        this.percentiles = forecast.isGaussian()
                ? List.of()
                : Arrays.stream(PERCENTILES).mapToObj(forecast::quantile).toList();
    }

    static Optional<Intervals> of(Forecast forecast, double coverage) {
        return forecast.variance().map(variance -> new Intervals(forecast, variance, coverage));
    }

    /** Stores the scores of one step, from 0, at the k-th horizon. */
    void put(double[] values, Layout layout, int k, int step, double[] actual) {
        int[] at = Stream.of(Layout.Field.LOWER, Layout.Field.UPPER, Layout.Field.PINBALL, Layout.Field.CRPS)
                .mapToInt(field -> layout.at(k, field))
                .toArray();
        for (int j = 0; j < layout.targets().length; j++) {
            int i = layout.targets()[j];
            values[at[0] + j] = lower.get(step, i);
            values[at[1] + j] = upper.get(step, i);
            if (forecast.isGaussian()) {
                double error = actual[i] - forecast.mean().get(step, i);
                double spread = Math.sqrt(variance.get(step, i));
                values[at[2] + j] = pinball(error, DECILES, q -> spread * NORMAL_DECILES[q]);
                values[at[3] + j] = gaussianCrps(error, spread);
            } else {
                // The CRPS is twice the integral of the pinball loss over all probabilities.
                values[at[2] + j] =
                        pinball(actual[i], DECILES, q -> deciles.get(q).get(step, i));
                values[at[3] + j] = 2
                        * pinball(
                                actual[i], PERCENTILES, q -> percentiles.get(q).get(step, i));
            }
        }
    }

    private static double pinball(double actual, double[] probabilities, IntToDoubleFunction quantile) {
        double sum = 0;
        for (int q = 0; q < probabilities.length; q++) {
            double error = actual - quantile.applyAsDouble(q);
            sum += error * (error < 0 ? probabilities[q] - 1 : probabilities[q]);
        }
        return sum / probabilities.length;
    }

    /** Gneiting and Raftery (2007), Section 4.2. */
    private static double gaussianCrps(double error, double spread) {
        double z = error / spread;
        if (spread == 0 || Double.isNaN(z)) {
            return spread == 0 ? Math.abs(error) : Double.NaN;
        }
        return spread
                * (z * (2 * NORMAL.cumulativeProbability(z) - 1) + 2 * NORMAL.density(z) - 1 / Math.sqrt(Math.PI));
    }
}
