package dfm.api;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a saved model: a tree of named numbers and texts, which holds no class names. Immutable.
 *
 * <p>Each getter throws {@link InputException} if its entry is absent or of another kind.
 */
public final class ModelState {
    private static final ModelState EMPTY = new ModelState(Map.of());

    private final Map<String, Object> entries;

    private ModelState(Map<String, Object> entries) {
        this.entries = entries;
    }

    /** Returns the state without entries, to which the {@code with} methods add. */
    public static ModelState empty() {
        return EMPTY;
    }

    private ModelState put(String key, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(entries);
        more.put(key, value);
        return new ModelState(more);
    }

    /** Adds a number. */
    public ModelState with(String key, double value) {
        return put(key, value);
    }

    /** Adds a text. */
    public ModelState with(String key, String value) {
        return put(key, value);
    }

    /** Adds a copy of an array. */
    public ModelState with(String key, double[] values) {
        return put(key, values.clone());
    }

    /** Adds a nested state. */
    public ModelState with(String key, ModelState child) {
        return put(key, child);
    }

    /** Adds a calendar, as a nested state. */
    public ModelState with(String key, Timeline timeline) {
        return put(key, TimelineState.write(timeline));
    }

    /** Adds a panel, as a nested state. */
    public ModelState with(String key, Panel panel) {
        double[] values = IntStream.range(0, panel.seriesCount())
                .mapToObj(panel::column)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return put(
                key,
                empty().with("timeline", panel.timeline())
                        .withTexts("series", panel.series())
                        .put("values", values));
    }

    /** Adds a list of texts. */
    public ModelState withTexts(String key, List<String> texts) {
        return put(key, List.copyOf(texts));
    }

    /** Adds a list of nested states. */
    public ModelState withChildren(String key, List<ModelState> children) {
        return put(key, List.copyOf(children));
    }

    /** Tells whether there is an entry of this name. */
    public boolean has(String key) {
        return entries.containsKey(key);
    }

    /** Returns the entries in order. Each is a Double, String, double[], ModelState, or List of Strings or ModelStates. */
    public Map<String, Object> entries() {
        Map<String, Object> copy = new LinkedHashMap<>();
        entries.forEach((key, value) -> copy.put(key, value instanceof double[] array ? array.clone() : value));
        return copy;
    }

    /** Returns a number. */
    public double number(String key) {
        return cast(key, entries.get(key), Double.class, "a number");
    }

    /** Returns a whole number. */
    public int integer(String key) {
        double value = number(key);
        if (value != (int) value) {
            throw damaged(key, "a whole number");
        }
        return (int) value;
    }

    /** Returns a text. */
    public String text(String key) {
        return cast(key, entries.get(key), String.class, "a text");
    }

    /** Returns a copy of an array. */
    public double[] numbers(String key) {
        return isEmptyList(key)
                ? new double[0]
                : cast(key, entries.get(key), double[].class, "a list of numbers")
                        .clone();
    }

    /** Returns a list of texts. */
    public List<String> texts(String key) {
        return list(key, String.class, "a list of texts");
    }

    /** Returns a nested state. */
    public ModelState child(String key) {
        return cast(key, entries.get(key), ModelState.class, "a group of entries");
    }

    /** Returns a list of nested states. */
    public List<ModelState> children(String key) {
        return list(key, ModelState.class, "a list of groups");
    }

    /** Returns a calendar. */
    public Timeline timeline(String key) {
        return TimelineState.read(key, child(key));
    }

    /** Returns a panel. */
    public Panel panel(String key) {
        Timeline timeline = child(key).timeline("timeline");
        List<String> series = child(key).texts("series");
        double[] values = child(key).numbers("values");
        if (values.length != (long) series.size() * timeline.size()) {
            throw damaged(key, "a panel with a value for each period and series");
        }
        return Panel.of(timeline, series, (row, i) -> values[i * timeline.size() + row]);
    }

    /** A file cannot tell an empty list of one kind from that of another. */
    private boolean isEmptyList(String key) {
        Object value = entries.get(key);
        return (value instanceof List<?> list && list.isEmpty())
                || (value instanceof double[] array && array.length == 0);
    }

    private <T> List<T> list(String key, Class<T> type, String kind) {
        List<?> items = isEmptyList(key) ? List.of() : cast(key, entries.get(key), List.class, kind);
        return items.stream().map(item -> cast(key, item, type, kind)).toList();
    }

    private static <T> T cast(String key, @Nullable Object value, Class<T> type, String kind) {
        if (value == null || !type.isInstance(value)) {
            throw damaged(key, kind);
        }
        return type.cast(value);
    }

    static InputException damaged(String key, String kind) {
        return new InputException("The saved model is damaged: \"" + key + "\" should be " + kind + ". Fit it again.");
    }
}
