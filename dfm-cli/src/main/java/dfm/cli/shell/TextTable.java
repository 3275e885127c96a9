package dfm.cli.shell;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for the terminal. A column of numbers is aligned to the right, and any other to the left. */
public final class TextTable {
    private static final Pattern NUMBER = Pattern.compile("|-|[-+]?[\\d.]+([eE][-+]?\\d+)?[%*]* *");

    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(String... header) {
        this(List.of(header));
    }

    public TextTable(List<String> header) {
        add(header);
    }

    public TextTable add(String... cells) {
        return add(List.of(cells));
    }

    public TextTable add(List<String> cells) {
        rows.add(cells.stream().map(cell -> cell.replaceAll("\\p{Cc}", " ")).toList());
        return this;
    }

    /** Writes a number with four significant digits for the eye; empty for {@code NaN}. */
    public static String number(double value) {
        return Double.isNaN(value)
                ? ""
                : String.format(Locale.ROOT, Math.abs(value) >= 1e4 && Math.abs(value) < 1e9 ? "%.0f" : "%.4g", value);
    }

    /** Writes a number with a fixed count of decimals; empty for {@code NaN}. */
    public static String number(double value, int decimals) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    public void print(PrintWriter out) {
        int columns = rows.stream().mapToInt(List::size).max().orElse(0);
        int[] widths = IntStream.range(0, columns)
                .map(column -> cells(column).mapToInt(String::length).max().orElse(0))
                .toArray();
        List<Boolean> numeric = IntStream.range(0, columns)
                .mapToObj(column -> cells(column).skip(1).allMatch(NUMBER.asMatchPredicate()))
                .toList();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - cell.length());
                line.append(numeric.get(column) ? padding + cell : cell + padding)
                        .append("  ");
            }
            out.println(line.toString().stripTrailing());
        }
    }

    private Stream<String> cells(int column) {
        return rows.stream().map(row -> column < row.size() ? row.get(column) : "");
    }
}
