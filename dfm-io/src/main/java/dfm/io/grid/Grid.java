package dfm.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The trimmed cells of a text file or sheet, without its empty rows. It can be seen transposed. */
public final class Grid {
    private final String name;
    private final String sheet;
    private final CellRows lines;
    private final char delimiter;
    private final boolean transposed;

    /** Seen transposed, the line that each column is. */
    private final int[] turned;

    private final int widest;

    private Grid(String name, String sheet, CellRows lines, char delimiter, int @Nullable [] turned) {
        this.sheet = sheet;
        this.name = name;
        this.lines = lines;
        this.delimiter = delimiter;
        this.transposed = turned != null;
        this.turned = turned == null ? new int[0] : turned;
        this.widest = turned == null
                ? lines.widest()
                : Arrays.stream(turned).map(lines::width).max().orElse(0);
    }

    private int lineOf(int index) {
        return transposed ? turned[index] : index;
    }

    /** Returns the name of the file, with that of the sheet. */
    public String name() {
        return name;
    }

    /** Returns the name of the sheet, which is empty for text. */
    public String sheet() {
        return sheet;
    }

    /** Returns the character between the cells, or 0 in a workbook. */
    public char delimiter() {
        return delimiter;
    }

    /** Tells whether the rows are the file's columns. */
    public boolean isTransposed() {
        return transposed;
    }

    /** Returns the number of rows. */
    public int rows() {
        return transposed ? widest : lines.rows();
    }

    /** Returns the length of the longest row. */
    public int columns() {
        return transposed ? turned.length : widest;
    }

    /** Returns the number of cells that a row has in the file, empty ones included. */
    public int width(int row) {
        return transposed ? turned.length : lines.width(row);
    }

    /** Returns a cell, which is empty beyond the end of its row. */
    public String cell(int row, int column) {
        if (transposed) {
            return column < turned.length ? lines.cell(turned[column], row) : "";
        }
        return lines.cell(row, column);
    }

    /** Returns the cells of a row that are not empty. */
    public Stream<String> filled(int row) {
        return IntStream.range(0, width(row))
                .mapToObj(column -> cell(row, column))
                .filter(cell -> !cell.isEmpty());
    }

    /** Tells whether an empty row stands above this one. */
    public boolean afterBlank(int row) {
        return !transposed && lines.afterBlank(row);
    }

    /** Names a row as the user sees it, such as {@code line 14}. */
    public String line(int row) {
        return transposed ? "column " + (row + 1) : "line " + number(row);
    }

    /** Names a column as the user sees it, such as {@code column 3}. */
    public String column(int column) {
        return transposed ? "line " + number(column) : "column " + (column + 1);
    }

    /** Names the file and a row. */
    public String place(int row) {
        return name + ", " + line(row);
    }

    /** Names the file and a cell of a series. */
    public String place(int row, int column, String series) {
        return transposed
                ? name + ", " + column(column) + ", " + line(row) + ", series " + Notes.quote(series)
                : place(row) + ", column " + Notes.quote(series);
    }

    /** Returns the given rows as columns. */
    public Grid transpose(IntStream rows) {
        Grid view =
                new Grid(name, sheet, lines, delimiter, rows.map(this::lineOf).toArray());
        Limits.requireCells(name, (long) view.rows() * view.columns());
        return view;
    }

    /** Returns the number that a row has in the file. Seen transposed, it is that of a column. */
    public int number(int row) {
        return lines.number(lineOf(row));
    }

    /** Returns a row's cells, empty ones included, as a list that may be changed. */
    public List<String> cells(int row) {
        return IntStream.range(0, columns())
                .mapToObj(column -> cell(row, column))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Returns the filled cells of a row as one text. */
    public String text(int row) {
        return filled(row).limit(100).collect(Collectors.joining(delimiter == ',' ? ", " : " "));
    }

    /** Starts a grid of rearranged cells, whose rows keep the line numbers that they have here. */
    public Rearranged rearranged() {
        return new Rearranged(this);
    }

    /** Collects the rows of a grid that is made from another. */
    public static final class Rearranged {
        private final Grid source;
        private final CellRows lines = new CellRows();

        private Rearranged(Grid source) {
            this.source = source;
        }

        /** Takes a row as it is. */
        public void keep(int row) {
            add(
                    row,
                    IntStream.range(0, source.width(row))
                            .mapToObj(column -> source.cell(row, column))
                            .toList());
        }

        /** Adds cells that come from the given row, unless all are empty. */
        public void add(int row, List<String> cells) {
            cells.forEach(cell -> lines.add(cell.toCharArray(), 0, cell.length()));
            int number = source.number(row);
            boolean first = lines.rows() == 0 || lines.number(lines.rows() - 1) != number;
            lines.endRow(number, first && source.afterBlank(row));
        }

        /** Takes a row with some of its cells replaced. */
        public void change(int row, Map<Integer, String> replacements) {
            int width = Math.max(source.width(row), Collections.max(replacements.keySet()) + 1);
            add(
                    row,
                    IntStream.range(0, width)
                            .mapToObj(column -> replacements.getOrDefault(column, source.cell(row, column)))
                            .toList());
        }

        /** Returns the grid. */
        public Grid build() {
            return new Grid(source.name, source.sheet, lines, source.delimiter, null);
        }
    }

    /** Collects cells row by row, within the limits. */
    public static final class Builder {
        private final String name;
        private CellRows lines = new CellRows();
        private final double mostBytes = 0.6 * Runtime.getRuntime().maxMemory();
        private long cells;
        private long bytesOfSheets;
        private boolean blank;
        private boolean sparse;
        private long lastLine;

        public Builder(String name) {
            this.name = name;
        }

        public void add(long line, String cell) {
            add(line, cell.toCharArray(), 0, cell.length());
        }

        public void add(long line, char[] buffer, int from, int length) {
            Limits.requireCellLength(name, line, length);
            Limits.requireCells(name, ++cells);
            int start = from;
            int end = from + length;
            while (start < end && isSpace(buffer[start])) {
                start++;
            }
            while (start < end && isSpace(buffer[end - 1])) {
                end--;
            }
            lines.add(buffer, start, end - start);
        }

        /** Sets a cell to the right of those that the row already has. */
        public void set(long line, int column, String cell) {
            sparse = true;
            while (lines.pending() <= column && !cell.isEmpty()) {
                add(line, cell.toCharArray(), 0, lines.pending() == column ? cell.length() : 0);
            }
        }

        private static boolean isSpace(char c) {
            return c <= ' ' || (c >= '\u00A0' && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
        }

        public void endRow(long line) {
            boolean skipsRows = sparse && line > lastLine + 1;
            blank = !lines.endRow((int) line, blank || skipsRows);
            lastLine = blank ? lastLine : line;
            // Refusing here spares the user the minutes that a collector spends on a nearly full heap.
            if (bytesOfSheets + lines.bytes() > mostBytes) {
                throw Source.tooLarge(name);
            }
        }

        public Grid build(char delimiter) {
            return new Grid(name, "", lines, delimiter, null);
        }

        /** Returns the rows so far, and starts the next sheet. The limits hold for all sheets together. */
        public Grid buildSheet(String sheet) {
            Grid grid = new Grid(name + ", sheet " + Notes.quote(sheet), sheet, lines, (char) 0, null);
            bytesOfSheets += lines.bytes();
            lines = new CellRows();
            lastLine = 0;
            return grid;
        }
    }
}
