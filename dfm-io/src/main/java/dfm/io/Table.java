package dfm.io;

import dfm.api.Warning;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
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
record Table(
        Grid grid,
        String title,
        int dateColumn,
        boolean dated,
        int[] above,
        int[] rows,
        int[] stray,
        List<String> remarks) {
    private static final Pattern DATE_NAME = Pattern.compile(
            "(?i)(.*[ _.])?(sas)?(date|dates|datetime|time|timestamp|period|year|month|quarter|week|day|yyyymm(dd)?|ds|datum|jahr|zeit|fecha)|time_period");

    /** Tells whether a header names a column of dates. */
    static boolean namesDates(String header) {
        return header.length() < 60 && DATE_NAME.matcher(header).matches();
    }

    /** Tells whether a header could stand above row numbers. */
    static boolean namesRowNumbers(String header) {
        return header.matches("(?i)|t|#|index|obs|row|step|unnamed: 0") || namesDates(header);
    }

    /** Tells whether at least half of a row's cells, but for one column, are numbers or gaps, and not all are empty. */
    static boolean isNumeric(Grid grid, int row, int except) {
        int numbers = 0;
        int texts = 0;
        for (int column = 0; column < grid.width(row) && numbers + texts < 50; column++) {
            String cell = grid.cell(row, column);
            if (column != except && !cell.isEmpty()) {
                if (Numbers.isNumber(cell) || Numbers.isGap(cell)) {
                    numbers++;
                } else {
                    texts++;
                }
            }
        }
        return numbers > 0 && numbers >= texts;
    }

    /** Warns of a row of numbers that is not read. */
    Warning leftOut(int row) {
        return new Warning(
                "skipped-row",
                grid.place(row) + " holds numbers but is not a period, and is left out: "
                        + Notes.quote(Stack.text(grid, row)) + ".");
    }

    Stream<String> cells(int column) {
        return Arrays.stream(rows).mapToObj(row -> grid.cell(row, column));
    }

    /** Tells whether a column counts its rows one by one. */
    boolean counts(int column) {
        String first = grid.cell(rows[0], column);
        return first.matches("\\d{1,9}")
                && IntStream.range(0, rows.length).allMatch(k -> grid.cell(rows[k], column)
                        .equals(Integer.toString(Integer.parseInt(first) + k)));
    }
}
