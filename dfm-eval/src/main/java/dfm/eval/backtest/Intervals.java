package dfm.eval.backtest;

import dfm.api.Forecast;
import dfm.api.Panel;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/** Scores the distributions in one task's outcome: the interval, the mean pinball loss at the nine deciles, and the CRPS. */
final class Intervals {
    static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    static final int DECILES = 9;
    private static final int PERCENTILES = 100;

    // The positions of the quantiles that a distribution is asked for. The plan's own come last.
    private static final int LOWER = 0;
    private static final int UPPER = 1;
    private static final int FIRST_DECILE = 2;
    private static final int FIRST_PERCENTILE = FIRST_DECILE + DECILES;
    private static final int FIRST_KEPT = FIRST_PERCENTILE + PERCENTILES;

    /** The j-th target at the k-th horizon, with its outcome. */
    record Slot(int k, int j, double actual) {}

    /** Stores the scores of one value of a forecast: that of a series, by its position there, at a step from 0. */
    @FunctionalInterface
    interface OfForecast {
        void put(Slot slot, int step, int series);
    }

    private final double[] values;
    private final OutcomeLayout layout;
    private final double[] probabilities;
    private final double[] normalScores;

    Intervals(Plan plan, OutcomeLayout layout, double[] values) {
        this.values = values;
        this.layout = layout;
        this.probabilities = Stream.of(
                        DoubleStream.of((1 - plan.interval()) / 2, (1 + plan.interval()) / 2),
                        IntStream.rangeClosed(1, DECILES).mapToDouble(d -> d / 10.0),
                        IntStream.range(0, PERCENTILES).mapToDouble(p -> (p + 0.5) / PERCENTILES),
                        plan.quantiles().stream().mapToDouble(Double::doubleValue))
                .flatMapToDouble(part -> part)
                .toArray();
        this.normalScores = Arrays.stream(probabilities)
                .map(NORMAL::inverseCumulativeProbability)
                .toArray();
    }

    /** A forecast's own quantiles are asked for once each, and only when they are needed. One without any stores nothing. */
    OfForecast of(Forecast forecast) {
        if (forecast.isGaussian()) {
            Panel variance = forecast.variance().orElseThrow();
            return (slot, step, i) -> putNormal(slot, forecast.mean().get(step, i), variance.get(step, i));
        } else if (!forecast.hasQuantiles()) {
            return (slot, step, i) -> {};
        }
        @Nullable Panel[] asked = new Panel[probabilities.length];
        IntFunction<Panel> quantile = q -> {
            Panel panel = asked[q];
            if (panel == null) {
                panel = forecast.quantile(probabilities[q]);
                asked[q] = panel;
            }
            return panel;
        };
        return (slot, step, i) -> putOwn(slot, q -> quantile.apply(q).get(step, i));
    }

    void putNormal(Slot slot, double mean, double variance) {
        double spread = Math.sqrt(variance);
        double error = slot.actual - mean;
        putQuantiles(slot, q -> mean + spread * normalScores[q]);
        put(slot, OutcomeLayout.Field.PINBALL, pinball(error, FIRST_DECILE, DECILES, q -> spread * normalScores[q]));
        put(slot, OutcomeLayout.Field.CRPS, gaussianCrps(error, spread));
    }

    /** Takes a quantile as a function of the standard normal's quantile of the same probability. */
    void putByNormalScore(Slot slot, DoubleUnaryOperator quantile) {
        putOwn(slot, q -> quantile.applyAsDouble(normalScores[q]));
    }

    private void putOwn(Slot slot, IntToDoubleFunction quantile) {
        putQuantiles(slot, quantile);
        if (!Double.isNaN(slot.actual)) {
            put(slot, OutcomeLayout.Field.PINBALL, pinball(slot.actual, FIRST_DECILE, DECILES, quantile));
            // The CRPS is twice the integral of the pinball loss over all probabilities.
            put(slot, OutcomeLayout.Field.CRPS, 2 * pinball(slot.actual, FIRST_PERCENTILE, PERCENTILES, quantile));
        }
    }

    private void putQuantiles(Slot slot, IntToDoubleFunction quantile) {
        put(slot, OutcomeLayout.Field.LOWER, quantile.applyAsDouble(LOWER));
        put(slot, OutcomeLayout.Field.UPPER, quantile.applyAsDouble(UPPER));
        int kept = layout.at(slot.k, OutcomeLayout.Field.QUANTILES) + slot.j * layout.quantiles();
        for (int q = 0; q < layout.quantiles(); q++) {
            values[kept + q] = quantile.applyAsDouble(FIRST_KEPT + q);
        }
        if (!Double.isNaN(slot.actual - quantile.applyAsDouble(FIRST_DECILE))) {
            int below = 0;
            while (below < DECILES && quantile.applyAsDouble(FIRST_DECILE + below) < slot.actual) {
                below++;
            }
            put(slot, OutcomeLayout.Field.DECILES_BELOW, below);
        }
    }

    void put(Slot slot, OutcomeLayout.Field field, double value) {
        values[layout.at(slot.k, field) + slot.j] = value;
    }

    private double pinball(double actual, int first, int count, IntToDoubleFunction quantile) {
        double sum = 0;
        for (int q = first; q < first + count; q++) {
            double error = actual - quantile.applyAsDouble(q);
            sum += error * (error < 0 ? probabilities[q] - 1 : probabilities[q]);
        }
        return sum / count;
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
