package dfm.io;

import dfm.api.InputException;
import dfm.io.ReadOptions.Layout;
import dfm.io.calendar.DateColumn;
import dfm.io.cell.DateText;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import dfm.io.layout.DataTable;
import dfm.io.layout.Finding;
import dfm.io.layout.GridSample;
import dfm.io.layout.Recognizer;
import dfm.io.layout.Stack;
import dfm.io.layout.ValidityDates;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A table that the user may pick.
 *
 * @param parts one table, or the blocks that stand side by side
 * @param misfit why the options do not apply to the sheet, which matters only if it is picked
 */
record FoundTable(Grid sheet, Finding finding, List<DataTable> parts, Optional<InputException> misfit) {
    private static final int FEWEST_DATES = 3;
    private static final int ROWS_TRIED = 200;

    /** Returns the tables of a sheet. One that the options do not fit is listed as it is without them. */
    static List<FoundTable> in(Grid sheet, ReadOptions options, boolean onlySheet) {
        if (sheet.rows() == 0) {
            return List.of();
        }
        try {
            return of(sheet, find(sheet, options), Optional.empty());
        } catch (InputException misfit) {
            if (onlySheet) {
                throw misfit;
            }
            return of(sheet, find(sheet, ReadOptions.defaults()), Optional.of(misfit));
        }
    }

    private static List<FoundTable> of(Grid sheet, Finding finding, Optional<InputException> misfit) {
        return finding.joined()
                ? List.of(new FoundTable(sheet, finding, finding.tables(), misfit))
                : finding.tables().stream()
                        .map(table -> new FoundTable(sheet, finding, List.of(table), misfit))
                        .toList();
    }

    private static Finding find(Grid grid, ReadOptions options) {
        GridSample sample = new GridSample(grid);
        if (options.dateColumn != null && options.layout != Layout.TRANSPOSED) {
            return Finding.of("--date-column", stated(grid, sample, options.dateColumn));
        }
        List<Recognizer> recognizers = options.layout == null
                ? Recognizer.any()
                : options.layout == Layout.TRANSPOSED ? Recognizer.periodsInColumns() : Recognizer.periodsInRows();
        for (Recognizer recognizer : recognizers) {
            // Keys that the user names may be the very dates of the vintages.
            Optional<Finding> found = recognizer instanceof ValidityDates && !options.keys.isEmpty()
                    ? Optional.empty()
                    : recognizer.recognize(sample);
            if (found.isPresent()) {
                return found.get();
            }
        }
        return Finding.of("no row or column holds dates", Stack.undated(grid, true));
    }

    private static List<DataTable> stated(Grid grid, GridSample sample, String wanted) {
        if (wanted.equalsIgnoreCase("none")) {
            return Stack.undated(grid, false);
        }
        OptionalInt named = sample.top()
                .flatMap(row -> IntStream.range(0, grid.width(row))
                        .filter(column -> grid.cell(row, column).equalsIgnoreCase(wanted)))
                .findFirst();
        int column = wanted.matches("[1-9]\\d{0,5}")
                ? Integer.parseInt(wanted) - 1
                : named.orElseThrow(() -> InputException.unknown(
                                "date column", wanted, grid.filled(0).toList())
                        .at(grid.name()));
        List<DataTable> tables = Stack.dated(grid, column);
        if (tables.isEmpty() && grid.delimiter() != 0) {
            throw DateColumn.notADate(grid.place(grid.rows() - 1), grid.cell(grid.rows() - 1, column));
        }
        return tables;
    }

    String title() {
        return parts.get(0).title();
    }

    /** Ranks a table of dated series first, then any other dated one, then one without dates. */
    int rank() {
        DataTable table = parts.get(0);
        if (misfit.isPresent() || !table.dated()) {
            return misfit.isPresent() ? 3 : 2;
        }
        boolean several =
                table.cells(table.dateColumn()).distinct().limit(FEWEST_DATES).count() == FEWEST_DATES;
        return several && !isList(table) ? 0 : 1;
    }

    /** An index or a log describes another thing in each row, and has more columns of text and dates than of numbers. */
    private static boolean isList(DataTable table) {
        int numbers = 0;
        int others = 0;
        boolean describes = false;
        for (int column = 0; column < Math.min(table.grid().columns(), ROWS_TRIED); column++) {
            List<String> cells = table.cells(column)
                    .limit(ROWS_TRIED)
                    .filter(cell -> !NumberText.isGap(cell))
                    .toList();
            if (column == table.dateColumn() || cells.isEmpty()) {
                continue;
            }
            if (cells.stream().anyMatch(NumberText::isValue)) {
                numbers += table.counts(column) ? 0 : 1;
            } else {
                others++;
                describes |= cells.stream().noneMatch(DateText::isWritten)
                        && 10 * cells.stream().distinct().count() > 9L * Math.min(ROWS_TRIED, table.rows().length);
            }
        }
        return others > 0 && (numbers == 0 || (describes && others >= numbers));
    }
}
