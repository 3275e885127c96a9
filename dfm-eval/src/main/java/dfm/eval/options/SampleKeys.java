package dfm.eval.options;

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
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The options that choose and transform a sample. */
public final class SampleKeys {
    /** The keys that give a backtest its data, those of the reader included. */
    public static final List<String> KEYS = Stream.concat(
                    Stream.of(Options.DATA, "from", "to", "series", "series-file", "complete", "transform", "levels"),
                    ReadingKeys.KEYS.stream())
            .toList();

    private static final String AUTO = "auto";

    private SampleKeys() {}

    /** Sets up a builder that starts from the panel {@code all}. */
    public static Sample.Builder configure(Sample.Builder builder, Panel all, Options given) {
        List<String> names = new ArrayList<>();
        given.all("series")
                .forEach(argument -> names.addAll(
                        all.series().contains(argument) ? List.of(argument) : Words.items(List.of(argument))));
        given.paths("series-file").forEach(file -> names.addAll(listed(file, all)));
        given.text("from").ifPresent(builder::from);
        given.text("to").ifPresent(builder::to);
        if (given.isOn("complete")) {
            builder.complete();
        }
        if (isAuto(given)) {
            builder.chooseTransforms();
        }
        transform(given).map(Transforms::all).ifPresent(builder::transforms);
        return builder.series(names);
    }

    public static boolean isAuto(Options given) {
        return given.text("transform").filter(AUTO::equalsIgnoreCase).isPresent();
    }

    /** Returns the transform that is stated for all series. */
    public static Optional<Transform> transform(Options given) {
        List<String> words = Stream.concat(Arrays.stream(Transform.values()).map(Transform::toString), Stream.of(AUTO))
                .toList();
        given.text("transform")
                .filter(word -> !words.contains(word.toLowerCase(Locale.ROOT)))
                .ifPresent(word -> {
                    throw InputException.unknown("transform", word, words);
                });
        return isAuto(given) ? Optional.empty() : given.choice("transform", Transform.class);
    }

    /** Takes the column that names the most series, without its header, or the cells of a single row. */
    private static List<String> listed(Path file, Panel all) {
        List<List<String>> rows = Csv.rows(file);
        Set<String> known = new HashSet<>(all.series());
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
                throw InputException.unknown("series", name, all.series()).at(file.toString());
            }
        }
        return listed;
    }
}
