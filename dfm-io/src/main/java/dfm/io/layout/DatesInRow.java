package dfm.io.layout;

import dfm.io.calendar.DateColumn;
import dfm.io.cell.DateText;
import dfm.io.cell.Flagged;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A row of dates, with a row for each series below it. Each such row starts a table. */
enum DatesInRow implements Recognizer {
    WRITTEN,
    NUMBERS,
    /** The user says that the columns are periods. Without dates they are numbered. */
    STATED;

    private static final int CELLS_TRIED = 30;

    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        Grid grid = sheet.grid();
        if (this != STATED && sheet.top().noneMatch(row -> isDateRow(grid, row))) {
            return Optional.empty();
        }
        int[] starts = IntStream.range(0, grid.rows())
                .filter(row -> isDateRow(grid, row))
                .toArray();
        if (starts.length == 0) {
            Grid turned = grid.transpose(IntStream.range(0, grid.rows()).filter(row -> !isNote(grid, row)));
            return Optional.of(Finding.of("no row holds dates", Stack.undated(turned, true)));
        }
        return Optional.of(Finding.of("dates run along " + grid.line(starts[0]), tables(grid, starts)));
    }

    private boolean isDateRow(Grid grid, int row) {
        return (this != NUMBERS && holdsDates(grid, row, false)) || (this != WRITTEN && holdsDates(grid, row, true));
    }

    private static boolean holdsDates(Grid grid, int row, boolean bare) {
        Predicate<String> isDate = bare ? DateText::isBare : DateText::isWritten;
        List<String> cells = grid.filled(row).limit(CELLS_TRIED).toList();
        List<String> dates = cells.stream().filter(isDate).toList();
        if (dates.stream().distinct().count() < 2
                || cells.stream().dropWhile(isDate.negate()).count() > 1.5 * dates.size()) {
            return false;
        }
        return !bare || (row + 1 < grid.rows() && hasName(grid, row + 1, row) && DateColumn.isCalendar(dates));
    }

    private static boolean isDate(String cell) {
        return DateText.isBare(cell) || DateText.isWritten(cell);
    }

    private static int firstDate(Grid grid, int row) {
        return IntStream.range(0, grid.width(row))
                .filter(column -> isDate(grid.cell(row, column)))
                .findFirst()
                .orElseThrow();
    }

    /** A row of a series has a text beside its values, which may follow a line number or a code. */
    private static boolean hasName(Grid grid, int row, int dateRow) {
        return !NumberText.isNumber(grid.filled(row).findFirst().orElseThrow())
                || IntStream.range(0, grid.width(dateRow))
                        .filter(column -> !isDate(grid.cell(dateRow, column)))
                        .mapToObj(column -> grid.cell(row, column))
                        .anyMatch(cell -> !NumberText.isNumber(cell) && !NumberText.isGap(cell));
    }

    static List<DataTable> tables(Grid grid, int[] starts) {
        List<String> remarks = IntStream.range(0, grid.rows())
                .filter(row -> row < starts[0] || isNote(grid, row))
                .mapToObj(grid::text)
                .toList();
        List<DataTable> tables = new ArrayList<>();
        for (int k = 0; k < starts.length; k++) {
            int start = starts[k];
            int end = k + 1 < starts.length ? starts[k + 1] : grid.rows();
            String title = Stack.title(grid, start > 0 && isNote(grid, start - 1) ? start - 1 : -1, start);
            for (DataTable table : Stack.dated(grid.transpose(rowsOfTable(grid, start, end)), 0)) {
                tables.add(new DataTable(
                        table.grid(), title, 0, true, table.above(), table.rows(), table.stray(), remarks));
            }
        }
        return tables;
    }

    /** A row without values is also a series where it has the several labels that the rows with values have. */
    private static IntStream rowsOfTable(Grid grid, int start, int end) {
        int labelColumns = firstDate(grid, start);
        long usualLabels = IntStream.range(start + 1, end)
                .filter(row -> holdsValues(grid, row))
                .mapToLong(row -> labels(grid, row, labelColumns))
                .min()
                .orElse(0);
        return IntStream.range(start, end)
                .filter(row -> row == start
                        || !isNote(grid, row)
                        || (usualLabels > 1
                                && !grid.afterBlank(row)
                                && isBareSeries(grid, row, labelColumns, usualLabels))
                        || IntStream.range(labelColumns, grid.width(row))
                                .anyMatch(column -> Flagged.isGapCode(grid.cell(row, column))));
    }

    private static boolean isBareSeries(Grid grid, int row, int labelColumns, long usualLabels) {
        long labels = labels(grid, row, labelColumns);
        return labels >= usualLabels
                && labels == grid.filled(row).count()
                && (grid.delimiter() == 0 || grid.width(row) > labelColumns);
    }

    private static long labels(Grid grid, int row, int labelColumns) {
        return IntStream.range(0, labelColumns)
                .filter(column -> !grid.cell(row, column).isEmpty())
                .count();
    }

    private static boolean holdsValues(Grid grid, int row) {
        return grid.filled(row).skip(1).anyMatch(cell -> NumberText.isValue(cell) || NumberText.isGap(cell));
    }

    /** A row without values is a series of gaps only if it is as long as the others and its text looks like a name. */
    private static boolean isNote(Grid grid, int row) {
        if (holdsValues(grid, row)) {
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
