package dfm.io;

import dfm.api.InputException;
import dfm.io.calendar.DateColumn;
import dfm.io.calendar.MixedPeriods;
import dfm.io.calendar.Periods;
import dfm.io.cell.DateText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import java.time.DateTimeException;
import java.time.Year;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The calendar of a dated table.
 *
 * @param table the table, with only the rows of the frequency that is read
 * @param periods the period of each of those rows
 */
record TableDates(DataTable table, Periods periods) {
    private static final Pattern FINER =
            Pattern.compile("month|mon|monat|quarter|qtr|period|week|wk|doy|day|dy|dd|tag|time|uhrzeit|minute|min");
    private static final Pattern HOUR =
            Pattern.compile("(.*[ _.])?(hour|hr|he|hh|hora|stunde|heure|ora)([ _.]?(end|begin|start).*)?");

    /** Reads the dates, and takes the columns that complete them out of {@code columns}. */
    static TableDates of(DataTable whole, Header header, List<Integer> columns, ReadOptions options, Notes notes) {
        Grid grid = whole.grid();
        notes.decide("dates: " + grid.column(whole.dateColumn()) + ", such as "
                + Notes.quote(grid.cell(whole.rows()[0], whole.dateColumn())) + " (--date-column)");
        DistinctCells written = completed(whole, header, columns, notes);
        Set<String> all = new HashSet<>(written.texts());
        DistinctCells cells = written.map(cell -> MixedPeriods.plain(cell, all));
        Predicate<String> wanted = MixedPeriods.choose(cells.counts(), options.cadence, grid.name(), notes);
        if (cells.texts().stream().allMatch(wanted)) {
            return new TableDates(whole, periods(whole, cells, options, notes));
        }
        int[] kept = IntStream.range(0, whole.rows().length)
                .filter(k -> wanted.test(cells.get(k)))
                .toArray();
        DataTable table =
                whole.withRows(Arrays.stream(kept).map(k -> whole.rows()[k]).toArray());
        return new TableDates(
                table, periods(table, DistinctCells.of(kept.length, k -> cells.get(kept[k])), options, notes));
    }

    /** Reads each different cell once, since a long table repeats them for every series. */
    private static Periods periods(DataTable table, DistinctCells written, ReadOptions options, Notes notes) {
        int[] rows = table.rows();
        DistinctCells cells = written.map(cell -> cell.endsWith("-M13") ? cell.substring(0, 4) : cell);
        Periods distinct = new DateColumn(cells.texts(), k -> table.grid().place(rows[cells.firstRow(k)]), notes)
                .periods(options.dayFirst(), options.cadence);
        int[] order = distinct.rows();
        if (cells.texts().size() == rows.length
                && IntStream.range(1, order.length).anyMatch(k -> order[k] < order[k - 1])) {
            notes.decide("order: the rows are sorted, oldest first");
        }
        return new Periods(
                distinct.timeline(),
                Arrays.stream(cells.codes()).map(k -> order[k]).toArray());
    }

    /** Where dates repeat, the next columns may complete them: a month, a week, a day, an hour or a time. */
    private static DistinctCells completed(DataTable table, Header header, List<Integer> columns, Notes notes) {
        int count = table.rows().length;
        DistinctCells cells = DistinctCells.of(count, k -> table.cell(k, table.dateColumn()));
        Stream<Integer> following =
                columns.stream().filter(column -> column > table.dateColumn()).limit(5);
        Stream<Integer> hourColumns = columns.stream()
                .filter(column -> HOUR.matcher(header.name(column).toLowerCase(Locale.ROOT))
                        .matches());
        for (int next : Stream.concat(following.takeWhile(column -> isFiner(header.name(column))), hourColumns)
                .distinct()
                .toList()) {
            String name = header.name(next).toLowerCase(Locale.ROOT);
            boolean hours = HOUR.matcher(name).matches()
                    && DateText.isWritten(writtenDay(cells.get(0)))
                    && !cells.get(0).contains(":");
            if (!(hours || FINER.matcher(name).matches()) || cells.texts().size() == count) {
                break;
            }
            DistinctCells starts = hours ? cells.map(TableDates::writtenDay) : cells;
            List<String> ends = hours
                    ? HoursOfDay.times(
                            IntStream.range(0, count).mapToObj(starts::get).toList(),
                            table.cells(next).toList(),
                            name,
                            notes)
                    : table.cells(next).toList();
            cells = DistinctCells.of(count, k -> joined(starts.get(k), ends.get(k), name));
            if (name.startsWith("min") && !starts.get(0).endsWith(":00")) {
                return starts;
            }
            notes.decide("dates: completed by " + Notes.quote(header.name(next)));
            columns.remove(Integer.valueOf(next));
        }
        return cells;
    }

    /** Writes out a day such as 20200131 or a spreadsheet's serial, so that a time can follow it. */
    private static String writtenDay(String cell) {
        if (!DateText.isBare(cell) || (cell.length() != 5 && cell.length() != 8) || cell.contains(".")) {
            return cell;
        }
        DateText day = DateText.bare(cell, true);
        return day.year() + "-" + day.month() + "-" + day.day();
    }

    private static boolean isFiner(String heading) {
        String name = heading.toLowerCase(Locale.ROOT);
        return FINER.matcher(name).matches() || HOUR.matcher(name).matches();
    }

    private static String joined(String start, String end, String name) {
        if (end.contains(":")) {
            return start + " " + end;
        } else if (!end.matches("\\d{1,3}")) {
            return start + "-" + end;
        }
        String twoDigits = end.length() == 1 ? "0" + end : end;
        return switch (name) {
            case "quarter", "qtr" -> start + "-Q" + end;
            case "week", "wk" -> start + "-W" + twoDigits;
            case "minute", "min" -> start.replaceFirst("00$", twoDigits);
            case "doy" -> dayOfYear(start, end);
            default -> start + "-" + end;
        };
    }

    private static String dayOfYear(String year, String day) {
        try {
            return Year.parse(year).atDay(Integer.parseInt(day)).toString();
        } catch (DateTimeException e) {
            return year + " day " + day;
        }
    }

    /** Returns the refusal of a table whose first column should hold dates, and may as well name the rows' series. */
    static InputException undated(DataTable table, int column, boolean text) {
        Grid grid = table.grid();
        InputException refusal = DateColumn.notADate(grid.place(table.rows()[0]), grid.cell(table.rows()[0], column));
        return text && !grid.isTransposed()
                ? new InputException(refusal.getMessage() + " If each row is a series, add --layout transposed.")
                : refusal;
    }
}
