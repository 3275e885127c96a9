package dfm.io.layout;

import dfm.io.calendar.DateColumn;
import dfm.io.cell.DateText;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A column of dates, with a row for each period. */
enum DatesInColumn implements Recognizer {
    WRITTEN {
        @Override
        public Optional<Finding> recognize(GridSample sheet) {
            int column = sheet.mostDated();
            return sheet.isMostlyDates(column)
                    ? Optional.of(in(sheet, column, "most rows have a written date in "))
                    : Optional.empty();
        }
    },
    NUMBERS {
        @Override
        public Optional<Finding> recognize(GridSample sheet) {
            return sheet.columns()
                    .filter(column -> holdsBareDates(sheet, column))
                    .mapToObj(column -> in(sheet, column, "a heading or a calendar shows the dates in "))
                    .findFirst();
        }
    },
    FEW {
        @Override
        public Optional<Finding> recognize(GridSample sheet) {
            int column = sheet.mostDated();
            return column < 0
                    ? Optional.empty()
                    : in(sheet, column, "some rows have a written date in ").ifAny();
        }
    };

    private static Finding in(GridSample sheet, int column, String evidence) {
        return Finding.of(evidence + sheet.grid().column(column), Stack.dated(sheet.grid(), column));
    }

    /** Numbers are dates under a header that says so, or in the first column where they form a calendar. */
    private static boolean holdsBareDates(GridSample sheet, int column) {
        Grid grid = sheet.grid();
        List<String> numbers = sheet.cells(column).filter(NumberText::isNumber).toList();
        OptionalInt first = sheet.top()
                .filter(row -> DateText.isBare(grid.cell(row, column))
                        && grid.filled(row).skip(1).findAny().isPresent())
                .findFirst();
        if (first.isEmpty() || 10 * numbers.stream().filter(DateText::isBare).count() < 8L * numbers.size()) {
            return false;
        }
        int start = first.getAsInt();
        if (Double.parseDouble(grid.cell(start, column)) < 1000) {
            return false;
        } else if (sheet.isHeaded(column, start, Headings.DATE::matches)) {
            return true;
        }
        boolean leftmost = IntStream.range(0, column)
                .allMatch(left -> grid.cell(start, left).isEmpty());
        return leftmost
                && DateColumn.isCalendar(IntStream.range(start, grid.rows())
                        .limit(GridSample.SIZE)
                        .mapToObj(row -> grid.cell(row, column))
                        .takeWhile(DateText::isBare)
                        .toList());
    }
}
