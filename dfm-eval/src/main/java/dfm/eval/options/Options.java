package dfm.eval.options;

import dfm.api.InputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Settings as text, by the names of their flags without the dashes. The command line, a study file and run.json all give
 * them in this form, so that one piece of code says what they mean.
 *
 * @param values the texts of each key; {@code true} for a switch that is on
 * @param naming how a message names a key
 */
public record Options(Map<String, List<String>> values, UnaryOperator<String> naming) {
    /** The key of the data files, which have no flag. */
    public static final String DATA = "data";

    public static final UnaryOperator<String> AS_FLAG = key -> "--" + key;

    private static final Set<String> PATHS = Set.of(DATA, "series-file", "vintages", "forecasts");
    private static final String STANDARD_INPUT = "-";
    private static final Map<String, String> SYNONYMS = Map.of("sheet", "table", "estimators", "estimator");

    public Options {
        Map<String, List<String>> merged = new LinkedHashMap<>();
        values.forEach(
                (key, texts) -> merged.computeIfAbsent(SYNONYMS.getOrDefault(key, key), absent -> new ArrayList<>())
                        .addAll(texts));
        values = merged;
    }

    /** Reads what {@link #arguments} wrote. */
    public static Options parse(List<String> arguments) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (String argument : arguments) {
            String[] parts =
                    argument.startsWith("--") ? argument.substring(2).split("=", 2) : new String[] {DATA, argument};
            values.computeIfAbsent(parts[0], key -> new ArrayList<>()).add(parts.length == 1 ? "true" : parts[1]);
        }
        return new Options(values, AS_FLAG);
    }

    /** Returns the options as command-line arguments. Paths start from a run's folder, so that the two can move together. */
    public List<String> arguments(Optional<Path> folder) {
        List<String> arguments = new ArrayList<>();
        withPaths(path -> folder.map(from -> relative(path, from)).orElse(path.toString()))
                .values
                .forEach((key, texts) -> texts.forEach(text -> arguments.add(argument(key, text))));
        return arguments;
    }

    private static String argument(String key, String text) {
        if (key.equals(DATA)) {
            return text.startsWith("--") ? "./" + text : text;
        }
        return "--" + key + (text.equals("true") ? "" : "=" + text);
    }

    private static String relative(Path file, Path folder) {
        Path from = folder.toAbsolutePath().normalize();
        Path to = file.toAbsolutePath().normalize();
        return (Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to)
                .toString()
                .replace(File.separatorChar, '/');
    }

    /** Takes the paths as starting from the folder of the file that holds these options. */
    public Options beside(Path file) {
        return withPaths(path -> file.resolveSibling(path).normalize().toString());
    }

    private Options withPaths(Function<Path, String> change) {
        Map<String, List<String>> changed = new LinkedHashMap<>(values);
        changed.replaceAll((key, texts) -> texts.stream()
                .map(text -> PATHS.contains(key) && !text.equals(STANDARD_INPUT) ? change.apply(path(key, text)) : text)
                .toList());
        return new Options(changed, naming);
    }

    private Path path(String key, String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new InputException(name(key) + " is no path: " + e.getReason() + ".", e);
        }
    }

    /** Returns these options, with those of {@code others} in place of any of the same key. */
    public Options with(Options others) {
        Map<String, List<String>> changed = new LinkedHashMap<>(values);
        changed.putAll(others.values);
        return new Options(changed, naming);
    }

    public Options only(Collection<String> keys) {
        Map<String, List<String>> kept = new LinkedHashMap<>(values);
        kept.keySet().retainAll(keys);
        return new Options(kept, naming);
    }

    /** Returns these options, or refuses a key that is not among the known ones. */
    public Options requireKnown(Collection<String> keys) {
        values.keySet().stream().filter(key -> !keys.contains(key)).findFirst().ifPresent(key -> {
            throw InputException.unknown("key", key, keys);
        });
        return this;
    }

    String name(String key) {
        return naming.apply(key);
    }

    List<String> all(String key) {
        return values.getOrDefault(key, List.of());
    }

    public List<Path> paths(String key) {
        return all(key).stream().map(text -> path(key, text)).toList();
    }

    Optional<String> text(String key) {
        if (all(key).size() > 1) {
            throw new InputException(name(key) + " takes one value, not " + all(key) + ".");
        }
        return all(key).stream().findFirst();
    }

    <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return text(key).map(word -> Words.choice(name(key), word, type));
    }

    public boolean isOn(String key) {
        String word = text(key).orElse("false").toLowerCase(Locale.ROOT);
        if (!word.equals("true") && !word.equals("false")) {
            throw new InputException(name(key) + " is true or false, not \"" + word + "\".");
        }
        return word.equals("true");
    }

    <N extends Number> Optional<N> number(String key, Function<String, N> parser) {
        return text(key).map(text -> number(key, text, parser));
    }

    <N extends Number> N number(String key, String text, Function<String, N> parser) {
        try {
            return parser.apply(text.strip());
        } catch (NumberFormatException e) {
            throw new InputException(name(key) + " cannot take \"" + text + "\" as its number.", e);
        }
    }
}
