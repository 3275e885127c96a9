package dfm.io;

import dfm.api.InputException;
import dfm.api.Transform;
import dfm.api.Warning;
import dfm.io.calendar.DateColumn;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import dfm.io.layout.DataTable;
import dfm.io.layout.Headings;
import dfm.io.layout.Stack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The names of a table's columns and its transform codes, read from the rows above the data. */
final class Header {
    private final DataTable table;
    private final Grid grid;
    private final int[] used;
    private final Notes notes;
    private final NameRows names;
    private final List<List<String>> parts;
    private final List<Integer> nameRows;
    private final int shift;
    private int codeRow = -1;

    Header(DataTable table, Notes notes) {
        this.table = table;
        this.grid = table.grid();
        this.notes = notes;
        this.used = usedColumns(table);
        this.names = new NameRows(table, used);
        List<Integer> candidates = new ArrayList<>();
        for (int row : table.above()) {
            String label = grid.cell(row, Math.max(0, table.dateColumn())).toLowerCase(Locale.ROOT);
            if (label.matches("(transform|transformation|tcode)s?:?")
                    && DataTable.isNumeric(grid, row, table.dateColumn())) {
                codeRow = row;
            } else if (!candidates.isEmpty() && isDataWithBadDate(row, label)) {
                throw DateColumn.notADate(grid.place(row), grid.cell(row, table.dateColumn()));
            } else if (coverage(row) > 0) {
                candidates.add(row);
            }
        }
        NameRows.Choice choice = names.choose(candidates);
        this.nameRows = choice.rows();
        this.shift = lacksDateCell() ? 1 : 0;
        this.parts = names.parts(choice, shift);
        describe();
    }

    private static int[] usedColumns(DataTable table) {
        BitSet filled = new BitSet();
        for (int row : table.rows()) {
            for (int column = filled.nextClearBit(0);
                    column < table.grid().width(row);
                    column = filled.nextClearBit(column + 1)) {
                filled.set(column, !table.grid().cell(row, column).isEmpty());
            }
        }
        return filled.stream().filter(column -> column != table.dateColumn()).toArray();
    }

    private boolean isDataWithBadDate(int row, String label) {
        return table.dated()
                && Stack.holdsNumber(grid, row, table.dateColumn())
                && label.matches("(?s)|.*\\d\\d.*")
                && DataTable.isNumeric(grid, row, table.dateColumn())
                && (!label.isEmpty()
                        || (row == table.rows()[0] - 1
                                && coverage(row - 1) >= coverage(row)
                                && !DataTable.isNumeric(grid, row - 1, table.dateColumn())));
    }

    private long coverage(int row) {
        return names.coverage(row);
    }

    /** R writes no header cell above the row names. */
    private boolean lacksDateCell() {
        if (nameRows.size() != 1
                || table.dateColumn() != 0
                || !table.dated()
                || grid.delimiter() == 0
                || used.length == 0) {
            return false;
        }
        int row = nameRows.get(0);
        return !Headings.namesRowNumbers(grid.cell(row, 0))
                && used[used.length - 1] == grid.width(row)
                && Arrays.stream(table.rows()).allMatch(data -> grid.width(data) == grid.width(row) + 1);
    }

    private void describe() {
        notes.decide(
                nameRows.isEmpty()
                        ? "names: none in the file, so y1, y2 and so on"
                        : "names: " + nameRows.stream().map(grid::line).collect(Collectors.joining(" and ")));
        if (codeRow >= 0) {
            notes.decide("transform codes: " + grid.line(codeRow) + " (--transform)");
        }
        int last = table.rows()[0] - 1;
        if (!nameRows.isEmpty()
                && last > nameRows.get(nameRows.size() - 1)
                && last != codeRow
                && Stack.holdsNumber(grid, last, table.dateColumn())
                && DataTable.isNumeric(grid, last, table.dateColumn())) {
            notes.warn(table.leftOut(last));
        }
        IntPredicate read = row -> row == codeRow || nameRows.contains(row);
        if (grid.isTransposed()) {
            IntStream others = IntStream.concat(Arrays.stream(table.above()), Arrays.stream(table.stray()));
            Skipped.list(grid, others.filter(read.negate()), notes);
        } else {
            Arrays.stream(table.above()).filter(read).map(grid::number).forEach(notes::use);
        }
    }

    /** Refuses rows that are longer than the header, and warns of shorter ones. */
    void checkWidths() {
        if (nameRows.isEmpty() || grid.delimiter() == 0) {
            return;
        }
        int width = nameRows.stream().mapToInt(grid::width).max().orElseThrow() + shift;
        int named = IntStream.range(0, parts.size())
                        .filter(column -> !parts.get(column).isEmpty())
                        .max()
                        .orElse(0)
                + 1;
        for (int row : table.rows()) {
            if (grid.width(row) > width
                    && IntStream.range(width, grid.width(row))
                            .anyMatch(column -> !grid.cell(row, column).isEmpty())) {
                throw new InputException(grid.place(row) + " has " + grid.width(row) + " cells, and the header has "
                        + width + ". Put quotes around cells that hold the delimiter, or give --delimiter.");
            }
        }
        Arrays.stream(table.rows())
                .filter(row -> grid.width(row) < named)
                .findFirst()
                .ifPresent(row -> notes.warn(new Warning(
                        "short-row",
                        grid.place(row) + " has " + grid.width(row) + " cells, and the header has " + named
                                + ". The last series are read as gaps in such rows.")));
    }

    /** Returns the columns that have a name or a value, but for the dates and a count of the rows. */
    int[] columns() {
        return IntStream.range(0, grid.columns())
                .filter(column -> column != table.dateColumn()
                        && (!parts.get(column).isEmpty() || Arrays.binarySearch(used, column) >= 0))
                .filter(column -> !countsRows(column))
                .toArray();
    }

    /** pandas writes the numbers that rows had before a selection as its index, so those need not be consecutive. */
    private boolean countsRows(int column) {
        String name = String.join(" ", parts.get(column));
        boolean index =
                name.matches("__index_level_\\d+__") && table.cells(column).allMatch(cell -> cell.matches("\\d+"));
        boolean counts =
                index || (column < table.dateColumn() && Headings.namesRowNumbers(name) && table.counts(column));
        if (counts) {
            notes.decide("left out, as row numbers: " + grid.column(column));
        }
        return counts;
    }

    /** Returns a column's name as one part for each header row. */
    List<String> parts(int column) {
        if (!parts.get(column).isEmpty()) {
            return parts.get(column);
        }
        return List.of(nameRows.isEmpty() ? "y" + (Arrays.binarySearch(used, column) + 1) : grid.column(column));
    }

    String name(int column) {
        return String.join(" ", parts(column));
    }

    Transform code(int column) {
        if (codeRow < 0) {
            return Transform.NONE;
        }
        String cell = grid.cell(codeRow, column);
        if (!cell.matches("[1-7]([.,]0*)?")) {
            throw new InputException(grid.place(codeRow, column, name(column)) + ": " + Notes.quote(cell)
                    + " is not a transform code. The codes are 1 to 7.");
        }
        return Transform.ofCode(cell.charAt(0) - '0');
    }
}
