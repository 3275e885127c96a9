package dfm.eval;

import dfm.eval.report.Page;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * A table of results that can be written for the terminal, a document or a program. Names stay text in every format.
 *
 * @param title what it shows
 * @param header the columns' names
 * @param rows one cell for each column
 * @param notes sentences that go below it
 */
public record Table(String title, List<String> header, List<List<Cell>> rows, List<String> notes) {

    /** Copies the lists. */
    public Table {
        header = List.copyOf(header);
        rows = rows.stream().map(List::copyOf).toList();
        notes = List.copyOf(notes);
    }

    /** The ways to write a table. */
    public enum Format {
        /** Aligned columns. */
        TEXT,
        /** A pipe table. */
        MARKDOWN,
        /** Exact numbers, without title, marks, notes or times. */
        CSV,
        /** An array of tables, with exact numbers. */
        JSON,
        /** A table environment for the package booktabs. */
        LATEX
    }

    /**
     * A name or a number.
     *
     * @param text how it is shown; empty for an undefined number
     * @param value the exact number, NaN if it is undefined, or nothing for a name
     * @param marks signs of significance
     */
    public record Cell(String text, OptionalDouble value, String marks) {
        /** Returns a name. */
        public static Cell of(String name) {
            return new Cell(name, OptionalDouble.empty(), "");
        }

        /** Returns a number that is shown with some decimals. */
        public static Cell of(double value, int decimals) {
            String text = Double.isNaN(value)
                    ? ""
                    : String.format(Locale.ROOT, Math.abs(value) < 1e7 ? "%." + decimals + "f" : "%.2e", value);
            return new Cell(text, OptionalDouble.of(value), "");
        }

        /** Returns a number that is shown with four significant digits, or as a whole number from 10,000 to 10^9. */
        public static Cell of(double value) {
            String form = Math.abs(value) >= 1e4 && Math.abs(value) < 1e9 ? "%.0f" : "%.4g";
            return new Cell(
                    Double.isNaN(value) ? "" : String.format(Locale.ROOT, form, value), OptionalDouble.of(value), "");
        }

        /** Returns this cell with marks. */
        public Cell marked(String signs) {
            return new Cell(text, value, signs);
        }
    }

    /** Writes tables one after the other. */
    public static String format(List<Table> tables, Format format) {
        return TableText.write(tables, format);
    }

    /** Returns the page, with this table at its end. */
    Page addTo(Page page) {
        return page.table(
                title,
                header,
                rows.stream()
                        .map(row -> row.stream()
                                .map(cell -> new Page.TableCell(cell.text, cell.marks, cell.value.isPresent()))
                                .toList())
                        .toList(),
                notes);
    }

    /** Returns the table as aligned text. */
    @Override
    public String toString() {
        return format(List.of(this), Format.TEXT);
    }
}
