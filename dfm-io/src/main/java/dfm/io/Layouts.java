package dfm.io;

import dfm.api.InputException;
import dfm.io.ReadOptions.Layout;
import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds which way the dates of a grid run, and so its tables. */
final class Layouts {
    private static final int SAMPLE = 200;

    private final Grid grid;
    private final ReadOptions options;
    private final int[] sample;
    private final int[] columns;

    private Layouts(Grid grid, ReadOptions options) {
        this.grid = grid;
        this.options = options;
        int count = Math.min(grid.rows(), SAMPLE);
        this.sample = IntStream.range(0, count)
                .map(k -> (int) ((long) k * grid.rows() / count))
                .toArray();
        this.columns = IntStream.range(0, grid.columns())
                .filter(column -> column < SAMPLE || column == grid.columns() - 1)
                .toArray();
    }

    static List<Table> tables(Grid grid, ReadOptions options) {
        return grid.rows() == 0 ? List.of() : new Layouts(grid, options).tables();
    }

    /** Written dates count for more than numbers that could be dates, and a column for more than a row. */
    private List<Table> tables() {
        if (options.layout == Layout.TRANSPOSED) {
            return transposed(row -> isDateRow(row, false) || isDateRow(row, true));
        } else if (options.dateColumn != null) {
            return stated(options.dateColumn);
        }
        int written = writtenColumn();
        long found = written < 0 ? 0 : writtenDates(written).count();
        if (2 * found >= sample.length && writtenDates(written).distinct().count() > 1) {
            return Stack.dated(grid, written);
        } else if (options.layout == null && top().anyMatch(row -> isDateRow(row, false))) {
            return transposed(row -> isDateRow(row, false));
        }
        OptionalInt bare = Arrays.stream(columns).filter(this::holdsBareDates).findFirst();
        if (bare.isPresent()) {
            return Stack.dated(grid, bare.getAsInt());
        } else if (options.layout == null && top().anyMatch(row -> isDateRow(row, true))) {
            return transposed(row -> isDateRow(row, true));
        }
        List<Table> few = written < 0 ? List.of() : Stack.dated(grid, written);
        return few.isEmpty() ? Stack.undated(grid, true) : few;
    }

    private IntStream top() {
        return IntStream.range(0, Math.min(grid.rows(), SAMPLE));
    }

    private List<Table> stated(String wanted) {
        if (wanted.equalsIgnoreCase("none")) {
            return Stack.undated(grid, false);
        }
        OptionalInt named = top().flatMap(row -> IntStream.range(0, grid.width(row))
                        .filter(column -> grid.cell(row, column).equalsIgnoreCase(wanted)))
                .findFirst();
        int column = wanted.matches("[1-9]\\d{0,5}")
                ? Integer.parseInt(wanted) - 1
                : named.orElseThrow(() -> InputException.unknown(
                                "date column", wanted, grid.filled(0).toList())
                        .at(grid.name()));
        List<Table> tables = Stack.dated(grid, column);
        if (tables.isEmpty() && grid.delimiter() != 0) {
            throw DateColumn.notADate(grid.place(grid.rows() - 1), grid.cell(grid.rows() - 1, column));
        }
        return tables;
    }

    private Stream<String> writtenDates(int column) {
        return Arrays.stream(sample).mapToObj(row -> grid.cell(row, column)).filter(cell -> DateText.written(cell)
                .isPresent());
    }

    /** Returns the first column with the most different written dates, or -1. */
    private int writtenColumn() {
        int best = -1;
        long most = 0;
        for (int column : columns) {
            long count = writtenDates(column).distinct().count();
            if (count > most) {
                best = column;
                most = count;
            }
        }
        return best;
    }

    /** Numbers are dates under a header that says so, or in the first column where they form a calendar. */
    private boolean holdsBareDates(int column) {
        List<String> numbers = Arrays.stream(sample)
                .mapToObj(row -> grid.cell(row, column))
                .filter(Numbers::isNumber)
                .toList();
        OptionalInt first = top().filter(row -> DateText.isBare(grid.cell(row, column))
                        && grid.filled(row).skip(1).findAny().isPresent())
                .findFirst();
        if (first.isEmpty() || 10 * numbers.stream().filter(DateText::isBare).count() < 8L * numbers.size()) {
            return false;
        }
        int start = first.getAsInt();
        if (Double.parseDouble(grid.cell(start, column)) < 1000) {
            return false;
        } else if (IntStream.range(0, start).anyMatch(row -> Table.namesDates(grid.cell(row, column)))) {
            return true;
        }
        boolean leftmost = IntStream.range(0, column)
                .allMatch(left -> grid.cell(start, left).isEmpty());
        return leftmost
                && DateColumn.isCalendar(IntStream.range(start, grid.rows())
                        .limit(SAMPLE)
                        .mapToObj(row -> grid.cell(row, column))
                        .takeWhile(DateText::isBare)
                        .toList());
    }

    private boolean isDateRow(int row, boolean bare) {
        Predicate<String> isDate =
                bare ? DateText::isBare : cell -> DateText.written(cell).isPresent();
        List<String> cells = grid.filled(row).limit(30).toList();
        List<String> dates = cells.stream().filter(isDate).toList();
        if (dates.stream().distinct().count() < 2
                || cells.stream().dropWhile(isDate.negate()).count() > 1.5 * dates.size()) {
            return false;
        }
        return !bare
                || (row + 1 < grid.rows()
                        && !Numbers.isNumber(grid.filled(row + 1).findFirst().orElseThrow())
                        && DateColumn.isCalendar(dates));
    }

    /** Each row of dates starts a table. Without one, the whole grid is a table of numbered periods. */
    private List<Table> transposed(IntPredicate isDateRow) {
        int[] starts = IntStream.range(0, grid.rows()).filter(isDateRow).toArray();
        if (starts.length == 0) {
            return Stack.undated(grid.transpose(IntStream.range(0, grid.rows()).filter(row -> !isNote(row))), true);
        }
        List<String> remarks = IntStream.range(0, grid.rows())
                .filter(row -> row < starts[0] || isNote(row))
                .mapToObj(row -> Stack.text(grid, row))
                .toList();
        List<Table> tables = new ArrayList<>();
        for (int k = 0; k < starts.length; k++) {
            int start = starts[k];
            int end = k + 1 < starts.length ? starts[k + 1] : grid.rows();
            String title = Stack.title(grid, start > 0 && isNote(start - 1) ? start - 1 : -1, start);
            for (Table table : Stack.dated(
                    grid.transpose(IntStream.range(start, end).filter(row -> row == start || !isNote(row))), 0)) {
                tables.add(
                        new Table(table.grid(), title, 0, true, table.above(), table.rows(), table.stray(), remarks));
            }
        }
        return tables;
    }

    /** A row without values is a series of gaps only if it is as long as the others and its text looks like a name. */
    private boolean isNote(int row) {
        if (grid.filled(row).skip(1).anyMatch(cell -> Numbers.isNumber(cell) || Numbers.isGap(cell))) {
            return false;
        }
        String first = grid.filled(row).findFirst().orElseThrow();
        return grid.width(row) < grid.columns()
                || grid.afterBlank(row)
                || row == 0
                || first.contains(" ")
                || first.endsWith(":");
    }
}
