package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.grid.Delimited;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its content, and reads the table that the user wants. */
final class Formats {
    private Formats() {}

    static Dataset read(Path file, ReadOptions options) {
        Notes notes = new Notes();
        Source source = Source.read(file, notes);
        Charset charset = source.charset(options.encoding, notes);
        return read(List.of(Delimited.read(source, charset, options.delimiter, notes)), source.name(), options, notes);
    }

    private static Dataset read(List<Grid> sheets, String file, ReadOptions options, Notes notes) {
        List<Table> tables = sheets.stream()
                .flatMap(sheet -> Layouts.tables(sheet, options).stream())
                .toList();
        if (tables.isEmpty()) {
            throw new InputException(
                    file + " holds no rows of numbers. Give a table with a date column and a column for each"
                            + " series, or say how it is written with --delimiter or --layout.");
        }
        return TableReader.read(pick(tables, file, options.table, notes), options, notes);
    }

    private static Table pick(List<Table> tables, String file, @Nullable String wanted, Notes notes) {
        List<String> titles = IntStream.range(0, tables.size())
                .mapToObj(k -> (k + 1) + " " + Notes.quote(tables.get(k).title()))
                .toList();
        int chosen = wanted == null ? 0 : find(tables, wanted);
        if (chosen < 0) {
            throw InputException.unknown("table", Objects.requireNonNull(wanted), titles)
                    .at(file);
        }
        if (tables.size() > 1) {
            notes.decide("table: " + titles.get(chosen) + " (--table)");
            titles.stream()
                    .filter(title -> !title.equals(titles.get(chosen)))
                    .limit(50)
                    .forEach(title -> notes.decide("other table: " + title));
            if (wanted == null) {
                notes.warn(new Warning(
                        "tables",
                        file + " holds " + tables.size() + " tables, and table " + titles.get(0)
                                + " is read. Pick one with --table; dfm inspect lists them."));
            }
        }
        return tables.get(chosen);
    }

    /** Looks for a whole title, then a number, then words of a title. */
    private static int find(List<Table> tables, String wanted) {
        String words = wanted.toLowerCase(Locale.ROOT);
        List<IntPredicate> rules = List.of(
                k -> tables.get(k).title().equalsIgnoreCase(wanted),
                k -> wanted.equals(Integer.toString(k + 1)),
                k -> tables.get(k).title().toLowerCase(Locale.ROOT).contains(words));
        return rules.stream()
                .flatMapToInt(rule -> IntStream.range(0, tables.size()).filter(rule))
                .findFirst()
                .orElse(-1);
    }
}
