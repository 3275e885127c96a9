package dfm.eval.simulation;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** When the values of a simulated monthly panel are published. Nothing is revised. */
public final class ReleaseCalendar {
    /** The days from a month's end to its release, which the monthly series take in turn. Quarterly ones take the last. */
    private static final int[] DELAYS = {16, 5, 5, 14, 12, 2, 19, 26, 35, 30};

    /** The last vintage comes this many days after the last month: just before the quarterly series. */
    private static final int LAST_DAY = 28;

    /** The vintages reach back to the start of the last quarter. */
    private static final int WEEKS = 17;

    private ReleaseCalendar() {}

    /** Returns a panel as the last vintage has it. */
    static Panel latest(Panel panel) {
        return asOf(panel, lastDay(panel));
    }

    /** Returns a vintage for each week, by its date. */
    public static SortedMap<LocalDate, Panel> weekly(Panel panel) {
        if (panel.timeline().frequency() != Frequency.MONTHLY || panel.periods() < 12) {
            throw new InputException("Vintages are drawn for 12 or more months, and this panel has " + panel + ".");
        }
        SortedMap<LocalDate, Panel> vintages = new TreeMap<>();
        for (int week = 0; week < WEEKS; week++) {
            LocalDate day = lastDay(panel).minusWeeks(week);
            int ended = (int) IntStream.range(0, panel.periods())
                    .filter(row -> end(panel, row).isBefore(day))
                    .count();
            vintages.put(day, asOf(panel, day).slice(0, ended));
        }
        return vintages;
    }

    private static Panel asOf(Panel panel, LocalDate day) {
        int[] delays = IntStream.range(0, panel.seriesCount())
                .map(i -> DELAYS[panel.stride(i) > 1 ? DELAYS.length - 1 : i % DELAYS.length])
                .toArray();
        LocalDate[] ends = IntStream.range(0, panel.periods())
                .mapToObj(row -> end(panel, row))
                .toArray(LocalDate[]::new);
        return panel.withValues(
                (row, i) -> ends[row].plusDays(delays[i]).isAfter(day) ? Double.NaN : panel.get(row, i));
    }

    private static LocalDate lastDay(Panel panel) {
        return end(panel, panel.periods() - 1).plusDays(LAST_DAY);
    }

    private static LocalDate end(Panel panel, int row) {
        return YearMonth.from(panel.timeline().time(row)).atEndOfMonth();
    }
}
