package dfm.eval.backtest;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Scores a forecast's distribution: its interval, the mean pinball loss at the nine deciles, and the CRPS. */
final class Intervals {
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    private static final double[] DECILES = Vectors.of(9, k -> (k + 1) / 10.0);
    private static final double[] NORMAL_DECILES =
            Arrays.stream(DECILES).map(NORMAL::inverseCumulativeProbability).toArray();
    private static final double[] PERCENTILES = Vectors.of(100, k -> (k + 0.5) / 100);

    private final Forecast forecast;
    private final Panel lower;
    private final Panel upper;
    private final List<Panel> deciles;
    private final List<Panel> percentiles;

    private Intervals(Forecast forecast, double coverage) {
        this.forecast = forecast;
        this.lower = forecast.lower(coverage);
        this.upper = forecast.upper(coverage);
        this.deciles = quantiles(forecast, DECILES);
        this.percentiles = quantiles(forecast, PERCENTILES);
    }

    private static List<Panel> quantiles(Forecast forecast, double[] probabilities) {
        return forecast.isGaussian()
                ? List.of()
                : Arrays.stream(probabilities).mapToObj(forecast::quantile).toList();
    }

    /** Returns nothing for a forecast that has neither variances nor quantiles of its own. */
    static Optional<Intervals> of(Forecast forecast, double coverage) {
        return forecast.hasQuantiles() ? Optional.of(new Intervals(forecast, coverage)) : Optional.empty();
    }

    /** Stores the scores of one step, from 0, at the k-th horizon. */
    void put(double[] values, OutcomeLayout layout, int k, int step, double[] actual) {
        layout.putTargets(values, k, OutcomeLayout.Field.LOWER, i -> lower.get(step, i));
        layout.putTargets(values, k, OutcomeLayout.Field.UPPER, i -> upper.get(step, i));
        if (forecast.isGaussian()) {
            double[] errors =
                    Vectors.of(actual.length, i -> actual[i] - forecast.mean().get(step, i));
            double[] spreads = Arrays.stream(forecast.variance().orElseThrow().row(step))
                    .map(Math::sqrt)
                    .toArray();
            layout.putTargets(
                    values,
                    k,
                    OutcomeLayout.Field.PINBALL,
                    i -> pinball(errors[i], DECILES, q -> spreads[i] * NORMAL_DECILES[q]));
            layout.putTargets(values, k, OutcomeLayout.Field.CRPS, i -> gaussianCrps(errors[i], spreads[i]));
        } else {
            layout.putTargets(
                    values,
                    k,
                    OutcomeLayout.Field.PINBALL,
                    i -> pinball(actual[i], DECILES, q -> deciles.get(q).get(step, i)));
            // The CRPS is twice the integral of the pinball loss over all probabilities.
            layout.putTargets(
                    values,
                    k,
                    OutcomeLayout.Field.CRPS,
                    i -> 2
                            * pinball(actual[i], PERCENTILES, q -> percentiles
                                    .get(q)
                                    .get(step, i)));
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
