package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.cell.YearPart;
import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Two header rows: the years, each written once or over every column, and their months or quarters. */
final class YearAndPartRows implements Recognizer {
    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        Grid grid = sheet.grid();
        int first = sheet.top()
                .filter(row -> dates(grid, row).isPresent())
                .findFirst()
                .orElse(-1);
        if (first < 0) {
            return Optional.empty();
        }
        Grid.Rearranged joined = grid.rearranged();
        List<Integer> starts = new ArrayList<>();
        IntStream.Builder covered = IntStream.builder();
        for (int row = 0; row < grid.rows(); row++) {
            Optional<List<String>> dates = dates(grid, row);
            if (dates.isPresent()) {
                starts.add(row - starts.size());
                joined.add(row, dates.get());
                covered.add(grid.number(++row));
            } else {
                joined.keep(row);
            }
        }
        return new Finding(
                        grid.line(first) + " and the next have the years and their parts",
                        DatesInRow.tables(
                                joined.build(),
                                starts.stream().mapToInt(Integer::intValue).toArray()),
                        false,
                        covered.build().toArray())
                .ifAny();
    }

    /** Returns the cells of one row of whole dates, if this row and the next hold years and parts, in either order. */
    private static Optional<List<String>> dates(Grid grid, int row) {
        return row + 1 == grid.rows()
                ? Optional.empty()
                : dates(grid, row, row + 1).or(() -> dates(grid, row + 1, row));
    }

    private static Optional<List<String>> dates(Grid grid, int yearRow, int partRow) {
        int from = IntStream.range(0, Math.min(grid.width(yearRow), GridSample.SIZE))
                .filter(column -> !DateText.yearOf(grid.cell(yearRow, column)).isEmpty())
                .findFirst()
                .orElse(0);
        // A last heading or two may be no period. A row of data under month names, though, has a year and then values.
        int othersAllowed = yearRow < partRow ? 2 : 0;
        long others = IntStream.range(from, grid.width(yearRow))
                .filter(column -> !grid.cell(yearRow, column).isEmpty()
                        && DateText.yearOf(grid.cell(yearRow, column)).isEmpty())
                .limit(othersAllowed + 1L)
                .count();
        if (from == 0 || others > othersAllowed || Headings.YEAR.matches(grid.cell(partRow, from))) {
            return Optional.empty();
        }
        List<String> years = grid.cells(yearRow);
        List<String> cells = grid.cells(partRow);
        Optional<Unit> counted = YearAndPartColumns.counted(cells.stream()
                .skip(from)
                .filter(cell -> cell.matches("\\d\\d?"))
                .map(Integer::valueOf)
                .toList());
        int parts = 0;
        List<String> dates = new ArrayList<>();
        String year = "";
        for (int column = 0; column < cells.size(); column++) {
            String above = years.get(column);
            String cell = cells.get(column);
            year = above.isEmpty() ? year : DateText.yearOf(above);
            Optional<YearPart> part =
                    YearPart.named(cell).or(() -> counted.flatMap(unit -> YearPart.numbered(cell, unit)));
            if (!year.isEmpty() && part.isPresent()) {
                parts += part.get().unit() == Unit.YEAR ? 0 : 1;
                dates.add(part.get().in(year));
            } else {
                dates.add(cell.isEmpty() ? above : cell);
            }
        }
        long distinctYears = years.stream()
                .map(DateText::yearOf)
                .filter(cell -> !cell.isEmpty())
                .distinct()
                .count();
        long filled = cells.stream().skip(from).filter(cell -> !cell.isEmpty()).count();
        boolean severalAYear = counted.isEmpty() || 2 * distinctYears <= parts;
        return parts >= 2 && 2L * parts >= filled && severalAYear ? Optional.of(dates) : Optional.empty();
    }
}
