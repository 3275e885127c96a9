package dfm.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded draws from a joint forecast. It takes one series at a time, and keeps only the draws of the common shocks. */
final class SamplePaths {
    private static final long MOST_VALUES = 200_000_000;

    private final int count;
    private final Random shared;
    private final Random own;
    private final List<double[]> commonShocks = new ArrayList<>();

    private SamplePaths(int count, long seed) {
        this.count = count;
        // Random's algorithm is fixed for all Java versions, but its streams from near seeds start alike.
        SplittableRandom seeds = new SplittableRandom(seed);
        this.shared = new Random(seeds.nextLong());
        this.own = new Random(seeds.nextLong());
    }

    static List<Panel> draw(Forecast forecast, int count, long seed) {
        int series = forecast.mean().seriesCount();
        long cells = Math.max(1, (long) series * forecast.horizon());
        if (count < 1 || count > MOST_VALUES / cells) {
            throw new InputException("The number of paths must be from 1 to " + MOST_VALUES / cells
                    + " for this forecast, not " + count + ".");
        }
        SamplePaths shocks = new SamplePaths(count, seed);
        NormalScores scores = new NormalScores(forecast);
        double[][][] values = new double[series][][];
        for (int i = 0; i < series; i++) {
            values[i] = shocks.scores(forecast.responses(i).orElseThrow());
            for (int step = 0; step < forecast.horizon(); step++) {
                for (int path = 0; path < count; path++) {
                    values[i][step][path] = scores.value(step, i, values[i][step][path]);
                }
            }
        }
        return IntStream.range(0, count)
                .mapToObj(path -> forecast.mean().withValues((step, i) -> values[i][step][path]))
                .toList();
    }

    /** Returns one series' standardized errors, steps by paths. */
    private double[][] scores(Responses responses) {
        Responses unit = responses.scaled(step -> {
            double variance = responses.covariance(step, step);
            return variance > 0 ? 1 / Math.sqrt(variance) : 0;
        });
        double[][] sums = new double[unit.own().rows()][count];
        for (int shock = 0; shock < unit.common().columns(); shock++) {
            if (shock == commonShocks.size()) {
                commonShocks.add(draws(shared));
            }
            add(unit.common(), shock, commonShocks.get(shock), sums);
        }
        for (int shock = 0; shock < unit.own().columns(); shock++) {
            add(unit.own(), shock, draws(own), sums);
        }
        return sums;
    }

    private double[] draws(Random random) {
        double[] draws = new double[count];
        Arrays.setAll(draws, path -> random.nextGaussian());
        return draws;
    }

    private static void add(Matrix responses, int shock, double[] draws, double[][] sums) {
        for (int step = 0; step < sums.length; step++) {
            Matrix.addScaled(sums[step], responses.get(step, shock), draws);
        }
    }
}
