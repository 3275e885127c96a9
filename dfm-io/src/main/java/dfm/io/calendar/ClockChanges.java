package dfm.io.calendar;

import dfm.api.Cadence;
import dfm.api.Timeline;
import dfm.io.grid.Notes;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Local times without offsets, in which the night that the clock goes back has one hour twice. */
public final class ClockChanges {
    private static final Set<Month> MONTHS =
            EnumSet.of(Month.MARCH, Month.APRIL, Month.SEPTEMBER, Month.OCTOBER, Month.NOVEMBER);
    private static final int LATEST_HOUR = 3;

    private ClockChanges() {}

    private static boolean mayChange(LocalDateTime time) {
        return time.getDayOfWeek() == DayOfWeek.SUNDAY
                && time.getHour() <= LATEST_HOUR
                && MONTHS.contains(time.getMonth());
    }

    /**
     * Gives a repeated hour its own rows, and then takes out the hours that the clock skipped. Periods with any other repeat,
     * or with none, come back as they are.
     *
     * @param series the series of each time, where one table has several
     */
    public static Periods unfold(Periods periods, int[] series, Notes notes) {
        Timeline timeline = periods.timeline();
        Cadence cadence = timeline.cadence();
        if (!cadence.isRegular()
                || !cadence.hasTimes()
                || Cadences.HOUR % cadence.duration().toSeconds() != 0
                || timeline.offset(0).isPresent()) {
            return periods;
        }
        int[] rows = periods.rows();
        boolean newestFirst = rows[0] > rows[rows.length - 1];
        Map<Integer, BitSet> seen = new HashMap<>();
        BitSet again = new BitSet();
        Set<LocalDateTime> repeated = new HashSet<>();
        for (int step = 0; step < rows.length; step++) {
            int k = newestFirst ? rows.length - 1 - step : step;
            BitSet present = seen.computeIfAbsent(series[k], unused -> new BitSet());
            if (present.get(rows[k])) {
                again.set(k);
                repeated.add(hour(timeline, rows[k]));
            }
            present.set(rows[k]);
        }
        boolean onceAYear =
                repeated.stream().map(LocalDateTime::getYear).distinct().count() == repeated.size();
        if (repeated.isEmpty() || !onceAYear || !repeated.stream().allMatch(ClockChanges::mayChange)) {
            return periods;
        }
        notes.decide("times: local, since an hour comes twice where the clock goes back");
        return rebuilt(periods, again, repeated);
    }

    private static LocalDateTime hour(Timeline timeline, int row) {
        return timeline.time(row).truncatedTo(ChronoUnit.HOURS);
    }

    private static Periods rebuilt(Periods periods, BitSet again, Set<LocalDateTime> repeated) {
        Timeline timeline = periods.timeline();
        int perHour = (int) (Cadences.HOUR / timeline.cadence().duration().toSeconds());
        BitSet present = periods.present();
        List<LocalDateTime> times = new ArrayList<>();
        int[] moved = new int[timeline.size()];
        for (int from = 0, to; from < timeline.size(); from = to) {
            LocalDateTime hour = hour(timeline, from);
            to = from + 1;
            while (to < timeline.size() && hour(timeline, to).equals(hour)) {
                to++;
            }
            boolean skipped = mayChange(hour)
                    && present.nextSetBit(from) == to
                    && present.get(from - 1)
                    && repeated.stream().noneMatch(back -> Math.abs(back.getMonthValue() - hour.getMonthValue()) < 3);
            for (int row = from; row < to && !skipped; row++) {
                moved[row] = times.size();
                times.add(timeline.time(row));
            }
            if (repeated.contains(hour)) {
                LocalDateTime last = timeline.time(to - 1);
                IntStream.rangeClosed(1, perHour)
                        .forEach(k -> times.add(
                                Periods.after(last, timeline.cadence(), k).minusHours(1)));
            }
        }
        int[] rows = IntStream.range(0, periods.rows().length)
                .map(k -> moved[periods.rows()[k]] + (again.get(k) ? perHour : 0))
                .toArray();
        return new Periods(Timeline.ofLocalTimes(timeline.cadence(), times), rows);
    }
}
