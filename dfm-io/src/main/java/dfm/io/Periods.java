package dfm.io;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.io.grid.Limits;
import dfm.io.grid.Notes;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A calendar that holds given times, with its skipped periods put back.
 *
 * @param rows the row of each time, in the order given
 */
record Periods(Timeline timeline, int[] rows) {
    private static final long HOUR = 3600;
    private static final long DAY = 24 * HOUR;

    static Periods numbered(long first, int count) {
        return new Periods(
                Timeline.numbered(first, count), IntStream.range(0, count).toArray());
    }

    /** Tells the frequency from the distances between times. {@code unit} is what their written form shows. */
    static Frequency frequencyOf(List<LocalDateTime> times, Frequency unit) {
        long[] seconds = sorted(times, Periods::second);
        long[] days = sorted(times, time -> time.toLocalDate().toEpochDay());
        long[] months = sorted(times, Periods::month);
        if (seconds.length == 1) {
            return unit;
        } else if (seconds.length > 1.2 * days.length
                || (seconds.length > days.length && median(steps(seconds)) < DAY / 2)) {
            long[] steps = steps(seconds);
            boolean onHours = steps[0] == HOUR && Arrays.stream(steps).allMatch(step -> step % HOUR == 0);
            boolean allDay =
                    times.stream().mapToInt(LocalDateTime::getHour).distinct().count() == 24;
            boolean weekendsOff = steps[steps.length - 1] > DAY && share(times, DayOfWeek.SATURDAY) < 0.03;
            return onHours && (steps[steps.length - 1] == HOUR || (allDay && !weekendsOff))
                    ? Frequency.HOURLY
                    : Frequency.TRADING_HOURS;
        } else if (days.length == 1) {
            return unit;
        }
        long[] steps = steps(days);
        boolean wholeWeeks = steps.length > 2 && median(steps) == 28 && months.length < days.length;
        if (median(steps) >= 28 && !wholeWeeks) {
            long[] apart = steps(months);
            return mostlyMultiples(apart, 12)
                    ? Frequency.YEARLY
                    : mostlyMultiples(apart, 3) ? Frequency.QUARTERLY : Frequency.MONTHLY;
        } else if (median(steps) >= 6 && (median(steps) <= 8 || mostlyMultiples(steps, 7))) {
            return Frequency.WEEKLY;
        }
        boolean everyDay = Arrays.stream(DayOfWeek.values()).allMatch(day -> share(times, day) > 0.05);
        return steps[steps.length - 1] == 1 || everyDay ? Frequency.DAILY : Frequency.TRADING_DAYS;
    }

    private static boolean mostlyMultiples(long[] steps, int unit) {
        return 10 * Arrays.stream(steps).filter(step -> step % unit == 0).count() > 9L * steps.length;
    }

    private static double share(List<LocalDateTime> times, DayOfWeek day) {
        return (double) times.stream()
                        .filter(time -> time.getDayOfWeek() == day)
                        .count()
                / times.size();
    }

    /** Tells whether the days span at most twice what their usual distance would. */
    static boolean isRegular(List<LocalDateTime> times) {
        long[] steps = steps(sorted(times, time -> time.toLocalDate().toEpochDay()));
        return steps.length == 0 || Arrays.stream(steps).sum() <= 2 * median(steps) * steps.length;
    }

    private static long[] sorted(List<LocalDateTime> times, java.util.function.ToLongFunction<LocalDateTime> count) {
        return times.stream().mapToLong(count).sorted().distinct().toArray();
    }

    /** Returns the distances between neighbours, shortest first. */
    private static long[] steps(long[] sorted) {
        return IntStream.range(1, sorted.length)
                .mapToLong(k -> sorted[k] - sorted[k - 1])
                .sorted()
                .toArray();
    }

    private static long median(long[] sorted) {
        return sorted[(sorted.length - 1) / 2];
    }

    private static long second(LocalDateTime time) {
        return time.toEpochSecond(ZoneOffset.UTC);
    }

    private static long month(LocalDateTime time) {
        return 12L * time.getYear() + time.getMonthValue() - 1;
    }

