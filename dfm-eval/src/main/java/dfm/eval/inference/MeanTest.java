package dfm.eval.inference;

import dfm.api.Forecast;
import dfm.numerics.Vectors;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The test that loss differences have a mean of zero (Diebold and Mariano 1995), with the correction of Harvey, Leybourne and
 * Newbold (1997).
 *
 * @param statistic NaN if there is no test
 * @param degrees those of its t distribution
 * @param notTestable why there is no test
 */
public record MeanTest(double statistic, int degrees, Optional<String> notTestable) {
    private static MeanTest none(String reason) {
        return new MeanTest(Double.NaN, 0, Optional.of(reason));
    }

    /** Tests the first losses less the second. */
    public static MeanTest ofLosses(double[] first, double[] second, int horizon, boolean bartlett) {
        return of(Vectors.of(first.length, t -> first[t] - second[t]), rootMeanSquare(first), horizon, bartlett);
    }

    /** Tests differences that are already formed. */
    public static MeanTest of(double[] differences, int horizon) {
        return of(differences, rootMeanSquare(differences), horizon, false);
    }

    private static double rootMeanSquare(double[] values) {
        return Math.sqrt(Vectors.dot(values, values) / values.length);
    }

    /**
     * Tests differences, with autocovariances up to lag {@code horizon - 1}.
     *
     * @param size that of a loss, against which a difference counts as rounding error
     * @param bartlett whether their weights fall in a straight line, as they also do where equal ones give no positive variance
     */
    public static MeanTest of(double[] differences, double size, int horizon, boolean bartlett) {
        int n = differences.length;
        if (n <= Forecast.requireHorizon(horizon)) {
            return none(
                    n == 0
                            ? "no origin has a loss to compare"
                            : n == 1 ? "there is only one origin" : "there are no more origins than overlapping steps");
        }
        double mean = Vectors.mean(differences);
        double[] centred = Vectors.of(n, t -> differences[t] - mean);
        double variance = Vectors.dot(centred, centred) / n;
        if (!(Math.sqrt(variance) > 1e-12 * size)) {
            return none(
                    Math.abs(mean) <= 1e-12 * size ? "the losses are identical" : "the losses differ by a constant");
        }
        for (int lag = 1; lag < horizon; lag++) {
            variance += 2
                    * (bartlett ? 1 - (double) lag / horizon : 1)
                    * Vectors.dot(centred, lag, centred, 0, n - lag)
                    / n;
        }
        if (!(variance > 0) && !bartlett) {
            return of(differences, size, horizon, true);
        }
        double statistic =
                mean / Math.sqrt(variance / n) * Math.sqrt((n + 1 - 2.0 * horizon + horizon * (horizon - 1.0) / n) / n);
        return new MeanTest(statistic, n - 1, Optional.empty());
    }

    /** Returns the p-value against a mean of either sign. */
    public double twoSided() {
        return 2 * beyond(Math.abs(statistic));
    }

    /** Returns the p-value against a positive mean. */
    public double oneSided() {
        return beyond(statistic);
    }

    private double beyond(double value) {
        return notTestable.isPresent() ? Double.NaN : new TDistribution(null, degrees).cumulativeProbability(-value);
    }
}
