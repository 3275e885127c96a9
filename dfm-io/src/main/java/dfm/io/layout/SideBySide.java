package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.cell.NumberText;
import dfm.io.grid.Grid;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Several blocks side by side, each with its own column of dates and then its values. */
final class SideBySide implements Recognizer {
    private static final int FEWEST_DATES = 3;

    @Override
    public Optional<Finding> recognize(GridSample sheet) {
        Grid grid = sheet.grid();
        int first = sheet.top()
                .filter(row -> grid.filled(row).limit(2).anyMatch(DateText::isWritten)
                        && grid.filled(row).anyMatch(NumberText::isValue))
                .findFirst()
                .orElse(-1);
        int[] starts = IntStream.range(0, first < 0 ? 0 : grid.width(first))
                .filter(column -> DateText.isWritten(grid.cell(first, column)))
                .toArray();
        if (starts.length < 2
                || !IntStream.of(starts).allMatch(column -> startsBlock(sheet, first, column, starts[0]))
                || IntStream.range(0, starts[0])
                        .anyMatch(column -> !grid.cell(first, column).isEmpty())) {
            return Optional.empty();
        }
        int[] ends = IntStream.concat(IntStream.of(starts).skip(1), IntStream.of(grid.columns()))
                .toArray();
        List<String> headings = IntStream.range(0, starts.length)
                .flatMap(k -> IntStream.range(starts[k] + 1, ends[k]))
                .mapToObj(column -> first == 0 ? "" : grid.cell(first - 1, column))
                .filter(heading -> !heading.isEmpty())
                .toList();
        boolean distinct = new HashSet<>(headings).size() == headings.size();
        List<DataTable> blocks = new ArrayList<>();
        for (int k = 0; k < starts.length; k++) {
            List<DataTable> tables = Stack.dated(block(grid, first, starts[k], ends[k], distinct, starts), 0);
            if (tables.size() != 1) {
                return Optional.empty();
            }
            blocks.add(tables.get(0));
        }
        String columns = IntStream.of(starts).mapToObj(grid::column).collect(Collectors.joining(", "));
        return Optional.of(
                new Finding("blocks side by side have their own dates, in " + columns, blocks, true, new int[0]));
    }

    /** A further date that belongs to the row, such as that of a release, has a heading of its own and no gap before it. */
    private static boolean startsBlock(GridSample sheet, int first, int column, int leftmost) {
        Grid grid = sheet.grid();
        List<String> dates = IntStream.range(first, Math.min(grid.rows(), first + GridSample.SIZE))
                .mapToObj(row -> grid.cell(row, column))
                .takeWhile(DateText::isWritten)
                .toList();
        String next = grid.cell(first, column + 1);
        String heading = heading(grid, first, column);
        return dates.size() >= FEWEST_DATES
                && new HashSet<>(dates).size() == dates.size()
                && (NumberText.isValue(next) || NumberText.isGap(next))
                && (heading.equals(heading(grid, first, leftmost))
                        || IntStream.range(0, Math.min(grid.rows(), first + FEWEST_DATES))
                                .allMatch(row -> grid.cell(row, column - 1).isEmpty()));
    }

    private static String heading(Grid grid, int first, int column) {
        return first == 0 ? "" : grid.cell(first - 1, column).replaceFirst("(?i)(?<=^date).*|[ _.]*\\d+$", "");
    }

    /** Cuts out a block under one row of names. Headings that repeat from block to block take the block's title. */
    private static Grid block(Grid grid, int first, int from, int to, boolean distinct, int[] starts) {
        String title = title(grid, first, from, to, starts);
        List<String> names = new ArrayList<>(List.of("date"));
        long valueColumns = IntStream.range(from + 1, to)
                .filter(column -> isUsed(grid, first, column))
                .count();
        for (int column = from + 1; column < to; column++) {
            String own = first == 0 ? "" : grid.cell(first - 1, column);
            if (!isUsed(grid, first, column)) {
                names.add("");
            } else if (own.isEmpty()) {
                boolean named = first > 0 && valueColumns == 1 && !Headings.namesRowNumbers(grid.cell(first - 1, from));
                names.add(named ? grid.cell(first - 1, from) : grid.column(column));
            } else {
                names.add(distinct ? own : valueColumns == 1 ? title : title + " " + own);
            }
        }
        Grid.Rearranged block = grid.rearranged();
        block.add(Math.max(0, first - 1), names);
        for (int row = first; row < grid.rows(); row++) {
            int at = row;
            block.add(
                    row,
                    IntStream.range(from, to)
                            .mapToObj(column -> grid.cell(at, column))
                            .toList());
        }
        return block.build();
    }

    /** Takes the nearest row above the headings in which the blocks differ. */
    private static String title(Grid grid, int first, int from, int to, int[] starts) {
        for (int row = first - 2; row >= 0; row--) {
            for (int shift = 0; shift < to - from; shift++) {
                List<String> titles = new ArrayList<>();
                for (int start : starts) {
                    titles.add(grid.cell(row, start + shift));
                }
                if (!titles.contains("") && new HashSet<>(titles).size() == starts.length) {
                    return grid.cell(row, from + shift);
                }
            }
        }
        return grid.column(from);
    }

    private static boolean isUsed(Grid grid, int first, int column) {
        return IntStream.range(Math.max(0, first - 1), grid.rows())
                .anyMatch(row -> !grid.cell(row, column).isEmpty());
    }
}
