package dfm.eval.report;

import dfm.eval.run.Json;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Forecasts with bands against the outcomes, for a series, estimator and horizon that the reader picks.
 *
 * @param interval the name of the band
 * @param dates the target dates at each horizon
 * @param lines for each series and horizon: the outcomes, then each estimator's forecasts, lower and upper bounds
 */
public record Explorer(
        String interval,
        List<String> estimators,
        List<Integer> horizons,
        List<List<String>> dates,
        List<String> series,
        List<List<double[]>> lines) {
    /** Packs each series as Base64 floats, which the page unpacks only when it is picked. */
    Map<String, Object> model() {
        List<Map<String, String>> options = IntStream.range(0, series.size())
                .mapToObj(j -> {
                    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES
                            * lines.get(j).stream()
                                    .mapToInt(line -> line.length)
                                    .sum());
                    lines.get(j).forEach(line -> Arrays.stream(line).forEach(value -> bytes.putFloat((float) value)));
                    return Map.of(
                            "name", series.get(j), "packed", Base64.getEncoder().encodeToString(bytes.array()));
                })
                .toList();
        return Map.of(
                "interval",
                interval,
                "estimators",
                estimators,
                "horizons",
                horizons,
                "dates",
                Json.compact(dates),
                "series",
                options);
    }
}
