package dfm.io.layout;

import dfm.io.calendar.DateColumn;
import dfm.io.cell.DateText;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.time.LocalDateTime;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A long table that says from when, and perhaps until when, each value held. It gives its latest vintage. */
public final class ValidityDates implements Recognizer {
    private static final String VALID = "(?i)(real[ _-]?time|valid|validity|effective|vintage)[ _.-]?";
    private static final Pattern FROM = Pattern.compile(VALID
            + "(start|from|begin)([ _.]?date)?|(vintage|as[ _]?of)([ _.]?date)?|(release|publication|pub)[ _.]?date");
    private static final Pattern UNTIL = Pattern.compile(VALID + "(end|to|until)([ _.]?date)?");

    /**
     * Where such a table stands.
     *
     * @param until the column of the last day of validity, or -1
     */
    public record Columns(GridSample sheet, int header, int date, int from, int until) {
        /** Finds the columns, if the sheet has them. */
        public static Optional<Columns> in(GridSample sheet) {
            Grid grid = sheet.grid();
            IntPredicate isHeader = row -> grid.filled(row).limit(3).noneMatch(NumberText::isNumber);
            for (int header :
                    sheet.top().limit(GridSample.SIZE / 10).filter(isHeader).toArray()) {
                int from = first(
                        sheet, column -> FROM.matcher(grid.cell(header, column)).matches());
                if (from >= 0
                        && 2L * sheet.writtenDates(from).size() >= sheet.top().count() - header) {
                    int until = first(sheet, column -> UNTIL.matcher(grid.cell(header, column))
                            .matches());
                    int date = first(
                            sheet,
                            column -> column != from
                                    && column != until
                                    && (sheet.isMostlyDates(column)
                                            || Headings.DATE.matches(grid.cell(header, column))));
                    return date < 0 ? Optional.empty() : Optional.of(new Columns(sheet, header, date, from, until));
                }
            }
            return Optional.empty();
        }

        private static int first(GridSample sheet, IntPredicate test) {
            return sheet.columns().filter(test).findFirst().orElse(-1);
        }

        /** Returns the time in a column of each row that has one. An open end has none. */
        public Map<Integer, LocalDateTime> times(int column) {
            Grid grid = sheet.grid();
            Map<String, Integer> firstRows = new LinkedHashMap<>();
            IntStream.range(header + 1, column < 0 ? 0 : grid.rows())
                    .forEach(row -> firstRows.putIfAbsent(grid.cell(row, column), row));
            List<String> cells =
                    firstRows.keySet().stream().filter(DateText::isWritten).toList();
            List<LocalDateTime> times = new DateColumn(
                            cells, k -> grid.place(firstRows.getOrDefault(cells.get(k), header)), new Notes())
                    .times(null);
            Map<String, LocalDateTime> byCell = new HashMap<>();
            IntStream.range(0, cells.size()).forEach(k -> byCell.put(cells.get(k), times.get(k)));
            Map<Integer, LocalDateTime> byRow = new HashMap<>();
            for (int row = header + 1; row < grid.rows() && column >= 0; row++) {
                LocalDateTime time = byCell.get(grid.cell(row, column));
                if (time != null) {
                    byRow.put(row, time);
                }
            }
            return byRow;
        }

        /** Returns the rows that did not hold at a time: those that came later, had ended, or had been replaced. */
        public BitSet notValid(LocalDateTime at, Map<Integer, LocalDateTime> starts, Map<Integer, LocalDateTime> ends) {
            Grid grid = sheet.grid();
            int[] keys = sheet.columns().filter(this::isKey).toArray();
            BitSet out = new BitSet();
            Map<List<String>, LocalDateTime> newest = new HashMap<>();
            Map<Integer, List<String>> observations = new HashMap<>();
            starts.forEach((row, start) -> {
                List<String> key = IntStream.of(keys)
                        .mapToObj(column -> grid.cell(row, column))
                        .toList();
                observations.put(row, key);
                if (!start.isAfter(at)) {
                    newest.merge(key, start, (a, b) -> a.isAfter(b) ? a : b);
                }
            });
            starts.forEach((row, start) -> out.set(
                    row,
                    !start.equals(newest.get(observations.get(row)))
                            || ends.getOrDefault(row, at).isBefore(at)));
            return out;
        }

        /** Tells whether a column helps to say which observation a row holds. */
        public boolean isKey(int column) {
            String name = sheet.grid().cell(header, column);
            boolean text = sheet.cells(column).noneMatch(NumberText::isValue);
            return column == date
                    || (column != from
                            && column != until
                            && !Headings.ANNOTATION.matches(name)
                            && (text || Headings.IDENTIFIER.matches(name)));
        }

        /** Returns the tables without the given rows, and without the columns of validity. */
        public List<DataTable> without(BitSet rows) {
            Grid grid = sheet.grid();
            Map<Integer, String> blanks = until < 0 ? Map.of(from, "") : Map.of(from, "", until, "");
            Grid.Rearranged kept = grid.rearranged();
            IntStream.range(0, header).forEach(kept::keep);
            IntStream.range(header, grid.rows()).filter(row -> !rows.get(row)).forEach(row -> kept.change(row, blanks));
            return Stack.dated(kept.build(), date);
        }
    }

    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        return Columns.in(sheet).flatMap(ValidityDates::latest);
    }

    private static Optional<Finding> latest(Columns columns) {
        Grid grid = columns.sheet.grid();
        Map<Integer, LocalDateTime> starts = columns.times(columns.from);
        // A date that each row has to itself, and no end, is a fact about that row or the table's own calendar.
        if (starts.isEmpty() || (columns.until < 0 && new HashSet<>(starts.values()).size() == starts.size())) {
            return Optional.empty();
        }
        Map<Integer, LocalDateTime> ends = columns.times(columns.until);
        LocalDateTime latest = Collections.max(starts.values());
        BitSet older = columns.notValid(latest, starts, ends);
        return new Finding(
                        grid.column(columns.from) + " says from when each value held, so the vintage of "
                                + latest.toLocalDate() + " is read, and " + older.cardinality()
                                + " rows of older ones are left out",
                        columns.without(older),
                        false,
                        older.stream().map(grid::number).toArray())
                .ifAny();
    }
}
