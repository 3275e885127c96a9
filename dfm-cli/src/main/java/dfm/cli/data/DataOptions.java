package dfm.cli.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.cli.shell.Words;
import dfm.core.data.TransformChoice;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.text.Csv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data files of a command, and the options that choose and transform its sample. */
public final class DataOptions {
    @CommandLine.Parameters(
            paramLabel = "DATA",
            arity = "0..*",
            description =
                    "CSV, TSV, .xlsx, .xls or .tsf, gzipped or not; - for standard input. Several files are joined by date.")
    public List<Path> files = new ArrayList<>();

    @Option(names = "--from", paramLabel = "DATE", description = "The first period, after the transform.")
    @Nullable
    public String from;

    @Option(names = "--to", paramLabel = "DATE", description = "The last period.")
    @Nullable
    public String to;

    @Option(names = "--series", paramLabel = "A,B", description = "The series to keep.")
    public List<String> series = new ArrayList<>();

    @Option(names = "--series-file", paramLabel = "CSV", description = "A file that names the series to keep.")
    @Nullable
    public Path seriesFile;

    @Option(names = "--complete", description = "Drop the series that have gaps in the sample.")
    public boolean complete;

    @Option(
            names = "--transform",
            paramLabel = "WORD",
            description = "none, diff, log, logdiff or auto. Default: a FRED file's codes, else none.")
    @Nullable
    public String transform;

    @Option(names = "--levels", description = "Forecast and score in the file's own units.")
    public boolean inLevels;

    @Mixin
    FileOptions reading;

    /** Tells whether a data file is given. */
    public boolean isGiven() {
        return !files.isEmpty();
    }

    /** Refuses an output file that is one of the data files. */
    public void refuseToOverwrite(Path output) {
        for (Path file : files) {
            try {
                if (Files.exists(file) && Files.exists(output) && Files.isSameFile(file, output)) {
                    throw new InputException(output + " is the data file. Give the output another name.");
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Reads the files and prepares the sample. */
    public Data load(Consumer<Warning> warnings) {
        return load(warnings, Panel::periods);
    }

    /**
     * Reads the files and prepares the sample, for a backtest.
     *
     * @param rowsSeen given the sample in levels, the number of its first rows that {@code --transform auto} may see
     */
    public Data load(Consumer<Warning> warnings, ToIntFunction<Panel> rowsSeen) {
        Dataset source = read(warnings);
        Sample sample = sample(source.levels());
        if (!isAuto()) {
            return sample.prepare(source, stated(source.transforms()));
        }
        Panel levels = sample.levels();
        Panel seen = levels.slice(0, Math.max(0, Math.min(levels.periods(), rowsSeen.applyAsInt(levels))));
        Transforms chosen = TransformChoice.choose(seen);
        Data data = sample.withoutNonpositive(chosen, warnings).prepare(source, chosen);
        warnings.accept(new Warning(
                "transform",
                "--transform auto looked at " + seen.timeline() + ", and chose " + data.transformsInWords() + "."));
        return data;
    }

    /** Reads the files and gives their series the transforms that a saved model was fitted with. */
    public Data loadAs(Map<String, Transform> fitted, Consumer<Warning> warnings) {
        Dataset source = read(warnings);
        fitted.forEach((name, used) -> {
            if (transform != null && !isAuto() && stated(source.transforms()).of(name) != used) {
                throw new InputException("The model was fitted to \"" + name + "\" with the transform " + used
                        + ". Leave out --transform, or fit it again.");
            }
        });
        return sample(source.levels()).prepare(source, Transforms.byName(fitted));
    }

    /** Prepares the sample of other levels than those of the data files, such as an older vintage. */
    public Data prepare(Dataset source, Panel levels, Transforms transforms) {
        return sample(levels).prepare(source, transforms);
    }

    private Dataset read(Consumer<Warning> warnings) {
        return read(files, warnings);
    }

    /** Reads files with the options for reading the data. */
    public Dataset read(List<Path> paths, Consumer<Warning> warnings) {
        Dataset source = Panels.load(paths, reading.options());
        source.warnings().forEach(warnings);
        return source;
    }

    public boolean isAuto() {
        return "auto".equalsIgnoreCase(transform);
    }

    private Transforms stated(Transforms ofFile) {
        if (transform == null) {
            return ofFile;
        }
        List<String> words = Stream.concat(
                        Arrays.stream(Transform.values()).map(Transform::toString), Stream.of("auto"))
                .toList();
        if (!words.contains(transform.toLowerCase(Locale.ROOT))) {
            throw InputException.unknown("transform", transform, words);
        }
        return Transforms.all(Words.choice("--transform", transform, Transform.class));
    }

    private Sample sample(Panel all) {
        List<String> names = new ArrayList<>();
        series.forEach(argument ->
                names.addAll(all.series().contains(argument) ? List.of(argument) : Words.items(List.of(argument))));
        if (seriesFile != null) {
            names.addAll(listed(seriesFile, all));
        }
        Timeline timeline = all.timeline();
        int start = from == null ? 0 : timeline.rowsBefore(from);
        int end = to == null ? timeline.size() : timeline.rowsThrough(to);
        if (start >= end) {
            throw new InputException("--from and --to leave no period. The data runs from " + timeline + ".");
        }
        return new Sample(
                (names.isEmpty() ? all : all.select(names.stream().distinct().toList())).slice(0, end),
                start,
                complete);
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
