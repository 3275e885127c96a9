package dfm.io.layout;

import dfm.api.Warning;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where one table stands in a grid. Its rows are periods, whichever way the file has them.
 *
 * @param dateColumn the column of dates or row numbers, or -1
 * @param dated whether that column holds dates
 * @param above the rows between the table before and the first row of data
 * @param rows the rows of data
 * @param stray the other rows among and below the data
 * @param remarks the text of all rows of the file that are not data
 */
public record DataTable(
        Grid grid,
        String title,
        int dateColumn,
        boolean dated,
        int[] above,
        int[] rows,
        int[] stray,
        List<String> remarks) {
    /** Tells whether at least half of a row's cells, but for one column, are numbers or gaps, and not all are empty. */
    public static boolean isNumeric(Grid grid, int row, int except) {
        int numbers = 0;
        int texts = 0;
        for (int column = 0; column < grid.width(row) && numbers + texts < 50; column++) {
            String cell = grid.cell(row, column);
            if (column != except && !cell.isEmpty()) {
                if (NumberText.isValue(cell) || NumberText.isGap(cell)) {
                    numbers++;
                } else {
                    texts++;
                }
            }
        }
        return numbers > 0 && numbers >= texts;
    }

    /** Warns of a row of numbers that is not read. */
    public Warning leftOut(int row) {
        return new Warning(
                "skipped-row",
                grid.place(row) + " holds numbers but is not a period, and is left out: " + Notes.quote(grid.text(row))
                        + ".");
    }

    /** Returns the lines of the file that hold the data. */
    public IntStream lines() {
        return (grid.isTransposed() ? IntStream.range(0, grid.columns()) : Arrays.stream(rows)).map(grid::number);
    }

    /** Returns the table with only some of its rows of data. */
    public DataTable withRows(int[] kept) {
        return new DataTable(grid, title, dateColumn, dated, above, kept, stray, remarks);
    }

    DataTable with(String otherTitle, List<String> otherRemarks) {
        String sheet = grid.sheet().isEmpty() ? "" : grid.sheet() + ": ";
        return new DataTable(grid, sheet + otherTitle, dateColumn, dated, above, rows, stray, otherRemarks);
    }

    /** Returns a cell of the k-th row of data. */
    public String cell(int k, int column) {
        return grid.cell(rows[k], column);
    }

    /** Returns a column's cells in the rows of data. */
    public Stream<String> cells(int column) {
        return Arrays.stream(rows).mapToObj(row -> grid.cell(row, column));
    }

    /** Tells whether a column counts its rows one by one. */
    public boolean counts(int column) {
        String first = grid.cell(rows[0], column);
        return first.matches("\\d{1,9}")
                && IntStream.range(0, rows.length).allMatch(k -> grid.cell(rows[k], column)
                        .equals(Integer.toString(Integer.parseInt(first) + k)));
    }
}
