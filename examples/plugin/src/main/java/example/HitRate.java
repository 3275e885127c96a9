package example;

import dfm.api.Metric;
import java.util.stream.IntStream;

/** The share of forecasts with the right sign. */
public final class HitRate implements Metric {
    @Override
    public String name() {
        return "hit_rate";
    }

    @Override
    public double score(double[] actual, double[] forecast) {
        return IntStream.range(0, actual.length)
                .mapToDouble(t -> actual[t] * forecast[t] > 0 ? 1 : 0)
                .average()
                .orElseThrow();
    }
}
