package dfm.eval.options;

import dfm.api.Growth;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.Sample;
import dfm.io.text.Csv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The options that choose and transform a sample. */
public final class SampleKeys {
    /** The keys that give a backtest its data, those of the reader included. */
    public static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            Options.DATA,
                            "from",
                            "to",
                            "series",
                            "series-file",
                            "complete",
                            "transform",
                            "levels",
                            "known",
                            "vintages",
                            "forecasts"),
                    ReadingKeys.KEYS.stream())
            .toList();

    private static final String AUTO = "auto";

    private static final List<String> GROWTH =
            Arrays.stream(Growth.values()).map(Growth::toString).toList();

    private SampleKeys() {}

    /** Sets up a builder that starts from the panel {@code all}. */
    public static Sample.Builder configure(Sample.Builder builder, Panel all, Options given) {
        return settings(all.series(), given).apply(builder);
    }

    /** Returns what sets up a builder, whose data holds some or all of the series {@code all}. */
    public static UnaryOperator<Sample.Builder> settings(List<String> all, Options given) {
        List<String> names = new ArrayList<>(names("series", all, given));
        given.paths("series-file").forEach(file -> names.addAll(listed(file, all)));
        List<String> known = names("known", all, given);
        return builder -> {
            given.text("from").ifPresent(builder::from);
            given.text("to").ifPresent(builder::to);
            if (given.isOn("complete")) {
                builder.complete();
            }
            if (isAuto(given)) {
                builder.chooseTransforms();
            }
            transform(given).map(Transforms::all).ifPresent(builder::transforms);
            ownTransforms(given).forEach((name, word) -> {
                if (GROWTH.contains(word)) {
                    builder.transform(name, Words.choice(given.name("transform"), word, Growth.class));
                } else {
                    builder.transform(name, Words.choice(given.name("transform"), word, Transform.class));
                }
            });
            return builder.series(names).known(known);
        };
    }

    /** Returns the series that a key lists. An argument that is a series' whole name may hold commas. */
    public static List<String> names(String key, List<String> all, Options given) {
        return given.all(key).stream()
                .flatMap(argument ->
                        all.contains(argument) ? Stream.of(argument) : Words.items(List.of(argument)).stream())
                .toList();
    }

    /** Returns the word for each series that is given a transform of its own, as in {@code GDP=annualized}. */
    public static Map<String, String> ownTransforms(Options given) {
        List<String> words = Stream.concat(Arrays.stream(Transform.values()).map(Transform::toString), GROWTH.stream())
                .toList();
        Map<String, String> own = new LinkedHashMap<>();
        for (String item : Words.items(given.all("transform"))) {
            int split = item.lastIndexOf('=');
            String word = item.substring(split + 1).strip().toLowerCase(Locale.ROOT);
            if (split >= 0 && !words.contains(word)) {
                throw InputException.unknown("transform", word, words);
            } else if (split >= 0 && own.put(item.substring(0, split).strip(), word) != null) {
                throw new InputException(given.name("transform") + " names \""
                        + item.substring(0, split).strip() + "\" twice. Give it once.");
            }
        }
        return own;
    }

    /** Returns the word for all other series. */
    private static Optional<String> forAll(Options given) {
        List<String> words = Words.items(given.all("transform")).stream()
                .filter(item -> !item.contains("="))
                .toList();
        if (words.size() > 1) {
            throw new InputException(given.name("transform") + " takes one word for all series, not " + words
                    + ". Name a series as in GDP=logdiff.");
        }
        return words.stream().findFirst();
    }

    public static boolean isAuto(Options given) {
        return forAll(given).filter(AUTO::equalsIgnoreCase).isPresent();
    }

    /** Returns the transform that is stated for all series. */
    public static Optional<Transform> transform(Options given) {
        List<String> words = Stream.concat(Arrays.stream(Transform.values()).map(Transform::toString), Stream.of(AUTO))
                .toList();
        forAll(given)
                .filter(word -> !words.contains(word.toLowerCase(Locale.ROOT)))
                .ifPresent(word -> {
                    throw GROWTH.contains(word)
                            ? new InputException("A growth rate is given for each series, as in GDP=" + word + ".")
                            : InputException.unknown("transform", word, words);
                });
        return isAuto(given)
                ? Optional.empty()
                : forAll(given).map(word -> Words.choice(given.name("transform"), word, Transform.class));
    }

    /** Takes the column that names the most series, without its header, or the cells of a single row. */
    private static List<String> listed(Path file, List<String> all) {
        List<List<String>> rows = Csv.rows(file);
        Set<String> known = new HashSet<>(all);
        List<String> names = rows.size() == 1
                ? rows.get(0)
                : IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                        .mapToObj(column ->
                                rows.stream().map(row -> row.get(column)).toList())
                        .max(Comparator.comparingLong(column ->
                                column.stream().filter(known::contains).count()))
                        .map(column -> column.subList(known.contains(column.get(0)) ? 0 : 1, column.size()))
                        .orElse(List.of());
        List<String> listed = names.stream().filter(name -> !name.isEmpty()).toList();
        if (listed.isEmpty()) {
            throw new InputException(file + " names no series. Give one name in each row.");
        }
        for (String name : listed) {
            if (!known.contains(name)) {
                throw InputException.unknown("series", name, all).at(file.toString());
            }
        }
        return listed;
    }
}
