package dfm.io;

import dfm.api.Frequency;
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
import java.util.stream.IntStream;

/**
 * The parts of a written date, before its century and the order of day and month are settled.
 *
 * @param shortYear whether the year has two digits
 * @param swappable whether the day and the month could be the other way round
 * @param unit the period that the text names: yearly, quarterly, monthly, or daily for anything finer
 * @param second the time of day
 * @param offset the seconds ahead of UTC, or 0
 */
record DateText(
        int year, int month, int day, boolean shortYear, boolean swappable, Frequency unit, int second, int offset) {
    static final String FORMS = "2020, 2020-Q1, 2020-01, 2020-01-31, 2020-01-31T14:00, 31/01/2020 or Jan 2020";

    private static final List<String> MONTHS = List.of(
            "january januar janvier enero",
            "february februar f\u00E9vrier febrero",
            "march m\u00E4rz mrz mars marzo",
            "april avril abril",
            "may mai mayo",
            "june juni juin junio",
            "july juli juillet julio",
            "august ao\u00FBt agosto",
            "september septembre septiembre",
            "october oktober octobre octubre",
            "november novembre noviembre",
            "december dezember d\u00E9cembre diciembre");
    private static final Pattern TIME = Pattern.compile(
            "(.{6,}?)(?:t|,? +)(\\d{1,2})[:-](\\d\\d)(?:[:-](\\d\\d)(?:[.,]\\d+)?)? ?([ap]m)? ?(?:z|utc|gmt)?([+-]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern WEEKDAY = Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ");
    private static final Pattern BARE = Pattern.compile("\\d{3,5}(?:\\.\\d{1,15})?|\\d{6}(?:\\d\\d)?(?:\\.0)?");
    private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

    /** Each form with the meaning of its groups: year, quarter, month, its name, week, day, and either of day and month. */
    private static final List<Form> FORMS_READ = List.of(
            new Form("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)", "ymd"),
            new Form("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4}|\\d\\d)", "edy"),
            new Form("(\\d{4})(?:[-/:]|[- ]?m)(\\d\\d?)", "ym"),
            new Form("(\\d\\d?)[-/](\\d{4})", "my"),
            new Form("(\\d{4})[-/:. ]?q(\\d)", "yq"),
            new Form("q(\\d)[-/ ]?(\\d{4}|\\d\\d)", "qy"),
            new Form("(\\d)q[- ]?(\\d{4}|\\d\\d)", "qy"),
            new Form("(\\d{4})-?w(\\d\\d)", "yw"),
            new Form("(\\p{L}{3,10})\\.?[-/ ]?'?(\\d{4}|\\d\\d)", "ny"),
            new Form("(\\d{4}|\\d\\d)[-/ ]?(\\p{L}{3,10})", "yn"),
            new Form("(\\d{4})[-/ ](\\p{L}{3,10})[-/ ](\\d\\d?)", "ynd"),
            new Form("(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?(\\p{L}{3,10})[.,]?[-/ ]?(\\d{4}|\\d\\d)", "dny"),
            new Form("(\\p{L}{3,10})\\.?[- ](\\d\\d?)(?:st|nd|rd|th)?,?[- ](\\d{4}|\\d\\d)", "ndy"));

    private record Form(Pattern pattern, String groups) {
        Form(String pattern, String groups) {
            this(Pattern.compile(pattern), groups);
        }
    }

    /** Tells whether a cell is a number that could be a year, 202001, 20200131 or a spreadsheet's serial. */
    static boolean isBare(String cell) {
        return BARE.matcher(cell).matches();
    }

    /** Reads a date that cannot be taken for a number. */
    static Optional<DateText> written(String cell) {
        if (cell.length() < 4 || cell.length() > 50 || cell.charAt(0) == '-' || isDecimal(cell)) {
            return Optional.empty();
        }
        String text = WEEKDAY.matcher(
                        cell.toLowerCase(Locale.ROOT).replace('\u00A0', ' ').replace('\u202F', ' '))
                .replaceFirst("");
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            return day(text, 0, 0);
        }
        int hour = Integer.parseInt(time.group(2));
        hour = time.group(5) == null ? hour : hour % 12 + (time.group(5).equals("pm") ? 12 : 0);
        int minute = Integer.parseInt(time.group(3));
        int second = time.group(4) == null ? 0 : Integer.parseInt(time.group(4));
        try {
            int offset =
                    time.group(6) == null ? 0 : ZoneOffset.of(time.group(6)).getTotalSeconds();
            return hour > 24 || minute > 59 || second > 59
                    ? Optional.empty()
                    : day(time.group(1), 3600 * hour + 60 * minute + second, offset);
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    private static boolean isDecimal(String cell) {
        return cell.indexOf('.') == cell.lastIndexOf('.')
                && cell.chars().allMatch(c -> c == '.' || (c >= '0' && c <= '9'));
    }

    private static Optional<DateText> day(String text, int second, int offset) {
        for (Form form : FORMS_READ) {
            Matcher parts = form.pattern.matcher(text);
            if (parts.matches()) {
                return assemble(parts, form.groups, second, offset);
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
                case 'd' -> day = Integer.parseInt(part);
                case 'n' ->
                    month = 1
                            + IntStream.range(0, 12)
                                    .filter(m -> (" " + MONTHS.get(m)).contains(" " + part))
                                    .findFirst()
                                    .orElse(-1);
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
        Frequency unit =
                groups.contains("d") ? Frequency.DAILY : groups.contains("q") ? Frequency.QUARTERLY : Frequency.MONTHLY;
        return month == 0 && groups.contains("n")
                ? Optional.empty()
                : Optional.of(new DateText(
                        Integer.parseInt(year),
                        month,
                        day,
                        year.length() == 2,
                        groups.contains("e"),
                        unit,
                        second,
                        offset));
    }

    /** Reads a cell that {@link #isBare}. Only its column can tell a year from a serial. */
    static DateText bare(String cell, boolean serial) {
        double value = Double.parseDouble(cell);
        int whole = (int) value;
        if (whole >= 10_000_000) {
            return new DateText(whole / 10_000, whole / 100 % 100, whole % 100, false, false, Frequency.DAILY, 0, 0);
        } else if (whole >= 100_000) {
            return new DateText(whole / 100, whole % 100, 1, false, false, Frequency.MONTHLY, 0, 0);
        } else if (serial) {
            return of(SERIAL_ZERO.plusDays(whole), 60 * (int) Math.round((value - whole) * 1440));
        }
        // A year with a fraction, such as 2020.25, names the month that starts there. Any other fraction is refused.
        double months = 12 * (value - whole);
        int month = Math.abs(months - Math.rint(months)) < 0.05 ? (int) Math.rint(months) + 1 : 0;
        return new DateText(whole, month, 1, false, false, month == 1 ? Frequency.YEARLY : Frequency.MONTHLY, 0, 0);
    }

    private static DateText of(LocalDate date, int second) {
        return new DateText(
                date.getYear(), date.getMonthValue(), date.getDayOfMonth(), false, false, Frequency.DAILY, second, 0);
    }

    /** Returns the local time, if there is such a day. */
    Optional<LocalDateTime> resolve(int fullYear, boolean dayFirst) {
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
