package dfm.eval;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** Tests of whether forecasts differ in accuracy. Arrays run over the origins, oldest first, and have no gaps. */
public final class Significance {
    private static final int RESAMPLES = 2000;

    private Significance() {}

    /**
     * The result of a test.
     *
     * @param statistic its statistic, or NaN
     * @param pValue its p-value, or NaN
     * @param notTestable why there is no result; empty if there is one
     */
    public record Result(double statistic, double pValue, Optional<String> notTestable) {
        private static Result none(String reason) {
            return new Result(Double.NaN, Double.NaN, Optional.of(reason));
        }
    }

    /** The weights of the autocovariances up to lag {@code horizon - 1} in the variance of a mean. */
    public enum Kernel {
        /** Equal weights. Where they give no positive variance, Bartlett's take over. */
        UNIFORM,
        /** Weights that fall in a straight line. */
        BARTLETT
    }

    /**
     * The test of Diebold and Mariano (1995) with the correction of Harvey, Leybourne and Newbold (1997). It is two-sided,
     * and a negative statistic favours the first forecast.
     *
     * @param horizon the number of successive forecasts whose errors overlap; 1 if none do
     */
    public static Result dieboldMariano(double[] firstLosses, double[] secondLosses, int horizon, Kernel kernel) {
        requireAligned(firstLosses, secondLosses);
        double size = Math.sqrt(Vectors.dot(firstLosses, firstLosses) / firstLosses.length);
        return meanTest(
                Vectors.of(firstLosses.length, t -> firstLosses[t] - secondLosses[t]), size, horizon, kernel, true);
    }

    /**
     * The test of Clark and West (2007) for a large model that nests a small one. It is one-sided: a small p-value says
     * that the large model's further parameters help.
     */
    public static Result clarkWest(double[] smallErrors, double[] largeErrors, int horizon) {
        requireAligned(smallErrors, largeErrors);
        // The adjusted loss difference e_s^2 - e_l^2 + (e_s - e_l)^2 equals 2 e_s (e_s - e_l).
        double[] adjusted = Vectors.of(smallErrors.length, t -> 2 * smallErrors[t] * (smallErrors[t] - largeErrors[t]));
        return meanTest(
                adjusted, Vectors.dot(smallErrors, smallErrors) / smallErrors.length, horizon, Kernel.UNIFORM, false);
    }

    private static Result meanTest(double[] differences, double size, int horizon, Kernel kernel, boolean twoSided) {
        int n = differences.length;
        if (n <= Forecast.requireHorizon(horizon)) {
            return Result.none(
                    n <= 1 ? "there is only one origin" : "there are no more origins than overlapping steps");
        }
        double mean = Vectors.mean(differences);
        double[] centred = Vectors.of(n, t -> differences[t] - mean);
        double variance = Vectors.dot(centred, centred) / n;
        if (!(Math.sqrt(variance) > 1e-12 * size)) {
            return Result.none(
                    Math.abs(mean) <= 1e-12 * size ? "the losses are identical" : "the losses differ by a constant");
        }
        for (int lag = 1; lag < horizon; lag++) {
            variance += 2
                    * (kernel == Kernel.BARTLETT ? 1 - (double) lag / horizon : 1)
                    * Vectors.dot(centred, lag, centred, 0, n - lag)
                    / n;
        }
        if (!(variance > 0) && kernel == Kernel.UNIFORM) {
            return meanTest(differences, size, horizon, Kernel.BARTLETT, twoSided);
        }
        double statistic =
                mean / Math.sqrt(variance / n) * Math.sqrt((n + 1 - 2.0 * horizon + horizon * (horizon - 1.0) / n) / n);
        TDistribution student = new TDistribution(null, n - 1);
        return new Result(
                statistic,
                twoSided
                        ? 2 * student.cumulativeProbability(-Math.abs(statistic))
                        : student.cumulativeProbability(-statistic),
                Optional.empty());
    }

    private static void requireAligned(double[] first, double[] second) {
        if (first.length != second.length || !Double.isFinite(Vectors.sum(first) + Vectors.sum(second))) {
            throw new InputException("A test needs finite values for the same origins. There are " + first.length
                    + " and " + second.length + ".");
        }
    }

    /**
     * The model confidence set of Hansen, Lunde and Nason (2011), with their statistic T_max and 2,000 circular block
     * bootstrap samples.
     *
     * @param losses one array for each model
     * @return each model's p-value; the set at level 1 - a holds those above a. All are NaN with fewer than three blocks.
     */
    public static double[] modelConfidenceSet(double[][] losses, int horizon, long seed) {
        int n = losses[0].length;
        Arrays.stream(losses).forEach(model -> requireAligned(losses[0], model));
        int block = Math.max(2 * Forecast.requireHorizon(horizon) - 1, (int) Math.round(Math.cbrt(n)));
        double[] pValues = Vectors.of(losses.length, k -> n < 3 * block ? Double.NaN : 1);
        if (n < 3 * block) {
            return pValues;
        }
        Dense centred = Dense.ofRows(losses).transpose().centred();
        Dense resampled = resampledMeans(centred, block, new Random(seed));
        List<Integer> alive =
                new ArrayList<>(IntStream.range(0, losses.length).boxed().toList());
        double[] means = Arrays.stream(losses).mapToDouble(Vectors::mean).toArray();
        double floor = 1e-12 * Dense.ofRows(losses).norm() / Math.sqrt((double) n * losses.length);
        double highest = 0;
        while (alive.size() > 1) {
            Dense draws = Dense.of(alive.size(), RESAMPLES, (k, b) -> resampled.get(b, alive.get(k)))
                    .centred();
            double[] spread = Arrays.stream(draws.transpose().columnSquares())
                    .map(sum -> Math.sqrt(sum / RESAMPLES))
                    .toArray();
            double average = alive.stream().mapToDouble(k -> means[k]).average().orElseThrow();
            double[] negated =
                    Vectors.of(alive.size(), k -> (average - means[alive.get(k)]) / Math.max(spread[k], floor));
            int worst = Vectors.argMin(negated);
            if (!(means[alive.get(worst)] - average > floor)) {
                break;
            }
            long beyond = IntStream.range(0, RESAMPLES)
                    .filter(b -> IntStream.range(0, alive.size())
                            .anyMatch(k -> draws.get(k, b) / Math.max(spread[k], floor) >= -negated[worst]))
                    .count();
            highest = Math.max(highest, (double) beyond / RESAMPLES);
            pValues[alive.remove(worst)] = highest;
        }
        return pValues;
    }

    private static Dense resampledMeans(Dense rows, int block, Random random) {
        Dense means = new Dense(RESAMPLES, rows.columns());
        for (int b = 0; b < RESAMPLES; b++) {
            double[] counts = new double[rows.rows()];
            for (int t = 0, start = 0; t < counts.length; t++) {
                start = t % block == 0 ? random.nextInt(counts.length) : (start + 1) % counts.length;
                counts[start] += 1.0 / counts.length;
            }
            means.put(b, 0, Dense.ofRows(rows.transposeTimes(counts)));
        }
        return means;
    }
}
