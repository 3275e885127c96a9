package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.cell.DateText.Unit;
import dfm.io.cell.Flagged;
import dfm.io.cell.NumberText;
import dfm.io.cell.YearPart;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One series as a grid of years by months or quarters, either way round. Columns before the months may name several. */
final class YearByMonthGrid implements Recognizer {
    /** The adjacent cells that name all parts of a year, in order. */
    private record Run(int from, List<YearPart> parts) {
        int to() {
            return from + parts.size();
        }
    }

    private record Entry(int row, String date, List<String> keys, String value) {}

    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        Grid grid = sheet.grid();
        return sheet.top()
                .mapToObj(row -> run(column -> grid.cell(row, column), Math.min(grid.width(row), GridSample.SIZE))
                        .flatMap(run -> yearsDown(grid, row, run)))
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> run(row -> grid.cell(row, 0), Math.min(grid.rows(), GridSample.SIZE))
                        .flatMap(run -> yearsAcross(grid, run)));
    }

    private static Optional<Run> run(IntFunction<String> cell, int length) {
        for (int from = 1; from < length; from++) {
            Optional<YearPart> first = YearPart.named(cell.apply(from))
                    .filter(part -> part.month() == 1 && (part.unit() == Unit.MONTH || part.unit() == Unit.QUARTER));
            if (first.isPresent()) {
                int months = first.get().unit() == Unit.MONTH ? 1 : 3;
                List<YearPart> parts = IntStream.range(0, 12 / months)
                        .mapToObj(k -> new YearPart(first.get().unit(), 1 + k * months))
                        .toList();
                int start = from;
                if (start + parts.size() <= length
                        && IntStream.range(0, parts.size()).allMatch(k -> YearPart.named(cell.apply(start + k))
                                .equals(Optional.of(parts.get(k))))) {
                    return Optional.of(new Run(from, parts));
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<Finding> yearsDown(Grid grid, int header, Run run) {
        int yearColumn = IntStream.range(0, header + 1 < grid.rows() ? run.from : 0)
                .filter(column ->
                        !DateText.yearOf(grid.cell(header + 1, column)).isEmpty())
                .max()
                .orElse(-1);
        // Four columns Q1 to Q4 among others may as well be four series, such as quartiles.
        if (yearColumn < 0 || (run.parts.size() == 4 && grid.width(header) > run.to() + 1)) {
            return Optional.empty();
        }
        int[] keyColumns = IntStream.range(0, run.from)
                .filter(column -> column != yearColumn)
                .toArray();
        List<Entry> entries = new ArrayList<>();
        List<Integer> starts = new ArrayList<>();
        String firstRow = grid.cells(header + 1).subList(0, run.from).toString();
        for (int row = header + 1; row < grid.rows(); row++) {
            String year = DateText.yearOf(grid.cell(row, yearColumn));
            List<String> cells = grid.cells(row);
            if (!entries.isEmpty() && cells.subList(0, run.from).toString().equals(firstRow)) {
                starts.add(entries.size());
            }
            List<String> keys = IntStream.of(keyColumns).mapToObj(cells::get).toList();
            for (int k = 0; k < run.parts.size() && !year.isEmpty(); k++) {
                entries.add(new Entry(row, run.parts.get(k).in(year), keys, cells.get(run.from + k)));
            }
        }
        starts.add(entries.size());
        List<DataTable> tables = new ArrayList<>();
        List<String> keyNames = IntStream.of(keyColumns)
                .mapToObj(column -> grid.cell(header, column))
                .toList();
        for (int k = 0; k < starts.size(); k++) {
            tables.addAll(
                    tables(grid, header, keyNames, entries.subList(k == 0 ? 0 : starts.get(k - 1), starts.get(k))));
        }
        return Finding.of(
                        "a grid of years by the parts in " + grid.line(header)
                                + leftOut(grid, header, IntStream.range(run.to(), grid.columns())),
                        tables)
                .ifAny();
    }

    private static Optional<Finding> yearsAcross(Grid grid, Run run) {
        int header = run.from - 1;
        List<String> years = grid.cells(header).stream().map(DateText::yearOf).toList();
        List<Entry> entries = new ArrayList<>();
        for (int column = 1; column < years.size(); column++) {
            for (int k = 0; k < run.parts.size() && !years.get(column).isEmpty(); k++) {
                int row = run.from + k;
                entries.add(new Entry(row, run.parts.get(k).in(years.get(column)), List.of(), grid.cell(row, column)));
            }
        }
        entries.sort(Comparator.comparing(Entry::date));
        IntStream others = IntStream.range(1, years.size())
                .filter(column -> years.get(column).isEmpty());
        return Finding.of(
                        "a grid of the years in " + grid.line(header) + " by their parts"
                                + leftOut(grid, header, others),
                        tables(grid, header, List.of(), entries))
                .ifAny();
    }

    private static String leftOut(Grid grid, int header, IntStream columns) {
        String names = columns.filter(column -> IntStream.range(header, grid.rows())
                        .anyMatch(row -> !grid.cell(row, column).isEmpty()))
                .mapToObj(column -> grid.cell(header, column).isEmpty()
                        ? grid.column(column)
                        : Notes.quote(grid.cell(header, column)))
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : "; left out: " + names;
    }

    /** Lists the entries as a long table. The months that are still to come in the last year are no periods. */
    private static List<DataTable> tables(Grid grid, int header, List<String> keyNames, List<Entry> entries) {
        String last = entries.stream()
                .filter(entry -> !NumberText.isGap(entry.value) && !Flagged.isGapCode(entry.value))
                .map(Entry::date)
                .max(Comparator.naturalOrder())
                .orElse("");
        Grid.Rearranged list = grid.rearranged();
        list.add(header, line("date", keyNames, "value"));
        entries.stream()
                .filter(entry -> entry.date.compareTo(last) <= 0)
                .forEach(entry -> list.add(entry.row, line(entry.date, entry.keys, entry.value)));
        List<String> remarks = Stack.remarks(grid, row -> !DataTable.isNumeric(grid, row, -1));
        return Stack.dated(list.build(), 0).stream()
                .map(table -> table.with("from " + table.grid().line(table.rows()[0]), remarks))
                .toList();
    }

    private static List<String> line(String date, List<String> keys, String value) {
        List<String> cells = new ArrayList<>(List.of(date));
        cells.addAll(keys);
        cells.add(value);
        return cells;
    }
}
