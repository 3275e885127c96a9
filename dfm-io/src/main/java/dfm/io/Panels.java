package dfm.io;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import dfm.io.parquet.ParquetOutput;
import dfm.io.text.Csv;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads panels from files as their publishers deliver them, and writes them as CSV or Parquet. */
public final class Panels {
    private Panels() {}

    /**
     * Reads a panel, and applies the transform codes of a FRED file.
     *
     * @throws InputException if the file is missing, damaged or ambiguous
     */
    public static Panel read(Path file) {
        Dataset data = load(List.of(file), ReadOptions.defaults());
        return data.transforms().apply(data.levels());
    }

    /**
     * Reads files and joins them by date. The path {@code -} is standard input.
     *
     * @throws InputException if a file is missing, damaged, ambiguous or too large, or the files do not go together
     */
    public static Dataset load(List<Path> files, ReadOptions options) {
        return load(files, options, (places, parts) -> Join.of(places, parts, new Notes()));
    }

    /** Reads files as {@link #load} does. Beside monthly or slower files, daily and weekly ones are averaged over each month. */
    public static Dataset loadAveraged(List<Path> files, ReadOptions options) {
        return load(files, options, MonthlyMeans::join);
    }

    private static Dataset load(
            List<Path> files, ReadOptions options, BiFunction<List<String>, List<Dataset>, Dataset> join) {
        if (files.isEmpty()) {
            throw new InputException("No data file is given. Give one, or - for standard input.");
        }
        return Source.withinHeap(
                files.stream().map(Path::toString).collect(Collectors.joining(" with ")),
                () -> join.apply(
                        files.stream().map(Path::toString).toList(),
                        files.stream()
                                .map(file -> FileReading.read(file, options))
                                .toList()));
    }

    /**
     * Writes a panel as Parquet, whole or not at all: {@code date}, then the series, with a null for a gap. A period is dated
     * at its first day, and a fiscal one at its last. Times with offsets are written in UTC.
     *
     * @throws InputException if the file cannot be written, or a series is named {@code date}
     */
    public static void writeParquet(Panel panel, Path file) {
        if (panel.series().contains("date")) {
            throw new InputException(file + " cannot have a series named \"date\" beside its dates. Rename it.");
        }
        WholeFile.writeBytes(file, out -> ParquetOutput.write(panel, out), WholeFile::log);
    }

    /**
     * Writes a panel as CSV that reads back exactly: {@code date}, then the series, with an empty cell for a gap.
     *
     * @throws UncheckedIOException if {@code out} fails
     */
    public static void write(Panel panel, Appendable out) {
        try {
            out.append(Csv.line(Stream.concat(
                                    Stream.of("date"), panel.series().stream().map(Csv::text))
                            .toList()))
                    .append('\n');
            StringBuilder line = new StringBuilder();
            for (int row = 0; row < panel.periods(); row++) {
                line.setLength(0);
                line.append(panel.timeline().label(row));
                for (int i = 0; i < panel.seriesCount(); i++) {
                    line.append(',').append(Csv.number(panel.get(row, i)));
                }
                out.append(line.append('\n'));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
