package dfm.api;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The calendar arithmetic behind {@link Timeline}. */
final class Dates {
    private static final DateTimeFormatter MINUTES = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm", Locale.ROOT);
    private static final Pattern LABEL =
            Pattern.compile("(\\d{4})(?:-?[Qq]([1-4])|-(\\d\\d)(?:-(\\d\\d)(?:[T ](\\d\\d):(\\d\\d))?)?)?");

    private Dates() {}

    /** The time from {@code start} up to, but not including, {@code end}. */
    record Span(LocalDateTime start, LocalDateTime end) {}

    static long seconds(LocalDateTime time) {
        return time.toEpochSecond(ZoneOffset.UTC);
    }

    static LocalDateTime time(long seconds) {
        return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    }

    static boolean isTrading(Frequency frequency) {
        return frequency == Frequency.TRADING_DAYS || frequency == Frequency.TRADING_HOURS;
    }

    /** Moves a time to the start of its year, quarter, month or day. */
    static LocalDateTime normalize(Frequency frequency, LocalDateTime time) {
        LocalDateTime day = time.truncatedTo(ChronoUnit.DAYS);
        return switch (frequency) {
            case YEARLY -> day.withDayOfYear(1);
            case QUARTERLY -> day.withDayOfMonth(1).minusMonths((time.getMonthValue() - 1) % 3);
            case MONTHLY -> day.withDayOfMonth(1);
            case WEEKLY, DAILY, TRADING_DAYS -> day;
            case HOURLY, TRADING_HOURS, NUMBERED -> time.truncatedTo(ChronoUnit.SECONDS);
        };
    }

    /** Counts periods from a fixed start, so that January, the first quarter, Monday and midnight are season 0. */
    static long ordinal(Frequency frequency, LocalDateTime time) {
        long days = time.toLocalDate().toEpochDay() + 3;
        return switch (frequency) {
            case YEARLY -> time.getYear();
            case QUARTERLY -> 4L * time.getYear() + (time.getMonthValue() - 1) / 3;
            case MONTHLY -> 12L * time.getYear() + time.getMonthValue() - 1;
            case WEEKLY -> Math.floorDiv(days, 7);
            case DAILY -> days;
            case HOURLY -> 24 * days + time.getHour();
            case TRADING_DAYS, TRADING_HOURS, NUMBERED -> 0;
        };
    }

    static LocalDateTime plus(Frequency frequency, LocalDateTime time, long periods) {
        return switch (frequency) {
            case YEARLY -> time.plusYears(periods);
            case QUARTERLY -> time.plusMonths(3 * periods);
            case MONTHLY -> time.plusMonths(periods);
            case WEEKLY -> time.plusWeeks(periods);
            case DAILY, TRADING_DAYS, NUMBERED -> time.plusDays(periods);
            case HOURLY, TRADING_HOURS -> time.plusHours(periods);
        };
    }

    /** Tells whether {@code later} can be the row after {@code earlier}. */
    static boolean follows(Frequency frequency, LocalDateTime earlier, LocalDateTime later) {
        if (isTrading(frequency)) {
            return later.isAfter(earlier);
        }
        LocalDateTime expected = plus(frequency, earlier, 1);
        return frequency == Frequency.WEEKLY
                ? Math.abs(ChronoUnit.DAYS.between(expected, later)) <= 3
                : expected.equals(later);
    }

    static String label(Frequency frequency, LocalDateTime time) {
        return switch (frequency) {
            case YEARLY -> Integer.toString(time.getYear());
            case QUARTERLY -> time.getYear() + "-Q" + (time.getMonthValue() + 2) / 3;
            case MONTHLY -> YearMonth.from(time).toString();
            case WEEKLY, DAILY, TRADING_DAYS -> time.toLocalDate().toString();
            case HOURLY, TRADING_HOURS, NUMBERED -> time.getSecond() == 0 ? MINUTES.format(time) : time.toString();
        };
    }

    /** Reads a label of any frequency. */
    static Span span(String label) {
        Matcher parts = LABEL.matcher(label.strip());
        String complaint =
                "\"" + label + "\" is not a date. Write 2020, 2020-Q1, 2020-01, 2020-01-31 or 2020-01-31T14:00.";
        if (!parts.matches()) {
            throw new InputException(complaint);
        }
        try {
            int month = parts.group(2) != null ? 3 * number(parts, 2, 1) - 2 : number(parts, 3, 1);
            LocalDateTime start = LocalDateTime.of(
                    number(parts, 1, 0), month, number(parts, 4, 1), number(parts, 5, 0), number(parts, 6, 0));
            if (parts.group(4) != null) {
                return new Span(start, parts.group(5) != null ? start.plusMinutes(1) : start.plusDays(1));
            }
            return new Span(start, start.plusMonths(parts.group(2) != null ? 3 : parts.group(3) != null ? 1 : 12));
        } catch (DateTimeException e) {
            throw new InputException(complaint, e);
        }
    }

    private static int number(Matcher parts, int group, int absent) {
        return parts.group(group) == null ? absent : Integer.parseInt(parts.group(group));
    }

    /** Continues a calendar from its recent rows. Trading goes on at the usual weekdays and times of day. */
    static List<LocalDateTime> continuation(Frequency frequency, List<LocalDateTime> recent, int count) {
        LocalDateTime last = recent.get(recent.size() - 1);
        if (!isTrading(frequency)) {
            LocalDateTime anchor = frequency == Frequency.WEEKLY ? onUsualWeekday(recent) : last;
            return IntStream.rangeClosed(1, count)
                    .mapToObj(k -> plus(frequency, anchor, k))
                    .toList();
        }
        Set<DayOfWeek> days = recent.stream().map(LocalDateTime::getDayOfWeek).collect(Collectors.toSet());
        if (ChronoUnit.DAYS.between(recent.get(0), last) < 14) {
            days.addAll(java.util.EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
        }
        List<LocalTime> times = fullestDay(recent);
        List<LocalDateTime> future = new ArrayList<>();
        for (LocalDate day = last.toLocalDate(); future.size() < count; day = day.plusDays(1)) {
            if (days.contains(day.getDayOfWeek())) {
                times.stream().map(day::atTime).filter(last::isBefore).forEach(future::add);
            }
        }
        return future.subList(0, count);
    }

    /** Returns the times of the latest among the days with the most rows. */
    private static List<LocalTime> fullestDay(List<LocalDateTime> recent) {
        Map<LocalDate, List<LocalTime>> byDay = new TreeMap<>();
        recent.forEach(time -> byDay.computeIfAbsent(time.toLocalDate(), day -> new ArrayList<>())
                .add(time.toLocalTime()));
        return byDay.values().stream()
                .reduce((a, b) -> b.size() >= a.size() ? b : a)
                .orElseThrow();
    }

    /** Undoes the move of the last date by a holiday. */
    private static LocalDateTime onUsualWeekday(List<LocalDateTime> recent) {
        LocalDateTime last = recent.get(recent.size() - 1);
        int[] votes = new int[7];
        recent.forEach(time -> votes[Math.floorMod(ChronoUnit.DAYS.between(last, time) + 3, 7)]++);
        int usual = 3;
        for (int shift = 0; shift < 7; shift++) {
            usual = votes[shift] > votes[usual] ? shift : usual;
        }
        return last.plusDays(usual - 3L);
    }
}
