package dfm.eval.inference;

import dfm.api.Forecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The model confidence set of Hansen, Lunde and Nason (2011), with their statistic T_max. */
public final class ConfidenceSet {
    private static final int RESAMPLES = 2000;

    private ConfidenceSet() {}

    /** Returns each model's p-value, from its finite losses at the same origins. All are NaN with fewer than three blocks. */
    public static double[] pValues(double[][] losses, int horizon, long seed) {
        int n = losses[0].length;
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
