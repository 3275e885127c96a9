package dfm.io;

import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Splits the rows of a grid into tables that stand one below the other, with their headers and notes. */
final class Stack {
    private Stack() {}

    /** Finds the tables whose rows of data have a date in the given column. */
    static List<Table> dated(Grid grid, int column) {
        // A long table repeats each date for every series.
        Map<String, Boolean> known = new HashMap<>();
        BitSet written = matching(
                grid,
                row -> known.computeIfAbsent(
                        grid.cell(row, column), cell -> DateText.written(cell).isPresent()));
        BitSet bare = matching(grid, row -> !written.get(row) && DateText.isBare(grid.cell(row, column)));
        return split(grid, column, true, written.cardinality() >= bare.cardinality() ? written : bare);
    }

    /** Finds the tables whose rows of data are those that hold numbers. */
    static List<Table> undated(Grid grid, boolean mayCountRows) {
        BitSet data = matching(
                grid,
                row -> Table.isNumeric(grid, row, -1)
                        && (grid.cell(row, 0).isEmpty()
                                || grid.isTransposed()
                                || Numbers.isNumber(grid.cell(row, 0))
                                || !Table.namesRowNumbers(grid.cell(row, 0))));
        List<String> first = grid.rows() == 0 ? List.of() : grid.filled(0).toList();
        if (first.size() > 2
                && IntStream.range(0, first.size()).allMatch(k -> first.get(k).equals(Integer.toString(k)))) {
            data.clear(0);
        }
        return split(grid, -1, false, data).stream()
                .map(table -> mayCountRows ? withRowNumbers(table) : table)
                .toList();
    }

    private static Table withRowNumbers(Table table) {
        int[] above = table.above();
        boolean counted = above.length > 0
                && table.grid().columns() > 1
                && Table.namesRowNumbers(table.grid().cell(above[above.length - 1], 0))
                && table.counts(0);
        return counted
                ? new Table(table.grid(), table.title(), 0, false, above, table.rows(), table.stray(), table.remarks())
                : table;
    }

    private static BitSet matching(Grid grid, IntPredicate test) {
        BitSet rows = new BitSet();
        IntStream.range(0, grid.rows()).filter(test).forEach(rows::set);
        return rows;
    }

    private static List<Table> split(Grid grid, int column, boolean dated, BitSet data) {
        List<String> remarks = grid.isTransposed()
                ? List.of()
                : IntStream.range(0, grid.rows())
                        .filter(row -> !data.get(row))
                        .limit(1000)
                        .mapToObj(row -> text(grid, row))
                        .toList();
        List<Table> tables = new ArrayList<>();
        int top = 0;
        for (int first = data.nextSetBit(0); first >= 0; first = data.nextSetBit(top)) {
            int end = data.nextClearBit(first);
            int next = data.nextSetBit(end);
            while (next >= 0 && !startsTable(grid, column, first, end, next)) {
                end = data.nextClearBit(next);
                next = data.nextSetBit(end);
            }
            int[] rows = IntStream.range(first, end).filter(data::get).toArray();
            int[] stray = IntStream.range(first, next < 0 ? grid.rows() : end)
                    .filter(row -> !data.get(row))
                    .toArray();
            if (Arrays.stream(rows).anyMatch(row -> holdsNumber(grid, row, column))) {
                int title = IntStream.range(top, first)
                        .filter(row -> grid.filled(row).limit(2).count() == 1)
                        .max()
                        .orElse(-1);
                tables.add(new Table(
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

    static boolean holdsNumber(Grid grid, int row, int except) {
        return IntStream.range(0, grid.width(row))
                .anyMatch(column -> column != except && Numbers.isNumber(grid.cell(row, column)));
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
        boolean repeated = header == end && first > 0 && text(grid, header).equals(text(grid, first - 1));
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
        String own = titleRow >= 0 ? text(grid, titleRow) : "from " + grid.line(start);
        return grid.sheet().isEmpty() ? own : titleRow < 0 ? grid.sheet() : grid.sheet() + ": " + own;
    }

    static String text(Grid grid, int row) {
        return grid.filled(row).limit(100).collect(Collectors.joining(grid.delimiter() == ',' ? ", " : " "));
    }
}
