package dfm.io.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Rows of cells, each with its line number. Neighbouring lines of equal width form a stretch, so a row itself takes no memory. */
final class CellRows {
    private static final int BYTES_FOR_A_STRETCH = 40;

    /** Rows of one width on consecutive lines. Only the first may stand below an empty row. */
    private record Stretch(int firstRow, int firstCell, int width, int firstNumber, boolean afterBlank) {}

    private final CellTable cells = new CellTable();
    private final List<Stretch> stretches = new ArrayList<>();
    private int rows;
    private int widest;

    /** The first cell of the row that is not yet ended. */
    private int open;

    private boolean filled;

    int rows() {
        return rows;
    }

    int widest() {
        return widest;
    }

    /** Returns roughly the memory that the rows take. */
    long bytes() {
        return cells.bytes() + (long) BYTES_FOR_A_STRETCH * stretches.size();
    }

    /** Returns the number of cells in the row that is not yet ended. */
    int pending() {
        return cells.size() - open;
    }

    void add(char[] buffer, int from, int length) {
        cells.add(buffer, from, length, pending());
        filled |= length > 0;
    }

    /** Ends a row, or drops it if all its cells are empty. Tells whether it was kept. */
    boolean endRow(int number, boolean afterBlank) {
        if (!filled) {
            cells.truncate(open);
            return false;
        }
        if (rows == 0 || afterBlank || width(rows - 1) != pending() || number(rows - 1) + 1 != number) {
            stretches.add(new Stretch(rows, open, pending(), number, afterBlank));
        }
        rows++;
        widest = Math.max(widest, pending());
        open = cells.size();
        filled = false;
        return true;
    }

    private Stretch stretch(int row) {
        Objects.checkIndex(row, rows);
        int high = stretches.size() - 1;
        int low = stretches.get(high).firstRow <= row ? high : 0;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (stretches.get(middle).firstRow <= row) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return stretches.get(low);
    }

    /** Returns a cell, which is empty beyond the end of its row. */
    String cell(int row, int column) {
        Stretch stretch = stretch(row);
        return column < stretch.width
                ? cells.get(stretch.firstCell
                        + (row - stretch.firstRow) * stretch.width
                        + Objects.checkIndex(column, stretch.width))
                : "";
    }

    int width(int row) {
        return stretch(row).width;
    }

    int number(int row) {
        Stretch stretch = stretch(row);
        return stretch.firstNumber + row - stretch.firstRow;
    }

    boolean afterBlank(int row) {
        Stretch stretch = stretch(row);
        return stretch.afterBlank && row == stretch.firstRow;
    }
}
