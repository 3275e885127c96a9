package dfm.io.calendar;

import dfm.api.Cadence;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Quarters, half-years and years that are dated by their last day, which need not be the calendar's. */
final class FiscalPeriods {
    private static final int WEEK = 7;

    private FiscalPeriods() {}

    /** Tells whether the dates end quarters or years of whole weeks, which spill into the next month now and then. */
    static boolean countWeeks(List<LocalDateTime> times) {
        long[] days = Cadences.sorted(times, Cadences::day);
        if (days.length < 4 || Cadences.share(times, times.get(0).getDayOfWeek()) < 1) {
            return false;
        }
        long[] steps = Cadences.steps(days);
        long weeks = Cadences.median(steps) / WEEK;
        int months =
                weeks >= 12 && weeks <= 14 && steps[0] >= 12 * WEEK ? 3 : weeks == 52 && steps[0] == 52 * WEEK ? 12 : 0;
        return months > 0
                && Arrays.stream(Cadences.steps(Cadences.sorted(times, Cadences::month)))
                        .anyMatch(step -> step % months != 0);
    }

    /** Places the dates on fiscal periods if they end them, and otherwise on the calendar's periods that hold them. */
    static Periods of(List<LocalDateTime> times, Cadence cadence, IntFunction<String> place) {
        int length = cadence.months();
        boolean weeks = countWeeks(times);
        long[] ends = times.stream()
                .mapToLong(time -> Cadences.month(time.minusDays(weeks ? 15 : 0)))
                .toArray();
        int last = Cadences.usualRemainder(ends, length);
        boolean atMonthEnds = times.stream()
                .allMatch(time ->
                        time.plusDays(WEEK).getMonth() != time.getMonth() && Cadences.month(time) % length == last);
        if (!weeks && !atMonthEnds) {
            return Periods.of(times, cadence, place);
        }
        List<LocalDateTime> lastMonths = Arrays.stream(ends)
                .map(end -> end - (Math.floorMod(end - last + length / 2, length) - length / 2))
                .mapToObj(end -> LocalDateTime.of((int) (end / 12), (int) (end % 12) + 1, 1, 0, 0))
                .toList();
        return Periods.of(lastMonths, cadence.endingIn(Month.of(last + 1)), place);
    }
}
