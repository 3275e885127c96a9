package example;

import dfm.api.Design;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Timeline;
import java.util.List;
import java.util.Random;

/** One random walk, seen through each series' noise. */
public final class LocalLevel implements Design {
    @Override
    public String name() {
        return "local-level";
    }

    @Override
    public String summary() {
        return "A common random walk with white noise.";
    }

    @Override
    public Draw draw(Parameters values, int series, int periods, long seed) {
        Random random = new Random(seed);
        double[] level = new double[periods];
        double[][] rows = new double[periods][series];
        for (int t = 0; t < periods; t++) {
            level[t] = (t == 0 ? 0 : level[t - 1]) + 0.3 * random.nextGaussian();
            for (int i = 0; i < series; i++) {
                rows[t][i] = level[t] + random.nextGaussian();
            }
        }
        return new Draw(Panel.ofRows(rows), Panel.of(Timeline.numbered(periods), List.of("level"), (t, k) -> level[t]));
    }
}
