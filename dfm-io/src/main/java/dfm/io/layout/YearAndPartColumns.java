package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.cell.NumberText;
import dfm.io.cell.YearPart;
import dfm.io.grid.Grid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The year in one column and the month, quarter or half-year in another. A year holds until the next is written. */
final class YearAndPartColumns implements Recognizer {
    private static final int COLUMNS_TRIED = 30;
    private static final Pattern MONTH_CODE = Pattern.compile("M[01]\\d");

    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        Grid grid = sheet.grid();
        boolean dated = sheet.isMostlyDates(sheet.mostDated());
        for (int part = 0; part < Math.min(grid.columns(), COLUMNS_TRIED); part++) {
            int column = part;
            // Beside whole dates, only codes such as M01 mark the true calendar: its 13th month has no date.
            if (dated
                    && sheet.cells(part)
                            .noneMatch(cell -> cell.startsWith("M")
                                    && MONTH_CODE.matcher(cell).matches())) {
                continue;
            }
            Optional<Finding> found = withYears(sheet, part, YearPart::named).or(() -> numbered(sheet, column)
                    .flatMap(unit -> withYears(
                            sheet, column, cell -> YearPart.numbered(cell, unit).or(() -> YearPart.named(cell)))));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Numbers are parts of a year under a heading that says so, or under none if they count up and start again. */
    private static Optional<Unit> numbered(GridSample sheet, int column) {
        Grid grid = sheet.grid();
        int[] rows = sheet.top()
                .filter(row -> grid.cell(row, column).matches("\\d\\d?"))
                .toArray();
        if (rows.length < 2) {
            return Optional.empty();
        }
        List<Integer> numbers = IntStream.of(rows)
                .mapToObj(row -> Integer.valueOf(grid.cell(row, column)))
                .toList();
        if (sheet.isHeaded(column, rows[0], Headings.MONTH::matches)) {
            return Optional.of(Unit.MONTH);
        } else if (sheet.isHeaded(column, rows[0], Headings.QUARTER::matches)) {
            return Optional.of(Unit.QUARTER);
        } else if (sheet.isHeaded(column, rows[0], Headings.HALF::matches)) {
            return Optional.of(Unit.HALF);
        }
        String heading = rows[0] == 0 ? "" : grid.cell(rows[0] - 1, column);
        return heading.isEmpty() || heading.equalsIgnoreCase("period") ? counted(numbers) : Optional.empty();
    }

    /** Tells months from quarters by how far numbers count before they start again. */
    static Optional<Unit> counted(List<Integer> numbers) {
        int most = numbers.stream().max(Integer::compare).orElse(0);
        long steps = IntStream.range(1, numbers.size())
                .filter(k -> numbers.get(k) == numbers.get(k - 1) % Math.max(1, most) + 1)
                .count();
        return 10 * steps < 9L * (numbers.size() - 1)
                ? Optional.empty()
                : most == 4
                        ? Optional.of(Unit.QUARTER)
                        : Optional.of(Unit.MONTH).filter(unit -> most == 12 || most == 13);
    }

    private static Optional<Finding> withYears(GridSample sheet, int part, Function<String, Optional<YearPart>> read) {
        Grid grid = sheet.grid();
        int[] rows = sheet.top()
                .filter(row -> read.apply(grid.cell(row, part))
                        .filter(found -> found.unit() != Unit.YEAR)
                        .isPresent())
                .toArray();
        IntStream valued = sheet.top().filter(row -> grid.filled(row).anyMatch(NumberText::isValue));
        if (rows.length < 2 || 2L * rows.length < valued.count()) {
            return Optional.empty();
        }
        return IntStream.concat(
                        IntStream.iterate(part - 1, column -> column >= 0, column -> column - 1),
                        IntStream.range(part, Math.min(grid.columns(), COLUMNS_TRIED)))
                .filter(year -> holdsYears(sheet, year, part, rows))
                .mapToObj(year -> Finding.of(
                        year == part
                                ? "the year in " + grid.column(part) + " holds for the parts of it that follow"
                                : grid.column(year) + " has the year and " + grid.column(part) + " its part, such as \""
                                        + grid.cell(rows[0], part) + "\"",
                        Stack.dated(joined(grid, year, part, read), part)))
                .findFirst()
                .flatMap(Finding::ifAny);
    }

    /** A year has several parts, which tells these from a month that is a fact about each year. */
    private static boolean holdsYears(GridSample sheet, int year, int part, int[] rows) {
        Grid grid = sheet.grid();
        if (year == part) {
            return rows[0] > 0 && !yearIn(grid.cell(rows[0] - 1, part)).isEmpty();
        } else if (year > part
                && sheet.isHeaded(year, rows[0], name -> !name.isEmpty())
                && !sheet.isHeaded(year, rows[0], Headings.YEAR::matches)) {
            return false;
        }
        List<String> cells =
                IntStream.of(rows).mapToObj(row -> grid.cell(row, year)).toList();
        boolean starts = IntStream.rangeClosed(Math.max(0, rows[0] - 1), rows[0])
                .anyMatch(row -> !DateText.yearOf(grid.cell(row, year)).isEmpty());
        boolean repeats =
                3 * cells.stream().filter(cell -> !cell.isEmpty()).distinct().count() <= 2L * rows.length;
        return starts
                && repeats
                && cells.stream()
                        .allMatch(
                                cell -> cell.isEmpty() || !DateText.yearOf(cell).isEmpty());
    }

    private static String yearIn(String cell) {
        return DateText.written(cell)
                .filter(date -> date.unit() != Unit.DAY && !date.shortYear())
                .map(date -> Integer.toString(date.year()))
                .orElseGet(() -> DateText.yearOf(cell));
    }

    /** Puts whole dates into the column of the parts, and empties that of the years. */
    private static Grid joined(Grid grid, int yearColumn, int partColumn, Function<String, Optional<YearPart>> read) {
        Map<String, Optional<YearPart>> known = new HashMap<>();
        Grid.Rearranged dated = grid.rearranged();
        String year = "";
        for (int row = 0; row < grid.rows(); row++) {
            String own = grid.cell(row, yearColumn);
            String written = yearColumn == partColumn ? yearIn(own) : DateText.yearOf(own);
            year = written.isEmpty() ? year : written;
            String cell = grid.cell(row, partColumn);
            Optional<YearPart> part = known.computeIfAbsent(cell, read);
            boolean inYear = !year.isEmpty() && (own.isEmpty() || !written.isEmpty() || yearColumn == partColumn);
            Map<Integer, String> cells = new HashMap<>(Map.of(yearColumn, ""));
            if (part.isPresent() && inYear) {
                cells.put(partColumn, part.get().in(year));
            } else if (grid.filled(row).skip(1).findAny().isPresent()) {
                cells.put(partColumn, cell.isEmpty() ? own : cell);
            } else {
                cells.put(yearColumn, own);
            }
            dated.change(row, cells);
        }
        return dated.build();
    }
}
