package dfm.io.cell;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers and gaps as cells write them. */
public final class NumberText {
    /** The value of a cell that is neither a finite number nor a gap. */
    public static final double TEXT = Double.POSITIVE_INFINITY;

    private static final Set<String> GAPS = Set.of(
            "",
            ".",
            "..",
            "...",
            "\u2026",
            ":",
            "-",
            "--",
            "---",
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
    private static final Pattern DECORATED = Pattern.compile(
            "(\\()?([+-])?[$\u20AC\u00A3\u00A5]? ?([+-])?([\\d.,][\\d.,' ]*?)([eE][+-]?\\d+)? ?[%$\u20AC\u00A3\u00A5]?(\\))?");
    private static final Pattern POINT =
            Pattern.compile("([1-9]\\d{0,2}(?:[,' ]\\d{2,3})*[,' ]\\d{3}|\\d*)(?:\\.(\\d*))?");
    private static final Pattern COMMA = Pattern.compile("([1-9]\\d{0,2}(?:[.' ]\\d{3})+|\\d*)(?:,(\\d*))?");
    private static final int LONGEST = 400;
    private static final int EXACT_DIGITS = 15;

    private NumberText() {}

    /** Tells whether a cell is a number, and nothing more, under either decimal mark. */
    public static boolean isNumber(String cell) {
        return parse(cell, false) != TEXT || parse(cell, true) != TEXT;
    }

    /** Tells whether a cell is a number, which may have a status flag or a multiplier. */
    public static boolean isValue(String cell) {
        return isNumber(cell)
                || Flagged.of(cell).filter(flagged -> isNumber(flagged.rest())).isPresent();
    }

    /** Tells whether a cell is empty or a customary mark of a gap, which may have a status flag. */
    public static boolean isGap(String cell) {
        return isGapMark(cell)
                || Flagged.of(cell).filter(flagged -> isGapMark(flagged.rest())).isPresent();
    }

    static boolean isGapMark(String cell) {
        return GAPS.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Writes a typed number as a cell that reads back exactly, and a whole one without a point. */
    public static String write(double value) {
        boolean whole = value == (long) value && Math.abs(value) < 1e15 && Double.compare(value, -0.0) != 0;
        return whole ? Long.toString((long) value) : NumberOutput.toString(value, true);
    }

    /** Returns the value of a cell under a decimal point or comma, or {@link #TEXT}. */
    public static double parse(String cell, boolean comma) {
        if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
            return TEXT;
        }
        double simple = shortDecimal(cell, comma ? ',' : '.');
        if (simple != TEXT) {
            return simple;
        }
        String plain = !comma ? cell : cell.indexOf('.') < 0 ? cell.replace(',', '.') : "";
        if (!isPlain(plain)) {
            plain = undecorated(cell, comma);
            if (!isPlain(plain)) {
                return TEXT;
            }
        }
        double value = NumberInput.parseDouble(plain, true);
        return Double.isFinite(value) ? value : TEXT;
    }

    /**
     * Reads the usual cell in one pass: a sign, and up to 15 digits with a mark. The digits and the power of ten are then
     * both exact doubles, so their quotient is correctly rounded (Clinger, 1990).
     */
    private static double shortDecimal(String cell, char mark) {
        int start = cell.charAt(0) == '-' ? 1 : 0;
        if (cell.length() - start > EXACT_DIGITS || cell.length() == start) {
            return TEXT;
        }
        long digits = 0;
        long divisor = 0;
        for (int k = start; k < cell.length(); k++) {
            char c = cell.charAt(k);
            if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
                divisor *= 10;
            } else if (c == mark && divisor == 0 && k > start) {
                divisor = 1;
            } else {
                return TEXT;
            }
        }
        double size = (double) digits / Math.max(1, divisor);
        return start == 1 ? -size : size;
    }

    /** Takes off thousands separators, currency and percent signs, and an accountant's brackets or trailing minus. */
    private static String undecorated(String cell, boolean comma) {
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
        Matcher digits = (!comma ? POINT : COMMA).matcher(parts.group(4));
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
