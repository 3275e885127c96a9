package dfm.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The trimmed cells of a text file or sheet, without its empty rows. It can be seen transposed. */
public final class Grid {
    private final String name;
    private final String sheet;
    private final List<Line> lines;
    private final char delimiter;
    private final boolean transposed;
    private final int widest;

    /** One row's cells in a single string, which takes a fraction of the memory of one string for each. */
    private record Line(int number, boolean afterBlank, String text, int[] ends) {
        String cell(int column) {
            return column < ends.length ? text.substring(column == 0 ? 0 : ends[column - 1], ends[column]) : "";
        }
    }

    private Grid(String name, String sheet, List<Line> lines, char delimiter, boolean transposed) {
        this.sheet = sheet;
        this.name = name;
        this.lines = lines;
        this.delimiter = delimiter;
        this.transposed = transposed;
        this.widest = lines.stream().mapToInt(line -> line.ends.length).max().orElse(0);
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
        return transposed ? widest : lines.size();
    }

    /** Returns the length of the longest row. */
    public int columns() {
        return transposed ? lines.size() : widest;
    }

    /** Returns the number of cells that a row has in the file, empty ones included. */
    public int width(int row) {
        return transposed ? lines.size() : lines.get(row).ends.length;
    }

    /** Returns a cell, which is empty beyond the end of its row. */
    public String cell(int row, int column) {
        if (transposed) {
            return column < lines.size() ? lines.get(column).cell(row) : "";
        }
        return lines.get(row).cell(column);
    }

    /** Returns the cells of a row that are not empty. */
    public Stream<String> filled(int row) {
        return IntStream.range(0, width(row))
                .mapToObj(column -> cell(row, column))
                .filter(cell -> !cell.isEmpty());
    }

    /** Tells whether an empty row stands above this one. */
    public boolean afterBlank(int row) {
        return !transposed && lines.get(row).afterBlank;
    }

    /** Names a row as the user sees it, such as {@code line 14}. */
    public String line(int row) {
        return transposed ? "column " + (row + 1) : "line " + lines.get(row).number;
    }

    /** Names a column as the user sees it, such as {@code column 3}. */
    public String column(int column) {
        return transposed ? "line " + lines.get(column).number : "column " + (column + 1);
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
        Grid turned = new Grid(name, sheet, rows.mapToObj(lines::get).toList(), delimiter, true);
        Limits.requireCells(name, (long) turned.rows() * turned.columns());
        return turned;
    }

    /** Returns the number that a row has in the file. Seen transposed, it is that of a column. */
    public int number(int row) {
        return lines.get(row).number;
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
        private final List<Line> lines = new ArrayList<>();

        private Rearranged(Grid source) {
            this.source = source;
        }

        /** Takes a row as it is. */
        public void keep(int row) {
            lines.add(source.lines.get(row));
        }

        /** Adds cells that come from the given row, unless all are empty. */
        public void add(int row, List<String> cells) {
            StringBuilder text = new StringBuilder();
            int[] ends = new int[cells.size()];
            Arrays.setAll(ends, k -> text.append(cells.get(k)).length());
            Line from = source.lines.get(row);
            boolean first = lines.isEmpty() || lines.get(lines.size() - 1).number != from.number;
            if (!text.isEmpty()) {
                lines.add(new Line(from.number, first && from.afterBlank, text.toString(), ends));
            }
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
            return new Grid(source.name, source.sheet, lines, source.delimiter, false);
        }
    }

    /** Collects cells row by row, within the limits. */
    public static final class Builder {
        private static final int BYTES_FOR_A_LINE = 96;

        private final String name;
        private final List<Line> lines = new ArrayList<>();
        private final StringBuilder text = new StringBuilder();
        private int[] ends = new int[64];
        private int count;
        private long cells;
        private long bytes;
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
            if (count == ends.length) {
                ends = Arrays.copyOf(ends, 2 * count);
            }
            ends[count++] = text.append(buffer, start, end - start).length();
        }

        /** Sets a cell to the right of those that the row already has. */
        public void set(long line, int column, String cell) {
            sparse = true;
            while (count <= column && !cell.isEmpty()) {
                add(line, cell.toCharArray(), 0, count == column ? cell.length() : 0);
            }
        }

        private static boolean isSpace(char c) {
            return c <= ' ' || (c >= '\u00A0' && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
        }

        public void endRow(long line) {
            if (!text.isEmpty()) {
                bytes += BYTES_FOR_A_LINE + text.length() + 4L * count;
                // Refusing here spares the user the minutes that a collector spends on a nearly full heap.
                if (bytes > 0.6 * Runtime.getRuntime().maxMemory()) {
                    throw Source.tooLarge(name);
                }
                boolean skipsRows = sparse && line > lastLine + 1;
                lastLine = line;
                lines.add(new Line((int) line, blank || skipsRows, text.toString(), Arrays.copyOf(ends, count)));
            }
            blank = text.isEmpty();
            text.setLength(0);
            count = 0;
        }

        public Grid build(char delimiter) {
            return new Grid(name, "", lines, delimiter, false);
        }

        /** Returns the rows so far, and starts the next sheet. The limits hold for all sheets together. */
        public Grid buildSheet(String sheet) {
            Grid grid = new Grid(name + ", sheet " + Notes.quote(sheet), sheet, List.copyOf(lines), (char) 0, false);
            lines.clear();
            lastLine = 0;
            return grid;
        }
    }
}
