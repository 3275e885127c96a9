package dfm.api;

import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a timeline tells the season of a date.
 *
 * @param byDate false for the timeline of a model that was stored when seasons were counted in rows
 * @param phase the days by which the year's weeks or fortnights start early
 * @param schedule that of a fitted model, or null to take the timeline's own
 */
record SeasonRule(boolean byDate, int phase, @Nullable Schedule schedule) {
    static final SeasonRule BY_DATE = new SeasonRule(true, 0, null);
    static final SeasonRule BY_ROW = new SeasonRule(false, 0, null);

    private static final int DAYS_A_YEAR = 365;
    private static final int LEAP_DAY = 60;

    /** Returns the cycles of a calendar, shortest first. */
    static List<Cycle> cycles(Cadence cadence, Schedule schedule) {
        Stream<Cycle> all;
        if (cadence.months() > 0) {
            all = Stream.of(new Cycle(ChronoUnit.YEARS, 12 / cadence.months()));
        } else if (cadence.countsWeeks()) {
            all = Stream.of(new Cycle(ChronoUnit.YEARS, DAYS_A_YEAR / cadence.step()));
        } else if (cadence.frequency() == Frequency.NUMBERED
                || (cadence.isRegular() && Cadence.DAY % cadence.step() != 0)) {
            all = Stream.empty();
        } else {
            int days = cadence.isRegular() ? 7 : schedule.days().size();
            int slots = cadence.isRegular()
                    ? Cadence.DAY / cadence.step()
                    : schedule.times().size();
            all = cadence.hasTimes()
                    ? Stream.of(new Cycle(ChronoUnit.DAYS, slots), new Cycle(ChronoUnit.WEEKS, days * slots))
                    : Stream.of(new Cycle(ChronoUnit.WEEKS, days), new Cycle(ChronoUnit.YEARS, DAYS_A_YEAR));
        }
        return all.filter(cycle -> cycle.period() > 1).toList();
    }

    /** Returns the cycle that has this many seasons. On a steady clock it may be a multiple, as the day is of 12 hours. */
    static Optional<Cycle> matching(Cadence cadence, List<Cycle> cycles, int period) {
        for (Cycle cycle : cycles) {
            if (cycle.period() == period
                    || (cadence.isRegular() && cadence.hasTimes() && cycle.period() % period == 0)) {
                return Optional.of(cycle);
            }
        }
        return Optional.empty();
    }

    int position(Cadence cadence, Schedule usual, Cycle cycle, LocalDateTime time) {
        if (cadence.countsWeeks()) {
            return weekOfYear(usual.onUsualWeekday(time).plusDays(phase), cadence.step(), cycle.period());
        } else if (cycle.span() == ChronoUnit.YEARS && cadence.months() == 0) {
            return dayOfYear(time);
        } else if (cadence.isRegular()) {
            return Math.floorMod(cadence.ordinal(time), cycle.period());
        }
        return (usual.dayOf(time) * usual.times().size() + usual.slotOf(time)) % cycle.period();
    }

    /** Counts from 0, with 29 February as 28 February. */
    private static int dayOfYear(LocalDateTime time) {
        int day = time.getDayOfYear();
        return day - (time.toLocalDate().isLeapYear() && day >= LEAP_DAY ? 2 : 1);
    }

    /** The 365th day lengthens a week in the middle of the year, so that the holidays at its turn keep their weeks. */
    private static int weekOfYear(LocalDateTime time, int days, int weeks) {
        int day = dayOfYear(time);
        return day < DAYS_A_YEAR / 2 ? day / days : weeks - 1 - (DAYS_A_YEAR - 1 - day) / days;
    }
}
