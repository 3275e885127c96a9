package dfm.io.cell;

import dfm.io.cell.DateText.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A month, quarter or half-year without its year, or the mark of the whole year.
 *
 * @param month the one with which it starts
 */
public record YearPart(Unit unit, int month) {
    private static final List<String> ROMAN = List.of("i", "ii", "iii", "iv");
    private static final Pattern WHOLE_YEAR =
            Pattern.compile("(annual|ann|year|yearly|jahr)?[ .]?(average|avg|total|mean)?\\.?");
    private static final Pattern FLAG = Pattern.compile("\\.?(?: ?\\(\\w{1,2}\\)| ?\\[.*]| [pre]|\\*+)?$");
    private static final Pattern GERMAN_CODE = Pattern.compile("^(?:(m)onat|(q)uart)(?=\\d)");
    private static final int LONGEST = 24;

    /** Reads a name or a code such as {@code March}, {@code M03}, {@code Q1} or {@code 1. Quartal}, but no plain number. */
    public static Optional<YearPart> named(String cell) {
        if (cell.isEmpty() || cell.length() > LONGEST || !hasLetter(cell) || NumberText.isNumber(cell)) {
            return Optional.empty();
        }
        String text = FLAG.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst("");
        if (ROMAN.contains(text)) {
            return Optional.of(new YearPart(Unit.QUARTER, 3 * ROMAN.indexOf(text) + 1));
        } else if (!text.isEmpty() && WHOLE_YEAR.matcher(text).matches()) {
            return Optional.of(new YearPart(Unit.YEAR, 1));
        }
        String code = GERMAN_CODE.matcher(text).replaceFirst("$1$2");
        return DateText.written("2000 " + code)
                .or(() -> DateText.written(code + " 2000"))
                .filter(date -> date.unit() != Unit.DAY && date.month() >= 1 && date.month() <= 12)
                .filter(date -> date.year() == 2000 && (date.unit() != Unit.YEAR || !code.matches("fy|cy|yr")))
                .map(date -> new YearPart(date.unit(), date.month()));
    }

    private static boolean hasLetter(String cell) {
        for (int k = 0; k < cell.length(); k++) {
            if (Character.isLetter(cell.charAt(k))) {
                return true;
            }
        }
        return false;
    }

    /** Reads the number of a month, quarter or half-year. A 13th month is the whole year. */
    public static Optional<YearPart> numbered(String cell, Unit unit) {
        if (!cell.matches("\\d\\d?(\\.0)?")) {
            return Optional.empty();
        }
        int number = (int) Double.parseDouble(cell);
        int months = unit == Unit.MONTH ? 1 : unit == Unit.QUARTER ? 3 : 6;
        if (unit == Unit.MONTH && number == 13) {
            return Optional.of(new YearPart(Unit.YEAR, 1));
        }
        return number >= 1 && number * months <= 12
                ? Optional.of(new YearPart(unit, months * (number - 1) + 1))
                : Optional.empty();
    }

    /** Writes the period as a date of the given year. */
    public String in(String year) {
        return switch (unit) {
            case YEAR -> year + "-M13";
            case HALF -> year + "-H" + (month + 5) / 6;
            case QUARTER -> year + "-Q" + (month + 2) / 3;
            case MONTH, DAY -> year + (month < 10 ? "-0" : "-") + month;
        };
    }
}
