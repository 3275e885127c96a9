package dfm.io.cell;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of a written date, before its century and the order of day and month are settled.
 *
 * @param shortYear whether the year has two digits
 * @param swappable whether the day and the month could be the other way round
 * @param unit the period that the text names
 * @param second the time of day
 * @param offset the seconds ahead of UTC, or {@link #NO_OFFSET}
 */
public record DateText(
        int year, int month, int day, boolean shortYear, boolean swappable, Unit unit, int second, int offset) {
    public static final String FORMS = "2020, 2020-Q1, 2020-01, 2020-01-31, 2020-01-31T14:00, 31/01/2020 or Jan 2020";
    public static final int NO_OFFSET = Integer.MIN_VALUE;

    /** The period that a written date names, longest first. A time counts as a day. */
    public enum Unit {
        YEAR,
        HALF,
        QUARTER,
        MONTH,
        DAY
    }

    private static final Pattern TIME = Pattern.compile(
            "(.{6,}?)(?:t|,? +)(\\d{1,2})[:-](\\d\\d)(?:[:-](\\d\\d)(?:[.,]\\d+)?)? ?([ap]m)? ?(z|utc|gmt)?([+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern WEEKDAY = Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
    private static final Pattern YEAR = Pattern.compile("(?:1[5-9]|2[01])\\d\\d(?:\\.0)?");
    private static final Pattern BARE = Pattern.compile("\\d{3,5}(?:\\.\\d{1,15})?|\\d{6}(?:\\d\\d)?(?:\\.0)?");

    /** What follows a date without changing it: a code in brackets, a status flag, or the end of a span of hours. */
    private static final Pattern SUFFIX = Pattern.compile(
            " ?\\[[^\\]]*]$| ?\\((?:[pre]|\\d{1,2})\\)$|(?<=\\d) ?\\*+$|(?<=\\d{4}|[qm]\\d|m\\d\\d) ?[pre]$|(?<=:\\d\\d) - \\d.*$");

    private static final String QUARTER = "(?:q|t|k|kw|qtr\\.?|quarter|quartal|trim\\.?|trimestre|kwartaal)";
    private static final String HALF = "(?:h|s|hj|half|halbjahr|semester|semestre)";
    private static final String ORDINAL = "(?:st|nd|rd|th|er|e|\u00BA|\u00B0|\\.)?";
    private static final String NAME = "(\\p{L}{3,12})";
    private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

    /** Each form with the meaning of its groups: year, half, quarter, month, its name, week, day, either of day and month, and a name that is only checked. */
    private static final List<Form> FORMS_READ = List.of(
            new Form("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)", "ymd"),
            new Form("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4}|\\d\\d)", "edy"),
            new Form("(?:fy|cy|yr)? ?(\\d{4})(?:[- ]?(?:m13|a0?1|q05|s03|jj00|annual)|\\u5E74)?", "y"),
            new Form("(\\d{4})(?:[-/:]|[- ]?mm?|\\u5E74)(\\d\\d?)\\u6708?", "ym"),
            new Form("(\\d{4})(?:m|\\u5E74)(\\d\\d?)(?:d|\\u6708)(\\d\\d?)\\u65E5?", "ymd"),
            new Form("(\\d\\d?)[-/](\\d{4})", "my"),
            new Form("(\\d{4})[-/:. ]?" + QUARTER + " ?0?(\\d)", "yq"),
            new Form("(\\d{4})[-/, ]+(\\d)" + ORDINAL + " ?" + QUARTER, "yq"),
            new Form("q(\\d)[-/ ]?'?(\\d{4}|\\d\\d)", "qy"),
            new Form(QUARTER + " ?(\\d)[-/, ]+(\\d{4})", "qy"),
            new Form("(\\d)q[- ]?(\\d{4}|\\d\\d)", "qy"),
            new Form("(\\d)" + ORDINAL + " ?" + QUARTER + "[-/, ]*(\\d{4})", "qy"),
            new Form("(\\d{4})[-/:. ]?" + HALF + " ?0?([12])", "yh"),
            new Form(HALF + " ?([12])[-/, ]+(\\d{4})", "hy"),
            new Form("([12])" + ORDINAL + " ?" + HALF + "[-/, ]*(\\d{4})", "hy"),
            new Form("(\\d{4})[- ]?w(\\d\\d)", "yw"),
            new Form(NAME + "\\.?(?:[-/ ]?| de |, )'?(\\d{4}|\\d\\d)", "ny"),
            new Form(NAME + "(?: ?- ?| to )" + NAME + " (\\d{4})", "cny"),
            new Form("(\\d{4}|\\d\\d)[-/ ]?" + NAME + "\\.?", "yn"),
            new Form("(\\d{4})[-/ ]" + NAME + "[-/ ](\\d\\d?)", "ynd"),
            new Form("(\\d\\d?)" + ORDINAL + "(?:[-/ ]?| de )" + NAME + "[.,]?(?:[-/ ]?| de )(\\d{4}|\\d\\d)", "dny"),
            new Form(NAME + "\\.?[- ](\\d\\d?)(?:st|nd|rd|th)?,?[- ](\\d{4}|\\d\\d)", "ndy"));

    private record Form(Pattern pattern, String groups) {
        Form(String pattern, String groups) {
            this(Pattern.compile(pattern), groups);
        }
    }

    /** Tells whether a cell is a number that could be a year, 202001, 20200131 or a spreadsheet's serial. */
    public static boolean isBare(String cell) {
        return BARE.matcher(cell).matches();
    }

    /** Tells whether a cell is a date that cannot be taken for a number. */
    public static boolean isWritten(String cell) {
        return written(cell).isPresent();
    }

    /** Reads a date that cannot be taken for a number. */
    public static Optional<DateText> written(String cell) {
        if (isPlainIso(cell)) {
            return Optional.of(plainIso(cell));
        }
        if (cell.length() < 4
                || cell.length() > 50
                || cell.charAt(0) == '-'
                || isDecimal(cell)
                || !hasTwoDigits(cell)) {
            return Optional.empty();
        }
        String text = WEEKDAY.matcher(
                        cell.toLowerCase(Locale.ROOT).replace('\u00A0', ' ').replace('\u202F', ' '))
                .replaceFirst("");
        Optional<DateText> plain = withTime(text);
        return plain.isPresent() ? plain : withoutSuffix(text);
    }

    /** The most common forms, {@code 2020-01-31} with or without a time, are read without the patterns, which is faster. */
    private static boolean isPlainIso(String cell) {
        String shape = "9999-99-99 29:59:59";
        int length = cell.length();
        boolean fits = length == 10 || length == 16 || length == shape.length();
        for (int k = 0; k < length && fits; k++) {
            char c = cell.charAt(k);
            char most = shape.charAt(k);
            fits = Character.isDigit(most) ? c >= '0' && c <= most : c == most || (most == ' ' && c == 'T');
        }
        return fits && digits(cell, 11, 13) <= 24;
    }

    private static DateText plainIso(String cell) {
        int second = 3600 * digits(cell, 11, 13) + 60 * digits(cell, 14, 16) + digits(cell, 17, 19);
        return new DateText(
                digits(cell, 0, 4), digits(cell, 5, 7), digits(cell, 8, 10), false, false, Unit.DAY, second, NO_OFFSET);
    }

    private static int digits(String cell, int from, int to) {
        return to > cell.length() ? 0 : Integer.parseInt(cell, from, to, 10);
    }

    /** A year with a flag, such as {@code 2020p}, is taken for a value unless the column says otherwise. */
    private static Optional<DateText> withoutSuffix(String text) {
        String rest = SUFFIX.matcher(text).replaceFirst("");
        return rest.equals(text) || (isDecimal(rest) && !text.contains(rest + "]")) ? Optional.empty() : withTime(rest);
    }

    /** Returns the year of a cell such as {@code 2020}, {@code 2020p} or {@code 2020 [note 3]}, or an empty text. */
    public static String yearOf(String cell) {
        if (cell.length() < 4 || cell.length() > 30 || (cell.charAt(0) != '1' && cell.charAt(0) != '2')) {
            return "";
        }
        String rest = cell.length() == 4
                ? cell
                : SUFFIX.matcher(cell.toLowerCase(Locale.ROOT)).replaceFirst("");
        return YEAR.matcher(rest).matches() ? rest.substring(0, 4) : "";
    }

    private static boolean hasTwoDigits(String cell) {
        return cell.chars().filter(c -> c >= '0' && c <= '9').count() >= 2;
    }

    private static Optional<DateText> withTime(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            return day(text, 0, NO_OFFSET);
        }
        int hour = Integer.parseInt(time.group(2));
        hour = time.group(5) == null ? hour : hour % 12 + (time.group(5).equals("pm") ? 12 : 0);
        int minute = Integer.parseInt(time.group(3));
        int second = time.group(4) == null ? 0 : Integer.parseInt(time.group(4));
        try {
            int offset = time.group(7) != null
                    ? ZoneOffset.of(time.group(7)).getTotalSeconds()
                    : time.group(6) != null ? 0 : NO_OFFSET;
            return hour > 24 || minute > 59 || second > 59
                    ? Optional.empty()
                    : day(time.group(1), 3600 * hour + 60 * minute + second, offset);
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static boolean isDecimal(String cell) {
        for (int k = 0; k < cell.length(); k++) {
            char c = cell.charAt(k);
            if (c != '.' && (c < '0' || c > '9')) {
                return false;
            }
        }
        return cell.indexOf('.') == cell.lastIndexOf('.');
    }

    private static Optional<DateText> day(String text, int second, int offset) {
        for (Form form : FORMS_READ) {
            Matcher parts = form.pattern.matcher(text);
            Optional<DateText> date = parts.matches() ? assemble(parts, form.groups, second, offset) : Optional.empty();
            if (date.isPresent()) {
                return date;
            }
        }
        return Optional.empty();
    }

    private static Optional<DateText> assemble(Matcher parts, String groups, int second, int offset) {
        String year = parts.group(groups.indexOf('y') + 1);
        int month = 1;
        int day = 1;
        for (int k = 0; k < groups.length(); k++) {
            String part = parts.group(k + 1);
            switch (groups.charAt(k)) {
                case 'm', 'e' -> month = Integer.parseInt(part);
                case 'q' -> month = 3 * Integer.parseInt(part) - 2;
                case 'h' -> month = 6 * Integer.parseInt(part) - 5;
                case 'd' -> day = Integer.parseInt(part);
                case 'n', 'c' -> {
                    month = MonthNames.number(part);
                    if (month == 0) {
                        return Optional.empty();
                    }
                }
                case 'w' -> {
                    LocalDate january = LocalDate.of(Integer.parseInt(year), 1, 4);
                    LocalDate monday = january.with(DayOfWeek.MONDAY).plusWeeks(Integer.parseInt(part) - 1L);
                    return Optional.of(monday)
                            .filter(date -> date.get(IsoFields.WEEK_BASED_YEAR) == january.getYear())
                            .map(date -> of(date, 0));
                }
                default -> {}
            }
        }
        return Optional.of(new DateText(
                Integer.parseInt(year),
                month,
                day,
                year.length() == 2,
                groups.contains("e"),
                unit(groups),
                second,
                offset));
    }

    private static Unit unit(String groups) {
        if (groups.contains("d")) {
            return Unit.DAY;
        } else if (groups.length() == 1) {
            return Unit.YEAR;
        }
        return groups.contains("q") ? Unit.QUARTER : groups.contains("h") ? Unit.HALF : Unit.MONTH;
    }

    /** Returns the year, quarter or month that starts with the given month. */
    public static DateText of(int year, int month, Unit unit) {
        return new DateText(year, month, 1, false, false, unit, 0, NO_OFFSET);
    }

    /** Returns a day, with a time of day in seconds. */
    public static DateText of(LocalDate date, int second) {
        return new DateText(
                date.getYear(), date.getMonthValue(), date.getDayOfMonth(), false, false, Unit.DAY, second, NO_OFFSET);
    }

    /** Reads a cell that {@link #isBare}. Only its column can tell a year from a serial. */
    public static DateText bare(String cell, boolean serial) {
        double value = Double.parseDouble(cell);
        int whole = (int) value;
        if (whole >= 10_000_000) {
            return new DateText(whole / 10_000, whole / 100 % 100, whole % 100, false, false, Unit.DAY, 0, NO_OFFSET);
        } else if (whole >= 100_000) {
            return of(whole / 100, whole % 100, Unit.MONTH);
        } else if (serial) {
            return of(SERIAL_ZERO.plusDays(whole), 60 * (int) Math.round((value - whole) * 1440));
        }
        // A year with a fraction, such as 2020.25, names the month that starts there. Any other fraction is refused.
        double months = 12 * (value - whole);
        int month = Math.abs(months - Math.rint(months)) < 0.05 ? (int) Math.rint(months) + 1 : 0;
        return of(whole, month, month == 1 ? Unit.YEAR : Unit.MONTH);
    }

    /** Returns the local time, if there is such a day. */
    public Optional<LocalDateTime> resolve(int fullYear, boolean dayFirst) {
        boolean swap = swappable && dayFirst;
        try {
            return Optional.of(LocalDate.of(fullYear, swap ? day : month, swap ? month : day)
                    .atStartOfDay()
                    .plusSeconds(second));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
