package dfm.io;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.io.grid.Notes;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A table with a row for each period and a column for each vintage, as the Philadelphia Fed and ALFRED publish. */
final class VintageColumns {
    private record Column(int index, String heading, LocalDate date) {}

    private VintageColumns() {}

    /** Returns a source for each series that the headings name, or none unless at least half of them hold dates. */
    static List<VintageSource> read(String file, Dataset table) {
        Panel panel = table.levels();
        List<Optional<VintageLabel>> labels =
                panel.series().stream().map(VintageLabel::of).toList();
        if (2 * labels.stream().filter(Optional::isPresent).count() < labels.size()) {
            return List.of();
        }
        Map<String, List<Column>> bySeries = new LinkedHashMap<>();
        for (int i = 0; i < labels.size(); i++) {
            String heading = panel.series().get(i);
            VintageLabel label = labels.get(i)
                    .orElseThrow(() -> new InputException(file + ": the column " + Notes.quote(heading)
                            + " has no readable date of publication. Write it as " + VintageLabel.FORMS
                            + ", or remove the column."));
            if (panel.gaps(i) < panel.periods()) {
                bySeries.computeIfAbsent(
                                label.prefix().isEmpty() ? VintageLabel.stem(file) : label.prefix(),
                                name -> new ArrayList<>())
                        .add(new Column(i, heading, label.date()));
            }
        }
        return bySeries.entrySet().stream()
                .map(series -> source(file, table, series.getKey(), series.getValue()))
                .toList();
    }

    private static VintageSource source(String file, Dataset table, String series, List<Column> unordered) {
        List<Column> columns =
                unordered.stream().sorted(Comparator.comparing(Column::date)).toList();
        boolean changesOnly = holdsChangesOnly(table.levels(), columns);
        Notes notes = new Notes();
        table.warnings().forEach(notes::warn);
        if (changesOnly) {
            notes.warn(
                    new Warning(
                            "vintages",
                            file
                                    + " seems to hold new and revised values only, so an empty cell takes the value of the vintage before."));
        }
        return new VintageSource(IntStream.range(0, columns.size())
                .mapToObj(k -> new VintageSource.Entry(
                        file + ", column " + Notes.quote(columns.get(k).heading),
                        columns.get(k).date,
                        () -> new Dataset(
                                latest(table.levels(), series, columns.subList(changesOnly ? 0 : k, k + 1)),
                                Map.of(),
                                notes)))
                .toList());
    }

    /** Whole vintages grow. ALFRED also offers a form in which most of them hold a few values, after a whole first one. */
    private static boolean holdsChangesOnly(Panel table, List<Column> columns) {
        ToIntFunction<Column> values = column -> table.periods() - table.gaps(column.index);
        int first = values.applyAsInt(columns.get(0));
        return 2
                        * columns.stream()
                                .filter(column -> 2 * values.applyAsInt(column) < first)
                                .count()
                >= columns.size();
    }

    /** Returns each period's value in the last of some columns that has one, up to the last such period. */
    private static Panel latest(Panel table, String series, List<Column> columns) {
        double[] values = Series.gaps(table.periods());
        int end = 0;
        for (Column column : columns) {
            for (int row = 0; row < values.length; row++) {
                if (!Double.isNaN(table.get(row, column.index))) {
                    values[row] = table.get(row, column.index);
                    end = Math.max(end, row + 1);
                }
            }
        }
        return Panel.of(table.timeline().slice(0, end), List.of(series), (row, i) -> values[row]);
    }
}
