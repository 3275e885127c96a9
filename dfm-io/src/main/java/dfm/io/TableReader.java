package dfm.io;

import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.io.calendar.ClockChanges;
import dfm.io.calendar.DateColumn;
import dfm.io.calendar.Periods;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import dfm.io.layout.Headings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns the cells of a table into series on a calendar. A wide table is a long one without keys. */
final class TableReader {
    private final Grid grid;
    private final ReadOptions options;
    private final Notes notes;
    private final Header header;
    private final List<Integer> columns = new ArrayList<>();

    private TableReader(DataTable table, ReadOptions options, Notes notes) {
        this.grid = table.grid();
        this.options = options;
        this.notes = notes;
        this.header = new Header(table, notes);
        Arrays.stream(header.columns()).forEach(columns::add);
    }

    /** Reads a table. {@code finish} runs before the notes are closed. */
    static Dataset read(DataTable table, ReadOptions options, Notes notes, Runnable finish) {
        return new TableReader(table, options, notes).read(table, finish);
    }

    private Dataset read(DataTable whole, Runnable finish) {
        header.checkWidths();
        Arrays.stream(whole.stray()).forEach(row -> checkStray(whole, row));
        TableDates dates = whole.dated() ? TableDates.of(whole, header, columns, options, notes) : numbered(whole);
        DataTable table = dates.table();
        Roles roles = new Roles(table, header, columns, dates.periods(), options, notes);
        if (roles.values().length == 0) {
            throw new InputException(
                    grid.name() + " has no column of numbers beside its dates. Check --date-column and --key.");
        }
        KeyGroups groups = roles.groups();
        Limits.requireCells(
                grid.name(),
                (long) groups.count()
                        * roles.values().length
                        * dates.periods().timeline().size());
        Periods periods = ClockChanges.unfold(dates.periods(), groups.numbers(), notes);
        requireEachPeriodOnce(groups, periods);
        periods.describe(grid.name(), notes);
        List<Series> all = series(groups, periods, roles);
        if (!roles.keys().isEmpty()) {
            warnOfNearTwins(all);
        }
        Timeline timeline = options.cadence == null
                ? QuarterlyInMonths.move(grid.name(), periods.timeline(), all, notes)
                : periods.timeline();
        finish.run();
        return Series.collect(grid.name(), timeline, all, options, notes);
    }

    /** A note is passed over. A row of numbers is passed over only below the data and under a label such as "Total". */
    private void checkStray(DataTable table, int row) {
        boolean below = row > table.rows()[table.rows().length - 1];
        String label = grid.cell(row, Math.max(0, table.dateColumn()));
        boolean numeric = columns.stream().anyMatch(column -> NumberText.isNumber(grid.cell(row, column)));
        boolean wide = 2 * grid.filled(row).count() > columns.size() + 1;
        if (table.dated() && numeric && (!below || (wide && label.matches("(?s)|\\d.*|\\S*\\d\\d\\S*")))) {
            throw DateColumn.notADate(grid.place(row), label);
        } else if (!table.dated()
                && (numeric || wide)
                && !below
                && !grid.text(row).equals(grid.text(Math.max(0, table.rows()[0] - 1)))) {
            int column = columns.stream()
                    .filter(k -> !NumberText.isValue(grid.cell(row, k)) && !NumberText.isGap(grid.cell(row, k)))
                    .findFirst()
                    .orElse(0);
            throw new InputException(grid.place(row, column, header.name(column)) + ": "
                    + Notes.quote(grid.cell(row, column)) + " is not a number. Correct it, or write NA for a gap.");
        } else if (numeric) {
            notes.warn(table.leftOut(row));
        }
    }

    private TableDates numbered(DataTable table) {
        int[] rows = table.rows();
        if (options.dateColumn == null && table.dateColumn() < 0 && !columns.isEmpty()) {
            int first = columns.get(0);
            boolean text = table.cells(first).noneMatch(NumberText::isValue)
                    && table.cells(first).anyMatch(cell -> !NumberText.isGap(cell) && !options.missing.contains(cell));
            if (text || Headings.DATE.matches(header.name(first))) {
                throw TableDates.undated(table, first, text);
            }
        }
        notes.decide("dates: none, so the rows are numbered (--date-column)");
        long start = table.dateColumn() < 0 ? 1 : Long.parseLong(grid.cell(rows[0], table.dateColumn()));
        return new TableDates(table, Periods.numbered(start, rows.length));
    }

    private List<Series> series(KeyGroups groups, Periods periods, Roles roles) {
        int[] rows = groups.table().rows();
        int[] values = roles.values();
        Numbers numbers = Numbers.of(groups.table(), values, options, notes);
        List<Series> all = new ArrayList<>();
        ScatteredWrites writes = new ScatteredWrites();
        for (int k = 0; k < rows.length; k++) {
            int row = rows[k];
            for (int j = 0; j < values.length; j++) {
                int index = groups.numbers()[k] * values.length + j;
                if (index == all.size()) {
                    all.add(emptySeries(
                            row,
                            values[j],
                            roles.keys(),
                            values.length > 1,
                            periods.timeline().size()));
                }
                String cell = grid.cell(row, values[j]);
                double value = numbers.read(cell);
                if (value == Numbers.TEXT) {
                    throw numbers.complaint(grid.place(row, values[j], header.name(values[j])), cell);
                }
                writes.add(all.get(index).values(), periods.rows()[k], value);
            }
        }
        writes.flush();
        all.forEach(series -> numbers.warnOfMarks(series.name(), series.values()));
        numbers.report(grid.name());
        return all;
    }

    private Series emptySeries(int row, int column, List<Integer> keys, boolean severalFields, int size) {
        List<String> parts = new ArrayList<>(keys.isEmpty() || severalFields ? header.parts(column) : List.of());
        keys.forEach(key -> parts.add(NameRows.clean(KeyGroups.normal(grid.cell(row, key)))));
        return new Series(
                parts, keys.isEmpty() ? grid.column(column) : grid.line(row), Series.gaps(size), header.code(column));
    }

    private void warnOfNearTwins(List<Series> all) {
        Map<String, String> seen = new HashMap<>();
        for (Series series : all) {
            String twin = seen.putIfAbsent(
                    series.name().toLowerCase(Locale.ROOT).replaceAll("[\\s\\p{Z}]", ""), series.name());
            if (twin != null) {
                notes.warn(new Warning(
                        "similar-keys",
                        grid.name() + " has the keys " + Notes.quote(twin) + " and " + Notes.quote(series.name())
                                + ", which differ only in case or spacing, and are read as two series."));
                return;
            }
        }
    }

    private void requireEachPeriodOnce(KeyGroups groups, Periods periods) {
        int again = groups.firstRepeat(periods);
        if (again >= 0) {
            int[] rows = groups.table().rows();
            int period = periods.rows()[again];
            int first = IntStream.range(0, again)
                    .filter(k -> groups.numbers()[k] == groups.numbers()[again] && periods.rows()[k] == period)
                    .findFirst()
                    .orElseThrow();
            throw new InputException(grid.place(rows[again]) + ": the date "
                    + periods.timeline().label(period) + " is repeated from " + grid.line(rows[first])
                    + ". Give each period once, or name the columns that tell series apart with --key.");
        }
    }
}
