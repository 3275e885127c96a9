package dfm.api;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The weekdays and times of day on which rows usually fall. Regular calendars other than weeks need none.
 *
 * @param days those with rows, from Monday; for weeks and fortnights, the usual one
 * @param times those of a full day of trading, in order
 */
record Schedule(List<DayOfWeek> days, List<LocalTime> times) {
    static final Schedule NONE = new Schedule(List.of(), List.of());

    private static final int ROWS_THAT_SHOW_IT = 200;

    /** In less time, a weekday without rows may be a holiday. */
    private static final int DAYS_THAT_SHOW_IT = 14;

    /** Reads the schedule from the rows before {@code end}, and from later ones where those are too few to show it. */
    static Schedule before(Cadence cadence, Stamps stamps, int end) {
        if (end == 0 || (cadence.isRegular() && !cadence.countsWeeks())) {
            return NONE;
        }
        int from = Math.max(0, end - ROWS_THAT_SHOW_IT);
        int to = end;
        if (cadence.hasTimes()) {
            long span = (DAYS_THAT_SHOW_IT + 7L) * Cadence.DAY;
            from = stamps.firstFrom(0, from, stamps.seconds(end - 1) - span, false);
            to = stamps.firstFrom(end, stamps.size(), stamps.seconds(from) + span, false);
        }
        List<LocalDateTime> recent =
                IntStream.range(from, to).mapToObj(stamps::time).toList();
        return cadence.countsWeeks()
                ? new Schedule(List.of(usualWeekday(recent)), List.of())
                : new Schedule(tradingDays(recent), fullestDay(recent));
    }

    private static DayOfWeek usualWeekday(List<LocalDateTime> recent) {
        List<DayOfWeek> all = recent.stream().map(LocalDateTime::getDayOfWeek).toList();
        DayOfWeek last = all.get(all.size() - 1);
        DayOfWeek usual = last;
        for (int shift = -3; shift <= 3; shift++) {
            DayOfWeek day = last.plus(shift);
            usual = Collections.frequency(all, day) > Collections.frequency(all, usual) ? day : usual;
        }
        return usual;
    }

    private static List<DayOfWeek> tradingDays(List<LocalDateTime> recent) {
        Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        recent.forEach(time -> days.add(time.getDayOfWeek()));
        if (ChronoUnit.DAYS.between(recent.get(0), recent.get(recent.size() - 1)) < DAYS_THAT_SHOW_IT) {
            days.addAll(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
        }
        return List.copyOf(days);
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

    /** Returns the times of the rows after the given one. */
    List<LocalDateTime> after(Cadence cadence, LocalDateTime last, int count) {
        if (cadence.isRegular()) {
            LocalDateTime anchor = cadence.countsWeeks() ? onUsualWeekday(last) : last;
            return IntStream.rangeClosed(1, count)
                    .mapToObj(k -> cadence.plus(anchor, k))
                    .toList();
        }
        List<LocalDateTime> future = new ArrayList<>();
        for (LocalDate day = last.toLocalDate(); future.size() < count; day = day.plusDays(1)) {
            if (days.contains(day.getDayOfWeek())) {
                times.stream().map(day::atTime).filter(last::isBefore).forEach(future::add);
            }
        }
        return future.subList(0, count);
    }

    /** Undoes the move of a week's date by a holiday. */
    LocalDateTime onUsualWeekday(LocalDateTime time) {
        int ahead = days.get(0).getValue() - time.getDayOfWeek().getValue();
        return time.plusDays(Math.floorMod(ahead + 3, 7) - 3L);
    }

    /** Returns the place of a time's weekday among the days of trading. An unusual day counts as the one before. */
    int dayOf(LocalDateTime time) {
        return atOrBefore(Collections.binarySearch(days, time.getDayOfWeek()));
    }

    /** Returns the place of a time among those of a full day. An unusual time counts as the one before. */
    int slotOf(LocalDateTime time) {
        return atOrBefore(Collections.binarySearch(times, time.toLocalTime()));
    }

    private static int atOrBefore(int found) {
        return found >= 0 ? found : Math.max(0, -found - 2);
    }
}