    /** Places times, in any order and with repeats, on a calendar of the given frequency. */
    static Periods of(List<LocalDateTime> times, Frequency frequency, IntFunction<String> place) {
        if (frequency == Frequency.NUMBERED) {
            long[] all = sorted(times, Periods::second);
            return new Periods(
                    Timeline.numbered(all.length),
                    times.stream()
                            .mapToInt(time -> Arrays.binarySearch(all, second(time)))
                            .toArray());
        }
        long[] counts = counts(times, frequency);
        long first = Arrays.stream(counts).min().orElseThrow();
        long last = Arrays.stream(counts).max().orElseThrow();
        int latest = IntStream.range(0, counts.length)
                .filter(k -> counts[k] == last)
                .findFirst()
                .orElseThrow();
        Limits.requirePeriods(place.apply(latest), last - first + 1);
        int[] rows =
                Arrays.stream(counts).mapToInt(count -> (int) (count - first)).toArray();
        LocalDateTime[] all = new LocalDateTime[(int) (last - first + 1)];
        for (int k = 0; k < rows.length; k++) {
            all[rows[k]] = times.get(k);
        }
        for (int row = 1; row < all.length; row++) {
            all[row] = all[row] != null ? all[row] : next(all[row - 1], frequency);
        }
        try {
            return new Periods(Timeline.of(frequency, Arrays.asList(all)), rows);
        } catch (InputException e) {
            throw new InputException(
                    place.apply(latest) + ": the dates up to here do not fit a " + frequency
                            + " calendar. Correct them, or add --frequency trading-days to take the rows as they come.",
                    e);
        }
    }

    /** Numbers the periods that hold the times. */
    private static long[] counts(List<LocalDateTime> times, Frequency frequency) {
        long[] counts = times.stream()
                .mapToLong(time -> switch (frequency) {
                    case YEARLY -> time.getYear();
                    case QUARTERLY -> month(time) / 3;
                    case MONTHLY -> month(time);
                    case WEEKLY, DAILY, TRADING_DAYS -> time.toLocalDate().toEpochDay();
                    case HOURLY -> Math.floorDiv(second(time), HOUR);
                    case TRADING_HOURS, NUMBERED -> second(time);
                })
                .toArray();
        if (frequency == Frequency.WEEKLY) {
            int[] votes = new int[7];
            Arrays.stream(counts).forEach(day -> votes[Math.floorMod(day, 7)]++);
            int usual = IntStream.range(0, 7)
                    .boxed()
                    .max(Comparator.comparingInt(day -> votes[day]))
                    .orElseThrow();
            return Arrays.stream(counts)
                    .map(day -> Math.floorDiv(day - usual + 3, 7))
                    .toArray();
        } else if (isTrading(frequency)) {
            long[] present = Arrays.stream(counts).sorted().distinct().toArray();
            return Arrays.stream(counts)
                    .map(count -> Arrays.binarySearch(present, count))
                    .toArray();
        }
        return counts;
    }

    static boolean isTrading(Frequency frequency) {
        return frequency == Frequency.TRADING_DAYS || frequency == Frequency.TRADING_HOURS;
    }

    static LocalDateTime next(LocalDateTime time, Frequency frequency) {
        return switch (frequency) {
            case YEARLY -> time.plusYears(1);
            case QUARTERLY -> time.plusMonths(3);
            case MONTHLY -> time.plusMonths(1);
            case WEEKLY -> time.plusWeeks(1);
            case DAILY, TRADING_DAYS, NUMBERED -> time.plusDays(1);
            case HOURLY, TRADING_HOURS -> time.plusHours(1);
        };
    }

    /** Tells the user the calendar, and of periods that the file skips. */
    void describe(String file, Notes notes) {
        notes.decide("calendar: " + timeline.frequency() + " (--frequency)");
        BitSet present = new BitSet();
        Arrays.stream(rows).forEach(present::set);
        int skipped = timeline.size() - present.cardinality();
        if (skipped > 0) {
            notes.warn(new Warning(
                    "skipped-periods",
                    file + " has no row for " + skipped + " of " + timeline.size() + " periods, first for "
                            + timeline.label(present.nextClearBit(0)) + ". They are read as gaps."));
        }
        if (timeline.frequency() == Frequency.TRADING_DAYS) {
            IntStream.range(1, timeline.size())
                    .filter(row -> ChronoUnit.DAYS.between(timeline.time(row - 1), timeline.time(row)) > 12)
                    .findFirst()
                    .ifPresent(row -> notes.warn(new Warning(
                            "skipped-periods",
                            file + " jumps from " + timeline.label(row - 1) + " to " + timeline.label(row)
                                    + ". In trading data these count as neighbouring periods.")));
        }
    }
}
