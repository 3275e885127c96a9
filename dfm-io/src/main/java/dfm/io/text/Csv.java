package dfm.io.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import dfm.api.InputException;
import dfm.io.format.FileFormat;
import dfm.io.grid.Grid;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import dfm.io.grid.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells and lines of the CSV files that the product writes, and small tables that it reads. */
public final class Csv {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private Csv() {}

    /**
     * Reads a small table of any format; in a workbook, the first sheet that is more than a note. Empty rows are left out, cells are trimmed, and short
     * rows are padded to the length of the longest.
     *
     * @throws InputException if the file cannot be read
     */
    public static List<List<String>> rows(Path file) {
        return Source.withinHeap(file.toString(), () -> {
            Notes notes = new Notes();
            Source source = Source.read(file, notes);
            Grid grid = FileFormat.sheets(source, null, null, notes).stream()
                    .filter(sheet -> sheet.rows() > 0)
                    .reduce((first, next) -> first.columns() < 2 && next.rows() > first.rows() ? next : first)
                    .orElseThrow(() -> new InputException(source.name() + " is empty. Give a file that holds data."));
            Limits.requireCells(source.name(), (long) grid.rows() * grid.columns());
            return IntStream.range(0, grid.rows())
                    .mapToObj(row -> IntStream.range(0, grid.columns())
                            .mapToObj(column -> plain(grid.cell(row, column)))
                            .toList())
                    .toList();
        });
    }

    /** Joins cells with commas, quoted as needed, without a line end. */
    public static String line(List<String> cells) {
        return cells.stream().map(Csv::quoted).collect(Collectors.joining(","));
    }

    private static String quoted(String cell) {
        for (int k = 0; k < cell.length(); k++) {
            if (",\"\n\r;\t|".indexOf(cell.charAt(k)) >= 0) {
                return '"' + cell.replace("\"", "\"\"") + '"';
            }
        }
        return cell;
    }

    /** Puts an apostrophe before a name that a spreadsheet would take for a formula. */
    public static String text(String name) {
        return looksLikeFormula(name) ? "'" + name : name;
    }

    /** Undoes {@link #text}. */
    public static String plain(String cell) {
        return cell.startsWith("'") && looksLikeFormula(cell) ? cell.substring(1) : cell;
    }

    /** Looks past apostrophes, so that a name that starts with one also reads back as it was. */
    private static boolean looksLikeFormula(String name) {
        int start = 0;
        while (start < name.length() && name.charAt(start) == '\'') {
            start++;
        }
        return start < name.length() && FORMULA_STARTS.indexOf(name.charAt(start)) >= 0;
    }

    /** Writes the shortest text that reads back exactly, the same on every Java version; empty for {@code NaN}. */
    public static String number(double value) {
        return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
    }
}
