package dfm.io.calendar;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.io.cell.DateText.Unit;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Tells the cadence from the distances between times. */
final class Cadences {
    static final long HOUR = 3600;
    static final long DAY = 24 * HOUR;

    private Cadences() {}

    /** Returns the cadence that a written form shows by itself. */
    static Cadence of(Unit unit) {
        return switch (unit) {
            case YEAR -> Cadence.of(Frequency.YEARLY);
            case HALF -> Cadence.HALF_YEARLY;
            case QUARTER -> Cadence.of(Frequency.QUARTERLY);
            case MONTH -> Cadence.of(Frequency.MONTHLY);
            case DAY -> Cadence.of(Frequency.DAILY);
        };
    }

    /** Takes the times in any order. {@code unit} is what their written form shows. */
    static Cadence of(List<LocalDateTime> times, Unit unit) {
        long[] seconds = sorted(times, Cadences::second);
        long[] days = sorted(times, Cadences::day);
        if (seconds.length == 1 || unit == Unit.HALF) {
            return of(unit);
        } else if (seconds.length > 1.2 * days.length
                || (seconds.length > days.length && median(steps(seconds)) < DAY / 2)) {
            return withinDays(times, steps(seconds), days.length);
        } else if (days.length == 1) {
            return of(unit);
        }
        long[] steps = steps(days);
        long[] months = sorted(times, Cadences::month);
        boolean wholeWeeks = steps.length > 2 && median(steps) == 28 && months.length < days.length;
        if (FiscalPeriods.countWeeks(times)) {
            return of(median(steps) > 300 ? Unit.YEAR : Unit.QUARTER);
        } else if (median(steps) >= 28 && !wholeWeeks) {
            return unit == Unit.DAY && areEvents(times, days, months)
                    ? Cadence.of(Frequency.TRADING_DAYS)
                    : ofMonths(steps(months), unit);
        } else if (steps.length > 2 && median(steps) == 14 && areFortnights(days)) {
            return Cadence.FORTNIGHTLY;
        } else if (median(steps) >= 6 && (median(steps) <= 8 || mostlyMultiples(steps, 7))) {
            return Cadence.of(Frequency.WEEKLY);
        }
        boolean everyDay = Arrays.stream(DayOfWeek.values()).allMatch(day -> share(times, day) > 0.05);
        return Cadence.of(
                steps[steps.length - 1] == 1 || (everyDay && median(steps) < 6)
                        ? Frequency.DAILY
                        : Frequency.TRADING_DAYS);
    }

    private static Cadence withinDays(List<LocalDateTime> times, long[] steps, int days) {
        long step = steps[0];
        long longest = steps[steps.length - 1];
        boolean onGrid = step <= HOUR && Arrays.stream(steps).allMatch(distance -> distance % step == 0);
        boolean allDay =
                times.stream().mapToInt(LocalDateTime::getHour).distinct().count() == 24;
        boolean weekendsOff = longest > DAY && share(times, DayOfWeek.SATURDAY) < 0.03;
        // Minutes without a break within one day may be a session of trading.
        boolean unbroken = longest == step && (step == HOUR || days > 1);
        boolean dense = step == HOUR || median(steps) == step;
        return onGrid && dense && (unbroken || (allDay && !weekendsOff))
                ? Cadence.every(Duration.ofSeconds(step))
                : Cadence.of(Frequency.TRADING_HOURS);
    }

    private static Cadence ofMonths(long[] apart, Unit unit) {
        if (mostlyMultiples(apart, 12)) {
            return of(Unit.YEAR);
        } else if (unit != Unit.QUARTER
                && apart.length > 2
                && Arrays.stream(apart).allMatch(step -> step % 6 == 0)) {
            return Cadence.HALF_YEARLY;
        }
        return of(mostlyMultiples(apart, 3) ? Unit.QUARTER : Unit.MONTH);
    }

    /** Dates of events keep to no part of the month, and either share a month or leave many months out. */
    private static boolean areEvents(List<LocalDateTime> times, long[] days, long[] months) {
        boolean keepToADay = IntStream.rangeClosed(1, 31)
                .anyMatch(from -> 10
                                * times.stream()
                                        .filter(time -> Math.floorMod(time.getDayOfMonth() - from, 31) < 8)
                                        .count()
                        >= 8L * times.size());
        if (keepToADay || days.length < 4) {
            return false;
        }
        long[] apart = steps(months);
        long usual = Arrays.stream(apart).filter(step -> step == median(apart)).count();
        return months.length < days.length || 10 * usual < 7L * apart.length;
    }

    private static boolean areFortnights(long[] days) {
        int usual = usualRemainder(days, 14);
        long exact = Arrays.stream(days).filter(day -> (day - usual) % 14 == 0).count();
        return 10 * exact >= 8L * days.length
                && Arrays.stream(days).allMatch(day -> Math.floorMod(day - usual + 3, 14) <= 6);
    }

    /** Returns the remainder that most days have. */
    static int usualRemainder(long[] days, int length) {
        int[] votes = new int[length];
        Arrays.stream(days).forEach(day -> votes[Math.floorMod(day, length)]++);
        return IntStream.range(0, length)
                .reduce((best, next) -> votes[next] > votes[best] ? next : best)
                .orElseThrow();
    }

    private static boolean mostlyMultiples(long[] steps, int unit) {
        return 10 * Arrays.stream(steps).filter(step -> step % unit == 0).count() > 9L * steps.length;
    }

    static double share(List<LocalDateTime> times, DayOfWeek day) {
        return (double) times.stream()
                        .filter(time -> time.getDayOfWeek() == day)
                        .count()
                / times.size();
    }

    /** Tells whether the days span at most twice what their usual distance would. */
    static boolean isRegular(List<LocalDateTime> times) {
        long[] steps = steps(sorted(times, Cadences::day));
        return steps.length == 0 || Arrays.stream(steps).sum() <= 2 * median(steps) * steps.length;
    }

    static long[] sorted(List<LocalDateTime> times, ToLongFunction<LocalDateTime> count) {
        return times.stream().mapToLong(count).sorted().distinct().toArray();
    }

    /** Returns the distances between neighbours, shortest first. */
    static long[] steps(long[] sorted) {
        return IntStream.range(1, sorted.length)
                .mapToLong(k -> sorted[k] - sorted[k - 1])
                .sorted()
                .toArray();
    }

    static long median(long[] sorted) {
        return sorted[(sorted.length - 1) / 2];
    }

    static long second(LocalDateTime time) {
        return time.toEpochSecond(ZoneOffset.UTC);
    }

    static long day(LocalDateTime time) {
        return time.toLocalDate().toEpochDay();
    }

    static long month(LocalDateTime time) {
        return 12L * time.getYear() + time.getMonthValue() - 1;
    }
}
