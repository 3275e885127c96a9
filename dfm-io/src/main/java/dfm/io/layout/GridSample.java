package dfm.io.layout;

import dfm.io.cell.DateText;
import dfm.io.grid.Grid;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The few rows and columns of a sheet from which its layout is told, so that a large file costs no more than a small one. */
public final class GridSample {
    static final int SIZE = 200;

    private final Grid grid;
    private final int[] spread;
    private final Map<Integer, List<String>> written = new HashMap<>();

    private final Map<String, Boolean> texts = new HashMap<>();

    /** Samples a grid. */
    public GridSample(Grid grid) {
        this.grid = grid;
        int count = Math.min(grid.rows(), SIZE);
        this.spread = IntStream.range(0, count)
                .map(k -> (int) ((long) k * grid.rows() / count))
                .toArray();
    }

    Grid grid() {
        return grid;
    }

    /** Returns the first rows. */
    public IntStream top() {
        return IntStream.range(0, spread.length);
    }

    /** Returns the first columns and the last. */
    IntStream columns() {
        return IntStream.range(0, grid.columns()).filter(column -> column < SIZE || column == grid.columns() - 1);
    }

    /** Returns a column's cells in rows that are spread evenly. */
    Stream<String> cells(int column) {
        return Arrays.stream(spread).mapToObj(row -> grid.cell(row, column));
    }

    List<String> writtenDates(int column) {
        return written.computeIfAbsent(
                column, k -> cells(k).filter(this::isWritten).toList());
    }

    /** Texts repeat in a long table, and are slow to rule out. */
    private boolean isWritten(String cell) {
        return (!cell.isEmpty() && Character.isLetter(cell.charAt(0)))
                ? texts.computeIfAbsent(cell, DateText::isWritten)
                : DateText.isWritten(cell);
    }

    /** Returns the first column with the most different written dates, or -1. */
    int mostDated() {
        int best = -1;
        long most = 0;
        for (int column : columns().toArray()) {
            long count = writtenDates(column).stream().distinct().count();
            if (count > most) {
                best = column;
                most = count;
            }
        }
        return best;
    }

    /** Tells whether written dates, not all the same, fill at least half of a column. */
    boolean isMostlyDates(int column) {
        return column >= 0
                && 2 * writtenDates(column).size() >= spread.length
                && writtenDates(column).stream().distinct().count() > 1;
    }

    /** Tells whether a column has a heading of some kind above a row. */
    boolean isHeaded(int column, int row, Predicate<String> kind) {
        return IntStream.range(0, row).anyMatch(above -> kind.test(grid.cell(above, column)));
    }
}
