package dfm.io.cell;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value or a gap mark with a status flag or a multiplier beside it, as in {@code 123p}, {@code : c} or {@code 4.4K}.
 *
 * @param rest the cell without the flag
 */
public record Flagged(String rest, String flag) {
    private static final int LONGEST = 60;
    private static final Map<String, Integer> POWERS_OF_TEN =
            Map.of("K", 3, "k", 3, "M", 6, "mn", 6, "B", 9, "bn", 9, "T", 12);

    /** Units that are spelled with the letters of flags. To drop one could change what a value means. */
    private static final Set<String> UNITS = Set.of("bp", "bps", "pc", "sec", "in", "pcs", "usd", "eur", "pp");

    private static final String BRACKETED = "\\((?:\\p{Alpha}{1,3}|\\d{1,2})\\)|\\[[\\p{Alnum} ,]{1,20}]";
    private static final String SIGNS = "[*\u2020\u2021\u00B9\u00B2\u00B3\u2070-\u2079\u1D56\u02B3\u1D49]{1,3}";

    /** Only letters that offices use count after a number, so that a slip such as 1o or a unit such as 5 kg is refused. */
    private static final List<Pattern> FLAG_LAST = List.of(
            Pattern.compile("(.*\\d[%)]?) ?([KkMT]|bn|mn|[bcefprsu]{1,3}|[A-FPR]|" + SIGNS + "|" + BRACKETED + ")"),
            Pattern.compile("(.*\\d[%)]?) ([bcdefinprsuvz]{1,4}(?:[|]?@?[A-Z])?|@[A-Z])"),
            Pattern.compile("(:|\\.{2,3}|\u2026) ?(@?\\p{Alpha}{1,4}|" + SIGNS + "|" + BRACKETED + ")"));

    private static final Pattern FLAG_FIRST = Pattern.compile("([pre] |\\([preRPE]\\) ?)(-?\\d.*)");

    /** Words that gauges and offices put in the place of a value that was not measured or is withheld. */
    private static final Pattern CODE = Pattern.compile(
            "(?i:ice|eqp|ssn|bkw|dis|dry|fld|mnt|rat|tst|zfl|suppressed|withheld|confidential|n\\.d\\.)|Pr|[xXFMW/]"
                    + "|\\*+|\\([DSXLW]\\)|\\[[cuxzw]]");

    /** Splits off a flag, if the cell has one beside a number or a gap mark. */
    public static Optional<Flagged> of(String cell) {
        if (cell.length() < 2
                || cell.length() > LONGEST
                || (Character.isLetter(cell.charAt(0)) && cell.charAt(1) != ' ')) {
            return Optional.empty();
        }
        String text = cell.replace('\u00A0', ' ');
        if (Character.isDigit(text.charAt(text.length() - 1))) {
            Matcher parts = FLAG_FIRST.matcher(text);
            return parts.matches() ? checked(parts.group(2), parts.group(1).strip()) : Optional.empty();
        }
        for (Pattern form : FLAG_LAST) {
            Matcher parts = form.matcher(text);
            if (parts.matches()) {
                return checked(parts.group(1), parts.group(2));
            }
        }
        return Optional.empty();
    }

    private static Optional<Flagged> checked(String rest, String flag) {
        return !UNITS.contains(flag) && (NumberText.isNumber(rest) || NumberText.isGapMark(rest))
                ? Optional.of(new Flagged(rest, flag))
                : Optional.empty();
    }

    /** Tells whether a cell is a code that stands for a gap where it stands among numbers. */
    public static boolean isGapCode(String cell) {
        return cell.length() <= LONGEST && CODE.matcher(cell).matches();
    }

    /** Returns the power of ten that the flag stands for, or 0 if it is a status. */
    public int powerOfTen() {
        return POWERS_OF_TEN.getOrDefault(flag, 0);
    }

    /** Tells whether the flag is a grade of quality, beside which B is a grade too, and not a billion. */
    public boolean isGrade() {
        return flag.length() == 1 && "ACDE".contains(flag);
    }
}
