package dfm.periodic;

import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded monthly panels whose factors' persistence changes with the season. */
final class Draws {
    private Draws() {}

    /** Returns the coefficient of each factor on its last value. */
    static double persistence(int season, int period) {
        return 0.3 + 0.6 * Math.cos(2 * Math.PI * season / period);
    }

    static Panel panel(long seed, int periods, int series, int period) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Dense loadings = Dense.of(series, 2, (i, k) -> (i % 2 == k ? 1 : 0) + 0.3 * random.nextGaussian());
        double[] factors = new double[2];
        double[][] rows = new double[periods][];
        for (int t = 0; t < periods; t++) {
            int season = t % period;
            Arrays.setAll(factors, k -> persistence(season, period) * factors[k] + random.nextGaussian());
            double[] common = loadings.times(factors);
            rows[t] = Vectors.of(
                    series, i -> 3 * Math.sin(season + i) + (1 + i % 3) * (common[i] + 0.5 * random.nextGaussian()));
        }
        return Panel.ofRows(
                Timeline.starting(Frequency.MONTHLY, "1900-01", periods),
                Panel.ofRows(rows).series(),
                rows);
    }

    static <T extends Forecaster> T fit(Class<T> type, String spec, Panel panel) {
        return type.cast(Estimators.installed().create(spec).fit(panel));
    }

    static SeasonalModel fit(String spec, Panel panel) {
        return fit(SeasonalModel.class, spec, panel);
    }
}
