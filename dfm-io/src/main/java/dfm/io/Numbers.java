package dfm.io;

import com.fasterxml.jackson.core.io.NumberInput;
import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.ReadOptions.Decimal;
import dfm.io.grid.Grid;
import dfm.io.grid.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cells of one table as numbers and gaps. */
final class Numbers {
    /** The value of a cell that is neither a finite number nor a gap. */
    static final double TEXT = Double.POSITIVE_INFINITY;

    private static final Set<String> GAPS = Set.of(
            "",
            ".",
            "..",
            "...",
            "\u2026",
            ":",
            "-",
            "--",
            "\u2013",
            "\u2014",
            "?",
            "na",
            "n/a",
            "n.a.",
            "#n/a",
            "#n/a n/a",
            "#na",
            "#nv",
            "<na>",
            "nan",
            "-nan",
            "null",
            "none",
            "nd",
            "missing",
            "\\n",
            "(na)");
    private static final Set<Double> SUSPECTS = Set.of(-99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0);
    private static final Pattern DECLARATION =
            Pattern.compile("missing|not available|no data|fehlend|manquant", Pattern.CASE_INSENSITIVE);
    private static final Pattern MARK =
            Pattern.compile("(?<![\\w.,-])(-\\d{1,12}(?:[.,]\\d{1,12})?|9{3,12}(?:[.,][09]{1,12})?)(?![\\w%-])");
    private static final Pattern DECORATED = Pattern.compile(
            "(\\()?([+-])?[$\u20AC\u00A3\u00A5]? ?([+-])?([\\d.,][\\d.,' ]*?)([eE][+-]?\\d+)? ?[%$\u20AC\u00A3\u00A5]?(\\))?");
    private static final Pattern POINT =
            Pattern.compile("([1-9]\\d{0,2}(?:[,' ]\\d{2,3})*[,' ]\\d{3}|\\d*)(?:\\.(\\d*))?");
    private static final Pattern COMMA = Pattern.compile("([1-9]\\d{0,2}(?:[.' ]\\d{3})+|\\d*)(?:,(\\d*))?");
    private static final int LONGEST = 400;

    private final Decimal decimal;
    private final Set<String> textMarks = new HashSet<>();
    private final double[] numericMarks;
    private final Notes notes;
    private final Set<String> marksSeen = new HashSet<>();
    private boolean percentSeen;

    Numbers(Decimal decimal, List<String> marks, Notes notes) {
        this.decimal = decimal;
        this.notes = notes;
        marks.forEach(mark -> textMarks.add(mark.strip().toLowerCase(Locale.ROOT)));
        this.numericMarks = marks.stream()
                .map(String::strip)
                .mapToDouble(mark ->
                        parse(mark, Decimal.POINT) != TEXT ? parse(mark, Decimal.POINT) : parse(mark, Decimal.COMMA))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Settles the decimal mark by the first cell that only one mark can read, and finds the gap marks that notes declare. */
    static Numbers of(Table table, int[] columns, ReadOptions options, Notes notes) {
        List<String> marks = new ArrayList<>(options.missing);
        table.remarks().stream()
                .filter(DECLARATION.asPredicate())
                .flatMap(remark -> MARK.matcher(remark).results())
                .forEach(mark -> {
                    marks.add(mark.group());
                    notes.decide("gaps: the file says that " + mark.group() + " marks a gap");
                });
        Decimal decimal = options.decimal != null ? options.decimal : decimal(table, columns, notes);
        notes.decide("decimal mark: " + decimal.name().toLowerCase(Locale.ROOT));
        return new Numbers(decimal, marks, notes);
    }

    private static Decimal decimal(Table table, int[] columns, Notes notes) {
        Grid grid = table.grid();
        String doubt = "";
        boolean commas = false;
        for (int row : table.rows()) {
            for (int column : columns) {
                String cell = grid.cell(row, column);
                if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
                    double point = parse(cell, Decimal.POINT);
                    double comma = parse(cell, Decimal.COMMA);
                    if ((point == TEXT) != (comma == TEXT)) {
                        return point == TEXT ? Decimal.COMMA : Decimal.POINT;
                    } else if (point != comma && (doubt.isEmpty() || (!commas && cell.contains(",")))) {
                        commas = cell.contains(",");
                        doubt = grid.place(row) + ": " + Notes.quote(cell) + " can be " + point + " or " + comma;
                    }
                }
            }
        }
        if (commas && grid.delimiter() == ',') {
            notes.warn(
                    new Warning("decimal", doubt + ", and is read as the first. Add --decimal comma for the second."));
        } else if (commas || (!doubt.isEmpty() && grid.delimiter() == ';')) {
            throw new InputException(doubt + ". Add --decimal point for the first or --decimal comma for the second.");
        }
        return Decimal.POINT;
    }

