package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.grid.Delimited;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import dfm.io.grid.Workbooks;
import java.io.IOException;
import java.io.UncheckedIOException;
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
        if (source.startsWith('P', 'K', 3, 4)) {
            notes.decide("format: .xlsx workbook");
            return read(Workbooks.xlsx(source), source.name(), options, notes);
        } else if (source.startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
            notes.decide("format: .xls workbook");
            return read(Workbooks.xls(source), source.name(), options, notes);
        }
        Charset charset = source.charset(options.encoding, notes);
        try {
            if (Tsf.matches(source, charset)) {
                return Tsf.read(source, charset, options, notes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<Grid> cells = List.of(Delimited.read(source, charset, options.delimiter, notes));
        return read(cells, cells.get(0).name(), options, notes);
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
        if (tables.size() == 1 && !tables.get(0).grid().sheet().isEmpty()) {
            notes.decide("sheet: " + Notes.quote(tables.get(0).grid().sheet()));
        } else if (tables.size() > 1) {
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
                k -> tables.get(k).grid().sheet().equalsIgnoreCase(wanted),
                k -> wanted.equals(Integer.toString(k + 1)),
                k -> tables.get(k).title().toLowerCase(Locale.ROOT).contains(words));
        return rules.stream()
                .flatMapToInt(rule -> IntStream.range(0, tables.size()).filter(rule))
                .findFirst()
                .orElse(-1);
    }
}
