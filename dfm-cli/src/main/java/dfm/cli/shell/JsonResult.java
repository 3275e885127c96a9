package dfm.cli.shell;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.eval.Table;
import dfm.eval.run.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code --format json} prints: one object that names its kind and the version of its format. */
public final class JsonResult {
    private static final int FORMAT = 1;

    private JsonResult() {}

    /**
     * Returns the text of a command's result.
     *
     * @param fields texts, numbers, arrays of doubles, tables, and lists and maps of these. A number that is not finite becomes null.
     */
    public static String of(String command, Map<String, ?> fields, List<Warning> warnings) {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("kind", "dfm " + command);
        all.put("format", FORMAT);
        all.putAll(fields);
        all.put(
                "warnings",
                warnings.stream()
                        .map(warning ->
                                new TreeMap<>(Map.of("kind", warning.kind(), "message", Flags.in(warning.message()))))
                        .toList());
        return Json.pretty(Objects.requireNonNull(plain(all)));
    }

    /** Returns the rows' labels, and each series' name with its values. */
    public static Map<String, Object> columns(
            String axis, List<?> labels, List<String> series, IntFunction<double[]> values) {
        Map<String, Object> fields = new LinkedHashMap<>(Map.of(axis, labels));
        fields.put(
                "series",
                IntStream.range(0, series.size())
                        .mapToObj(i -> new TreeMap<>(Map.of("name", series.get(i), "values", values.apply(i))))
                        .toList());
        return fields;
    }

    /** Does the same for a panel. */
    public static Map<String, Object> columns(Panel panel) {
        return columns(
                "dates",
                IntStream.range(0, panel.periods())
                        .mapToObj(panel.timeline()::label)
                        .toList(),
                panel.series(),
                panel::column);
    }

    private static @Nullable Object plain(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, item) -> copy.put(key, plain(item)));
            return copy;
        } else if (value instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>();
            items.forEach(item -> copy.add(plain(item)));
            return copy;
        } else if (value instanceof Table table) {
            return Json.items(Table.format(List.of(table), Table.Format.JSON)).get(0);
        } else if (value instanceof double[] numbers) {
            return plain(Arrays.stream(numbers).boxed().toList());
        }
        return value instanceof Double number && !Double.isFinite(number) ? null : value;
    }
}