    /** Tells whether a cell is a number under either decimal mark. */
    static boolean isNumber(String cell) {
        return parse(cell, Decimal.POINT) != TEXT || parse(cell, Decimal.COMMA) != TEXT;
    }

    static boolean isGap(String cell) {
        return GAPS.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Returns a cell's value, NaN for a gap, or {@link #TEXT}. */
    double read(String cell) {
        if (cell.isEmpty()) {
            return Double.NaN;
        }
        double value = parse(cell, decimal);
        boolean gap = value == TEXT && (isGap(cell) || textMarks.contains(cell.toLowerCase(Locale.ROOT)));
        for (double mark : numericMarks) {
            gap |= mark == value;
        }
        if (gap) {
            if (marksSeen.size() < 20 && marksSeen.add(cell)) {
                notes.decide("gaps: " + Notes.quote(cell) + " is read as a gap");
            }
            return Double.NaN;
        }
        if (!percentSeen && value != TEXT && cell.endsWith("%")) {
            percentSeen = true;
            notes.decide("percent signs: dropped, so 5% is 5");
        }
        return value;
    }

    /** Warns of a series whose least value is a customary mark of a gap, far below all its others. */
    void warnOfMarks(String series, double[] values) {
        double least = Double.POSITIVE_INFINITY;
        for (double value : values) {
            least = value < least ? value : least;
        }
        double mark = least;
        if (SUSPECTS.contains(mark)
                && Arrays.stream(values).noneMatch(value -> value > mark && value < 0.8 * mark)
                && marksSeen.add("suspect " + mark)) {
            notes.warn(new Warning(
                    "gap-mark",
                    "Series " + Notes.quote(series) + " holds " + mark + ", which is read as a value. Add --missing="
                            + mark + " if it marks a gap."));
        }
    }

    InputException complaint(String place, String cell) {
        String quoted = place + ": " + Notes.quote(cell);
        if (cell.matches("(?i)[+-]?(inf|infinity|\u221E|[\\d.]{1,400}e\\+?\\d{3,9})")) {
            return new InputException(
                    quoted + " is infinite. Correct it, or add --missing=" + cell + " to take it as a gap.");
        } else if (isNumber(cell)) {
            return new InputException(
                    quoted + " is not a number with a decimal " + decimal.name().toLowerCase(Locale.ROOT)
                            + ". Write all numbers one way, or give --decimal point or --decimal comma.");
        }
        return new InputException(quoted + " is not a number. Add --missing "
                + (cell.matches("[\\w.]{1,60}") ? cell : Notes.quote(cell)) + " if it marks a gap.");
    }

    private static double parse(String cell, Decimal decimal) {
        if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
            return TEXT;
        }
        String plain = decimal == Decimal.POINT ? cell : cell.indexOf('.') < 0 ? cell.replace(',', '.') : "";
        if (!isPlain(plain)) {
            plain = undecorated(cell, decimal);
            if (!isPlain(plain)) {
                return TEXT;
            }
        }
        double value = NumberInput.parseDouble(plain, true);
        return Double.isFinite(value) ? value : TEXT;
    }

    /** Takes off thousands separators, currency and percent signs, and an accountant's brackets or trailing minus. */
    private static String undecorated(String cell, Decimal decimal) {
        Matcher parts = DECORATED.matcher((cell.endsWith("-") ? "-" + cell.substring(0, cell.length() - 1) : cell)
                .replace('\u2212', '-')
                .replace('\u2013', '-')
                .replace('\u2019', '\'')
                .replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace('\u2009', ' '));
        if (!parts.matches() || (parts.group(1) == null) != (parts.group(6) == null)) {
            return "";
        }
        Matcher digits = (decimal == Decimal.POINT ? POINT : COMMA).matcher(parts.group(4));
        if (!digits.matches()) {
            return "";
        }
        return (parts.group(1) == null ? "" : "-") + group(parts, 2) + group(parts, 3)
                + digits.group(1).replaceAll("\\D", "") + "." + group(digits, 2) + group(parts, 5);
    }

    private static String group(Matcher matcher, int group) {
        return Objects.requireNonNullElse(matcher.group(group), "");
    }

    /** Accepts a sign, digits with at most one point, and an exponent. */
    private static boolean isPlain(String text) {
        int digits = 0;
        boolean point = false;
        boolean exponent = false;
        for (int k = 0; k < text.length(); k++) {
            char c = text.charAt(k);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c == '.' && !point && !exponent) {
                point = true;
            } else if ((c == 'e' || c == 'E') && digits > 0 && !exponent) {
                exponent = true;
                digits = 0;
            } else if ((c != '-' && c != '+') || (k > 0 && Character.toLowerCase(text.charAt(k - 1)) != 'e')) {
                return false;
            }
        }
        return digits > 0;
    }
}
