package dfm.api;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The declaration of one setting of an estimator. Parsing, checks, help and tuning all come from it. Immutable.
 *
 * @param <T> the type of its values
 */
public final class Parameter<T> {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]*");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private final String name;
    private final T defaultValue;
    private final String range;
    private final String help;
    private final Function<String, Optional<T>> reader;
    private final Function<T, String> writer;

    private Parameter(
            String name,
            T defaultValue,
            String range,
            String help,
            Function<String, Optional<T>> reader,
            Function<T, String> writer) {
        if (!NAME.matcher(name).matches()) {
            throw new InputException("\"" + name + "\" cannot name a parameter. Use letters, digits and hyphens.");
        }
        this.name = name;
        this.range = range;
        this.help = help;
        this.reader = reader;
        this.writer = writer;
        this.defaultValue = defaultValue;
    }

    /** Declares a whole number from {@code min} to {@code max}. */
    public static Parameter<Integer> integer(String name, int defaultValue, int min, int max, String help) {
        String range =
                "a whole number " + (max == Integer.MAX_VALUE ? "of at least " + min : "from " + min + " to " + max);
        Function<String, Optional<Integer>> reader = text -> Optional.of(text)
                .filter(digits -> digits.matches("[+-]?\\d{1,18}"))
                .map(Long::parseLong)
                .filter(value -> value >= min && value <= max)
                .map(Long::intValue);
        return new Parameter<>(name, defaultValue, range, help, reader, Object::toString);
    }

    /** Declares a finite number from {@code min} to {@code max}, which may be infinite. */
    public static Parameter<Double> number(String name, double defaultValue, double min, double max, String help) {
        String range = "a number "
                + (Double.isInfinite(max) ? "of at least " + plain(min) : "from " + plain(min) + " to " + plain(max));
        Function<String, Optional<Double>> reader = text -> Optional.of(text)
                .filter(DECIMAL.asMatchPredicate())
                .map(Double::parseDouble)
                .filter(value -> Double.isFinite(value) && value >= min && value <= max);
        return new Parameter<>(name, defaultValue, range, help, reader, Parameter::plain);
    }

    /** Declares one of an enum's constants, written in lower case with hyphens. */
    public static <E extends Enum<E>> Parameter<E> choice(String name, E defaultValue, String help) {
        Function<E, String> writer =
                value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-');
        List<E> choices = List.of(defaultValue.getDeclaringClass().getEnumConstants());
        String range = "one of " + choices.stream().map(writer).collect(Collectors.joining(", "));
        return new Parameter<>(
                name,
                defaultValue,
                range,
                help,
                text -> choices.stream()
                        .filter(value -> writer.apply(value).equalsIgnoreCase(text))
                        .findFirst(),
                writer);
    }

    /** Declares a switch, written {@code true} or {@code false}. */
    public static Parameter<Boolean> flag(String name, boolean defaultValue, String help) {
        Map<String, Boolean> words =
                Map.of("true", true, "on", true, "yes", true, "false", false, "off", false, "no", false);
        return new Parameter<>(
                name,
                defaultValue,
                "true or false",
                help,
                text -> Optional.ofNullable(words.get(text.toLowerCase(Locale.ROOT))),
                Object::toString);
    }

    /** Declares a free text, such as the name of a series. */
    public static Parameter<String> text(String name, String defaultValue, String help) {
        return new Parameter<>(name, defaultValue, "a text", help, Optional::of, text -> text);
    }

    /** Also allows a word such as {@code auto} or {@code off}, which stands for the empty value and becomes the default. */
    public Parameter<Optional<T>> or(String word) {
        return new Parameter<>(
                name,
                Optional.empty(),
                range + ", or " + word,
                help,
                text -> text.equalsIgnoreCase(word)
                        ? Optional.of(Optional.empty())
                        : reader.apply(text).flatMap(value -> Optional.of(Optional.of(value))),
                value -> value.map(writer).orElse(word));
    }

    /** Returns the same declaration with another default. */
    public Parameter<T> withDefault(T value) {
        return new Parameter<>(name, parse(format(value)), range, help, reader, writer);
    }

    /** Returns the key in a spec. */
    public String name() {
        return name;
    }

    /** Returns the value that applies when a spec gives none. */
    public T defaultValue() {
        return defaultValue;
    }

    /** Returns the allowed values in words. */
    public String range() {
        return range;
    }

    /** Returns a sentence on what the setting does. */
    public String help() {
        return help;
    }

    /**
     * Reads a value as a spec writes it.
     *
     * @throws InputException if it is not allowed
     */
    public T parse(String text) {
        return reader.apply(text)
                .orElseThrow(() -> new InputException(name + " must be " + range + ", not \"" + text + "\"."));
    }

    /** Writes a value as a spec does. */
    public String format(T value) {
        return writer.apply(value);
    }

    private static String plain(double value) {
        return Double.toString(value).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
    }

    /** Returns the name with its default, such as {@code lags=6}. */
    @Override
    public String toString() {
        return name + "=" + format(defaultValue);
    }
}
