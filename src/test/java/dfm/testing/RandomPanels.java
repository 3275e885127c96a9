package dfm.testing;

import dfm.api.Design;
import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded monthly panels for tests. */
public final class RandomPanels {
    private RandomPanels() {}

    /** Draws autoregressive factors, normal loadings and white noise. Each series has its own level and scale. */
    public static Design.Draw draw(long seed, int periods, int series, int factors) {
        Random random = new Random(seed);
        double[][] f = new double[periods][factors];
        for (int t = 0; t < periods; t++) {
            for (int k = 0; k < factors; k++) {
                f[t][k] = (t == 0 ? 0 : 0.7 * f[t - 1][k]) + 0.7 * random.nextGaussian();
            }
        }
        Matrix loadings = Matrix.of(series, factors, (i, k) -> random.nextGaussian());
        Timeline timeline = Timeline.starting(Frequency.MONTHLY, "1990-01", periods);
        Panel panel = Panel.of(timeline, names("y", series), (t, i) -> {
            double value = 0.7 * random.nextGaussian();
            for (int k = 0; k < factors; k++) {
                value += loadings.get(i, k) * f[t][k];
            }
            return 10 * (i % 3) + (1 + i % 4) * value;
        });
        return new Design.Draw(panel, Panel.ofRows(timeline, names("f", factors), f));
    }

    public static Panel panel(long seed, int periods, int series, int factors) {
        return draw(seed, periods, series, factors).panel();
    }

    /** Blanks a share of the cells at random. */
    public static Panel withGaps(Panel panel, double share, long seed) {
        Random random = new Random(seed);
        return panel.withValues((t, i) -> random.nextDouble() < share ? Double.NaN : panel.get(t, i));
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }
}
