package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Splits the rows of a grid into tables that stand one below the other, with their headers and notes. */
public final class Stack {
    private Stack() {}

    /** Finds the tables whose rows of data have a date in the given column. */
    public static List<DataTable> dated(Grid grid, int column) {
        // A long table repeats each date for every series.
        Map<String, Optional<DateText>> known = new HashMap<>();
        BitSet written = matching(grid, row -> known.computeIfAbsent(grid.cell(row, column), DateText::written)
                .isPresent());
        BitSet bare = matching(grid, row -> !written.get(row) && DateText.isBare(grid.cell(row, column)));
        BitSet usual = written.cardinality() >= bare.cardinality() ? written : bare;
        boolean days = written.cardinality() >= bare.cardinality()
                && known.values().stream().flatMap(Optional::stream).allMatch(date -> date.unit() == Unit.DAY);
        BitSet data = matching(
                grid,
                row -> usual.get(row)
                        || (!days && isOtherPeriod(grid.cell(row, column)) && holdsDatum(grid, row, column)));
        return split(grid, column, true, data).stream()
                .sorted(Comparator.comparing(
                        table -> Arrays.stream(table.rows()).noneMatch(usual::get)))
                .toList();
    }

    /** Years may stand among months and quarters, and these among years. */
    private static boolean isOtherPeriod(String cell) {
        return !DateText.yearOf(cell).isEmpty()
                || DateText.written(cell)
                        .filter(date -> date.unit() != Unit.DAY && date.month() <= 12)
                        .isPresent();
    }

    private static boolean holdsDatum(Grid grid, int row, int column) {
        return holdsValue(grid, row, column) || DataTable.isNumeric(grid, row, column);
    }

    /** Finds the tables whose rows of data are those that hold numbers. */
    public static List<DataTable> undated(Grid grid, boolean mayCountRows) {
        BitSet data = matching(
                grid,
                row -> DataTable.isNumeric(grid, row, -1)
                        && (grid.cell(row, 0).isEmpty()
                                || grid.isTransposed()
                                || NumberText.isNumber(grid.cell(row, 0))
                                || !Headings.namesRowNumbers(grid.cell(row, 0))));
        List<String> first = grid.rows() == 0 ? List.of() : grid.filled(0).toList();
        if (first.size() > 2
                && IntStream.range(0, first.size()).allMatch(k -> first.get(k).equals(Integer.toString(k)))) {
            data.clear(0);
        }
        return split(grid, -1, false, data).stream()
                .map(table -> mayCountRows ? withRowNumbers(table) : table)
                .toList();
    }

    private static DataTable withRowNumbers(DataTable table) {
        int[] above = table.above();
        boolean counted = above.length > 0
                && table.grid().columns() > 1
                && Headings.namesRowNumbers(table.grid().cell(above[above.length - 1], 0))
                && table.counts(0);
        return counted
                ? new DataTable(
                        table.grid(), table.title(), 0, false, above, table.rows(), table.stray(), table.remarks())
                : table;
    }

    private static BitSet matching(Grid grid, IntPredicate test) {
        BitSet rows = new BitSet();
        for (int row = 0; row < grid.rows(); row++) {
            if (test.test(row)) {
                rows.set(row);
            }
        }
        return rows;
    }

    private static List<DataTable> split(Grid grid, int column, boolean dated, BitSet data) {
        List<String> remarks = grid.isTransposed() ? List.of() : remarks(grid, row -> !data.get(row));
        List<DataTable> tables = new ArrayList<>();
        int top = 0;
        for (int first = data.nextSetBit(0); first >= 0; first = data.nextSetBit(top)) {
            int end = data.nextClearBit(first);
            int next = data.nextSetBit(end);
            while (next >= 0 && !startsTable(grid, column, first, end, next)) {
                end = data.nextClearBit(next);
                next = data.nextSetBit(end);
            }
            int[] rows = data.get(first, end).stream().toArray();
            int offset = first;
            Arrays.setAll(rows, k -> offset + rows[k]);
            int[] stray = IntStream.range(first, next < 0 ? grid.rows() : end)
                    .filter(row -> !data.get(row))
                    .toArray();
            if (Arrays.stream(rows).anyMatch(row -> holdsValue(grid, row, column))) {
                int title = IntStream.range(top, first)
                        .filter(row -> grid.filled(row).limit(2).count() == 1)
                        .max()
                        .orElse(-1);
                tables.add(new DataTable(
                        grid,
                        title(grid, title, first),
                        column,
                        dated,
                        IntStream.range(top, first).toArray(),
                        rows,
                        stray,
                        remarks));
            }
            top = end;
        }
        return tables;
    }

    static List<String> remarks(Grid grid, IntPredicate isRemark) {
        return IntStream.range(0, grid.rows())
                .filter(isRemark)
                .limit(1000)
                .mapToObj(grid::text)
                .toList();
    }

    private static boolean holdsValue(Grid grid, int row, int except) {
        return IntStream.range(0, grid.width(row))
                .anyMatch(column -> column != except && NumberText.isValue(grid.cell(row, column)));
    }

    /** Tells whether a row has a plain number outside one column. */
    public static boolean holdsNumber(Grid grid, int row, int except) {
        return IntStream.range(0, grid.width(row))
                .anyMatch(column -> column != except && NumberText.isNumber(grid.cell(row, column)));
    }

    /**
     * Tells whether the rows from {@code end} to {@code next} hold a new header. One that only repeats the table's own,
     * as after a page break, starts a table only if the dates start again.
     */
    private static boolean startsTable(Grid grid, int column, int first, int end, int next) {
        int header = next - 1;
        if (grid.isTransposed() || IntStream.range(end, next).noneMatch(row -> isHeader(grid, row, column, next))) {
            return false;
        }
        boolean repeated = header == end && first > 0 && grid.text(header).equals(grid.text(first - 1));
        if (repeated) {
            return column >= 0 && grid.cell(next, column).equals(grid.cell(first, column));
        }
        return column >= 0 || header > end || grid.afterBlank(header);
    }

    private static boolean isHeader(Grid grid, int row, int column, int firstData) {
        long filled = grid.filled(row).count();
        boolean namesValues = IntStream.range(0, grid.width(row))
                .anyMatch(k -> k != column && !grid.cell(row, k).isEmpty());
        return namesValues && filled + 1 >= grid.filled(firstData).count() && !holdsNumber(grid, row, column);
    }

    /** Names a table by its sheet and its title, or else by where it starts. */
    static String title(Grid grid, int titleRow, int start) {
        String own = titleRow >= 0 ? grid.text(titleRow) : "from " + grid.line(start);
        return grid.sheet().isEmpty() ? own : titleRow < 0 ? grid.sheet() : grid.sheet() + ": " + own;
    }
}
