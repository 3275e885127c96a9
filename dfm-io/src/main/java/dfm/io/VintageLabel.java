package dfm.io;

import dfm.io.cell.DateText;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file's name or a column's heading that dates a vintage, such as {@code 2016-12-16}, {@code GDPC1_19911204} or
 * {@code ROUTPUT99M8}. A month or a quarter counts as its last day, by which the vintage was surely known.
 *
 * @param prefix the text before the date
 */
record VintageLabel(String prefix, LocalDate date) {
    static final String FORMS = "2016-12-16, 20161216, 2016-12, 2016M12 or 2016Q4";

    private static final String YEAR = "(?<!\\d)((?:19|20)\\d\\d)";
    private static final Pattern DAY = Pattern.compile(YEAR + "([-_./]?)(\\d\\d)\\2(\\d\\d)(?!\\d)");
    private static final List<Pattern> PERIODS = List.of(
            Pattern.compile("(?i)" + YEAR + "[-_.: ]?([mq])(\\d\\d?)(?!\\d)"),
            Pattern.compile(YEAR + "([-_.:/]?)(\\d\\d)(?!\\d)"),
            Pattern.compile("(?i)(\\d\\d)([mq])(\\d\\d?)$"));

    /** Two-digit years lie in the hundred years from this one, as in a column of dates. */
    private static final int EARLIEST_SHORT_YEAR = 1950;

    static Optional<VintageLabel> of(String text) {
        try {
            Matcher day = DAY.matcher(text);
            if (day.find()) {
                return found(text, day, LocalDate.of(number(day, 1), number(day, 3), number(day, 4)));
            }
            for (Pattern form : PERIODS) {
                Matcher period = form.matcher(text);
                if (period.find()) {
                    int month = number(period, 3) * (period.group(2).equalsIgnoreCase("q") ? 3 : 1);
                    return found(
                            text,
                            period,
                            YearMonth.of(fullYear(number(period, 1)), month).atEndOfMonth());
                }
            }
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
        return DateText.written(text).flatMap(VintageLabel::lastDay).map(date -> new VintageLabel("", date));
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }

    private static int fullYear(int year) {
        return year >= 100 ? year : EARLIEST_SHORT_YEAR + Math.floorMod(year - EARLIEST_SHORT_YEAR, 100);
    }

    private static Optional<VintageLabel> found(String text, Matcher parts, LocalDate date) {
        return Optional.of(new VintageLabel(text.substring(0, parts.start()).replaceFirst("[-_.\\s]+$", ""), date));
    }

    /** Reads a date in words, such as {@code Mar 1999}. One whose day and month could be swapped is not read. */
    private static Optional<LocalDate> lastDay(DateText text) {
        int months =
                switch (text.unit()) {
                    case YEAR -> 12;
                    case HALF -> 6;
                    case QUARTER -> 3;
                    case MONTH -> 1;
                    case DAY -> 0;
                };
        return text.resolve(fullYear(text.year()), false)
                .filter(time -> !text.swappable())
                .map(LocalDateTime::toLocalDate)
                .map(first -> months == 0 ? first : first.plusMonths(months).minusDays(1));
    }

    /** Returns a file's name without its folders and extensions. */
    static String stem(String file) {
        return file.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)(\\.[a-z]\\w*)?(\\.gz)?$", "");
    }
}
