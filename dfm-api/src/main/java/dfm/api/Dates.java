package dfm.api;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times as seconds and as labels. */
final class Dates {
    private static final DateTimeFormatter MINUTES = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm", Locale.ROOT);
    private static final Pattern LABEL = Pattern.compile("(?<year>\\d{4})(?:-?[Qq](?<quarter>[1-4])|-?[Hh](?<half>[12])"
            + "|-(?<month>\\d\\d)(?:-(?<day>\\d\\d)(?:[T ](?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?"
            + "(?<offset>Z|[+-]\\d\\d:\\d\\d)?)?)?)?");

    private Dates() {}

    /** The time from {@code start} up to, but not including, {@code end}, with its offset from UTC if it has one. */
    record Span(
            LocalDateTime start,
            LocalDateTime end,
            @Nullable ZoneOffset offset) {}

    static long seconds(LocalDateTime time) {
        return time.toEpochSecond(ZoneOffset.UTC);
    }

    static LocalDateTime time(long seconds) {
        return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    }

    /** Counts days from the Monday before 1970-01-01, which was a Thursday. */
    static long daysFromMonday(LocalDateTime time) {
        return time.toLocalDate().toEpochDay() + 3;
    }

    static String withTimeOfDay(LocalDateTime time) {
        return time.getSecond() == 0 ? MINUTES.format(time) : time.toString();
    }

    /** Reads a label of any cadence. */
    static Span span(String label) {
        Matcher parts = LABEL.matcher(label.strip());
        String complaint =
                "\"" + label + "\" is not a date. Write 2020, 2020-Q1, 2020-01, 2020-01-31 or 2020-01-31T14:00.";
        if (!parts.matches()) {
            throw new InputException(complaint);
        }
        try {
            int monthsBefore = 3 * (number(parts, "quarter", 1) - 1) + 6 * (number(parts, "half", 1) - 1);
            LocalDateTime start = LocalDateTime.of(
                    number(parts, "year", 0),
                    number(parts, "month", monthsBefore + 1),
                    number(parts, "day", 1),
                    number(parts, "hour", 0),
                    number(parts, "minute", 0),
                    number(parts, "second", 0));
            String offset = parts.group("offset");
            return new Span(start, end(start, parts), offset == null ? null : ZoneOffset.of(offset));
        } catch (DateTimeException e) {
            throw new InputException(complaint, e);
        }
    }

    private static LocalDateTime end(LocalDateTime start, Matcher parts) {
        if (parts.group("hour") != null) {
            return parts.group("second") != null ? start.plusSeconds(1) : start.plusMinutes(1);
        } else if (parts.group("month") != null) {
            return parts.group("day") != null ? start.plusDays(1) : start.plusMonths(1);
        }
        return start.plusMonths(parts.group("quarter") != null ? 3 : parts.group("half") != null ? 6 : 12);
    }

    private static int number(Matcher parts, String group, int absent) {
        return parts.group(group) == null ? absent : Integer.parseInt(parts.group(group));
    }
}
