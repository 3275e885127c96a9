package dfm.io;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import dfm.io.layout.GridSample;
import dfm.io.layout.Headings;
import dfm.io.layout.ValidityDates;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A long table whose rows say from when, and perhaps until when, each value held. */
final class VintageRows {
    private final ValidityDates.Columns columns;
    private final Grid grid;
    private final List<Integer> keys;
    private final ReadOptions options;

    /** The first and last day on which each row held, counted from 1970. A row that is no data always holds. */
    private final long[] first;

    private final long[] last;

    private VintageRows(ValidityDates.Columns columns, Grid grid, ReadOptions given) {
        this.columns = columns;
        this.grid = grid;
        this.keys = keys(given.keys);
        this.options = given.keys(
                keys.stream().map(key -> grid.cell(columns.header(), key)).toList());
        this.first = new long[grid.rows()];
        this.last = new long[grid.rows()];
        Arrays.fill(first, Long.MIN_VALUE);
        Arrays.fill(last, Long.MAX_VALUE);
    }

    /**
     * Returns the vintages of a sheet, if it is such a table.
     *
     * @param fallback the name of a series that the table calls just "value"
     */
    static Optional<VintageSource> read(Grid sheet, String fallback, ReadOptions options) {
        return ValidityDates.Columns.in(new GridSample(sheet))
                .map(columns -> new VintageRows(columns, sheet, options).source(fallback));
    }

    private VintageSource source(String fallback) {
        Map<Integer, LocalDateTime> starts = columns.times(columns.from());
        columns.times(columns.until())
                .forEach((row, end) -> last[row] = end.toLocalDate().toEpochDay());
        Map<String, LocalDate> days = new HashMap<>();
        Map<List<String>, List<Integer>> byObservation = new HashMap<>();
        for (int row = columns.header() + 1; row < grid.rows(); row++) {
            String cell = grid.cell(row, columns.from());
            LocalDateTime start = starts.get(row);
            if (start != null) {
                first[row] = days.computeIfAbsent(cell, text -> VintageLabel.of(text)
                                .map(VintageLabel::date)
                                .orElse(start.toLocalDate()))
                        .toEpochDay();
                List<String> observation = new ArrayList<>(cells(row, keys));
                observation.add(grid.cell(row, columns.date()));
                byObservation
                        .computeIfAbsent(observation, absent -> new ArrayList<>())
                        .add(row);
            } else if (grid.filled(row).count() > 1) {
                throw new InputException(grid.place(row) + ": " + Notes.quote(cell)
                        + " is no readable date of publication. Write it as 2016-12-16.");
            }
        }
        byObservation.values().forEach(this::endWhenReplaced);
        return new VintageSource(days.values().stream()
                .distinct()
                .map(day -> new VintageSource.Entry(grid.name(), day, () -> named(asOf(day), fallback)))
                .toList());
    }

    /** Ends each value of one observation on the day before the next was published. */
    private void endWhenReplaced(List<Integer> rows) {
        rows.sort(Comparator.comparingLong(row -> first[row]));
        for (int k = 1; k < rows.size(); k++) {
            int older = rows.get(k - 1);
            int newer = rows.get(k);
            if (first[older] == first[newer]) {
                throw new InputException(grid.place(newer) + " and " + grid.line(older)
                        + " give one period two values in the vintage of " + LocalDate.ofEpochDay(first[newer])
                        + ". Remove one, or name the columns that tell series apart with --key.");
            }
            last[older] = Math.min(last[older], first[newer] - 1);
        }
    }

    private Dataset asOf(LocalDate day) {
        long today = day.toEpochDay();
        BitSet notValid = new BitSet();
        IntStream.range(0, first.length)
                .filter(row -> first[row] > today || last[row] < today)
                .forEach(notValid::set);
        List<DataTable> tables = columns.without(notValid);
        if (tables.isEmpty()) {
            throw new InputException(
                    grid.name() + " has no dated value that held on " + day + ". Check its dates of validity.");
        }
        return TableReader.read(tables.get(0), options, new Notes(), () -> {});
    }

    private static Dataset named(Dataset data, String fallback) {
        Panel panel = data.levels();
        if (panel.seriesCount() > 1 || !panel.series().get(0).matches("(?i)(obs[_ ]?)?value")) {
            return data;
        }
        Notes notes = new Notes();
        data.warnings().forEach(notes::warn);
        return new Dataset(Panel.of(panel.timeline(), List.of(fallback), panel::get), Map.of(), notes);
    }

    /** Finds the columns that name the series in the whole table, so that a series has one name in all vintages. */
    private List<Integer> keys(List<String> stated) {
        List<String> headings = grid.cells(columns.header());
        if (!stated.isEmpty()) {
            return stated.stream()
                    .map(key -> IntStream.range(0, headings.size())
                            .filter(column -> headings.get(column).equalsIgnoreCase(key))
                            .findFirst()
                            .orElseThrow(() ->
                                    InputException.unknown("key", key, headings).at(grid.name())))
                    .toList();
        }
        // A row of units may stand between the header and the first value.
        int firstRow = columns.times(columns.from()).keySet().stream()
                .min(Integer::compare)
                .orElse(columns.header());
        List<Integer> candidates = IntStream.range(0, headings.size())
                .filter(column -> column != columns.date()
                        && columns.isKey(column)
                        && !grid.cell(firstRow, column).isEmpty()
                        && !NumberText.isGap(grid.cell(firstRow, column)))
                .boxed()
                .toList();
        List<Integer> chosen = new ArrayList<>();
        long groups = 1;
        for (int column : candidates) {
            List<Integer> more =
                    Stream.concat(chosen.stream(), Stream.of(column)).toList();
            long split = IntStream.range(columns.header() + 1, grid.rows())
                    .filter(row -> grid.filled(row).count() > 1)
                    .mapToObj(row -> cells(row, more))
                    .distinct()
                    .count();
            if (split > groups) {
                chosen.add(column);
                groups = split;
            }
        }
        return chosen.isEmpty()
                ? candidates.stream()
                        .filter(column -> Headings.IDENTIFIER.matches(headings.get(column)))
                        .limit(1)
                        .toList()
                : chosen;
    }

    private List<String> cells(int row, List<Integer> some) {
        return some.stream().map(column -> grid.cell(row, column)).toList();
    }
}
