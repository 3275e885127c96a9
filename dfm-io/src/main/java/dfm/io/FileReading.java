package dfm.io;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.format.FileFormat;
import dfm.io.format.TextFormat;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import dfm.io.layout.DataTable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The steps from one file to its panel: a format gives cells, a layout gives tables, and the wanted ones are read. */
final class FileReading {
    private final String file;
    private final List<FoundTable> tables;
    private final ReadOptions options;

    private FileReading(String file, List<FoundTable> tables, ReadOptions options) {
        this.file = file;
        this.tables = tables;
        this.options = options;
    }

    static Dataset read(Path file, ReadOptions options) {
        Notes notes = new Notes();
        return read(Source.open(file, notes), options, notes);
    }

    /** Reads bytes that may also come from an archive. */
    static Dataset read(Source source, ReadOptions options, Notes notes) {
        List<Grid> sheets = FileFormat.sheets(source, options.encoding, options.delimiter, notes);
        if (sheets.size() == 1 && sheets.get(0).delimiter() == TextFormat.TSF && options.delimiter == null) {
            return Tsf.read(sheets.get(0), options, notes);
        }
        List<FoundTable> tables = sheets.stream()
                .flatMap(sheet -> FoundTable.in(sheet, options, sheets.size() == 1).stream())
                .toList();
        if (tables.isEmpty()) {
            throw new InputException(
                    source.name() + " holds no rows of numbers. Give a table with a date column and a column for each"
                            + " series, or say how it is written with --delimiter or --layout.");
        }
        sheets.stream()
                .filter(sheet ->
                        tables.stream().noneMatch(table -> table.sheet().equals(sheet)))
                .forEach(sheet ->
                        notes.decide("skipped: the sheet " + Notes.quote(sheet.sheet()) + ", which has no table"));
        return new FileReading(source.name(), tables, options).read(notes);
    }

    private Dataset read(Notes notes) {
        List<Integer> chosen = options.tables.isEmpty()
                ? List.of(IntStream.range(0, tables.size())
                        .boxed()
                        .min(Comparator.comparingInt(
                                k -> tables.size() == 1 ? 0 : tables.get(k).rank()))
                        .orElseThrow())
                : options.tables.stream().map(this::find).distinct().toList();
        describe(chosen, notes);
        if (chosen.size() == 1) {
            return read(tables.get(chosen.get(0)), notes);
        }
        return Join.of(
                chosen.stream().map(k -> tables.get(k).title()).toList(),
                chosen.stream().map(k -> read(tables.get(k), new Notes())).toList(),
                notes);
    }

    private Dataset read(FoundTable found, Notes notes) {
        found.misfit().ifPresent(misfit -> {
            throw misfit;
        });
        notes.decide("evidence: " + found.finding().evidence());
        Arrays.stream(found.finding().covered()).forEach(notes::use);
        found.finding().tables().stream().flatMapToInt(DataTable::lines).forEach(notes::use);
        Grid sheet = found.sheet();
        Runnable listTheRest = () -> Skipped.list(
                sheet, IntStream.range(0, sheet.rows()).filter(row -> !notes.isUsed(sheet.number(row))), notes);
        List<DataTable> parts = found.parts();
        if (parts.size() == 1) {
            return TableReader.read(parts.get(0), options, notes, listTheRest);
        }
        notes.use(parts.get(0).grid().number(0));
        listTheRest.run();
        return Join.of(
                IntStream.rangeClosed(1, parts.size())
                        .mapToObj(k -> "block " + k)
                        .toList(),
                parts.stream()
                        .map(part -> TableReader.read(part, options, new Notes(), () -> {}))
                        .toList(),
                notes);
    }

    private String title(int table) {
        return (table + 1) + " " + Notes.quote(tables.get(table).title());
    }

    private void describe(List<Integer> chosen, Notes notes) {
        if (tables.size() == 1) {
            if (!tables.get(0).sheet().sheet().isEmpty()) {
                notes.decide("sheet: " + Notes.quote(tables.get(0).sheet().sheet()));
            }
            return;
        }
        chosen.forEach(k -> notes.decide("table: " + title(k) + " (--table)"));
        IntStream.range(0, tables.size())
                .filter(k -> !chosen.contains(k))
                .forEach(k -> notes.decide("other table: " + title(k)));
        if (options.tables.isEmpty()) {
            notes.warn(new Warning(
                    "tables",
                    file + " holds " + tables.size() + " tables, and table " + title(chosen.get(0))
                            + " is read. Pick one with --table; dfm inspect lists them."));
        }
    }

    /** Looks for a whole title, then a sheet's best table, then a number, then words of a title. */
    private int find(String wanted) {
        String words = wanted.toLowerCase(Locale.ROOT);
        List<IntPredicate> rules = List.of(
                k -> tables.get(k).title().equalsIgnoreCase(wanted),
                k -> tables.get(k).sheet().sheet().equalsIgnoreCase(wanted)
                        && tables.get(k).rank() == 0,
                k -> tables.get(k).sheet().sheet().equalsIgnoreCase(wanted),
                k -> wanted.equals(Integer.toString(k + 1)),
                k -> tables.get(k).title().toLowerCase(Locale.ROOT).contains(words));
        return rules.stream()
                .flatMapToInt(rule -> IntStream.range(0, tables.size()).filter(rule))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                                "table",
                                wanted,
                                IntStream.range(0, tables.size())
                                        .mapToObj(this::title)
                                        .toList())
                        .at(file));
    }
}
