package dfm.kalman.calendar;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Quarterly series in a monthly panel, and yearly ones in a monthly or quarterly panel. Their periods may be fiscal. */
public final class Quarters {
    public static final int MONTHS = 3;

    /** A series is meant to be quarterly if this share of its values follow the one before by three months. */
    private static final double MOSTLY = 0.8;

    private Quarters() {}

    /** Returns the cadence of the periods of {@code stride} rows of which one ends in the given row. */
    public static Cadence cadence(Timeline rows, int row, int stride) {
        Frequency frequency = stride * rows.cadence().months() == MONTHS ? Frequency.QUARTERLY : Frequency.YEARLY;
        return Cadence.of(frequency).endingIn(rows.lastMonth(row).getMonth());
    }

    /** Tells whether a series of longer periods than the panel's ends them in other months than the calendar does. */
    public static boolean isFiscal(Panel panel, int series) {
        int stride = panel.stride(series);
        int months = stride * panel.timeline().cadence().months();
        return stride > 1
                && observedRows(panel, series)
                        .anyMatch(row -> panel.timeline().lastMonth(row).getMonthValue() % months != 0);
    }

    /** Returns one period on a series' own calendar: that of a label, or else the first after its last value. */
    public static Timeline period(Panel panel, int series, Optional<String> label) {
        int last = observedRows(panel, series)
                .max()
                .orElseThrow(() -> new InputException(
                        "Series \"" + panel.series().get(series) + "\" has no values, so it cannot be nowcast."));
        int stride = panel.stride(series);
        Timeline rows = panel.timeline();
        Timeline own = stride == 1
                ? rows.slice(0, last + 1)
                : Timeline.of(cadence(rows, last, stride), List.of(rows.time(last)));
        return label.map(text -> Timeline.starting(own.cadence(), text, 1)).orElseGet(() -> own.next(1));
    }

    /** Fails unless every value of a series stands in the third month of a quarter. */
    public static void requireThirdMonths(Panel panel, int series) {
        observedRows(panel, series)
                .filter(row -> panel.timeline().season(row, MONTHS) != MONTHS - 1)
                .findFirst()
                .ifPresent(row -> {
                    throw new InputException(misplaced(panel, series, row, MONTHS));
                });
    }

    /** Fails unless the values of a series stand whole periods of {@code stride} rows apart. */
    public static void requireInStep(Panel panel, int series, int stride) {
        firstOutOfStep(panel, series, stride).ifPresent(row -> {
            throw new InputException(misplaced(panel, series, row, stride));
        });
    }

    /** Says why a series is neither of the panel's frequency, nor quarterly or yearly, if that is so. */
    static Optional<String> mismatch(Panel panel, int series) {
        int[] rows = observedRows(panel, series).toArray();
        if (rows.length < 3 || panel.stride(series) > 1) {
            return Optional.empty();
        }
        int[] distances =
                IntStream.range(1, rows.length).map(k -> rows[k] - rows[k - 1]).toArray();
        long quarters =
                Arrays.stream(distances).filter(distance -> distance == MONTHS).count();
        if (panel.timeline().frequency() == Frequency.MONTHLY && quarters >= MOSTLY * distances.length) {
            return firstOutOfStep(panel, series, MONTHS).stream()
                    .mapToObj(row -> misplaced(panel, series, row, MONTHS))
                    .findFirst();
        }
        int least = Arrays.stream(distances).min().orElse(1);
        return least == 1
                ? Optional.empty()
                : Optional.of("Series \"" + panel.series().get(series) + "\" has its values at least " + least
                        + " rows apart in " + panel.timeline().cadence()
                        + " data. Only monthly, quarterly and yearly series can be mixed, so leave it out.");
    }

    private static String misplaced(Panel panel, int series, int row, int stride) {
        return "Series \"" + panel.series().get(series) + "\" is " + (stride == MONTHS ? "quarterly" : "yearly")
                + ", but has a value in " + panel.timeline().label(row)
                + (stride == MONTHS
                        ? ". Put each quarter's value in its last month, such as March, June, September or December."
                        : ". Put each year's value in its last row.");
    }

    private static OptionalInt firstOutOfStep(Panel panel, int series, int stride) {
        int[] votes = new int[stride];
        observedRows(panel, series).forEach(row -> votes[row % stride]++);
        int most = Arrays.stream(votes).max().orElseThrow();
        int usual = IntStream.range(0, stride)
                .filter(k -> votes[k] == most)
                .findFirst()
                .orElseThrow();
        return observedRows(panel, series).filter(row -> row % stride != usual).findFirst();
    }

    public static IntStream observedRows(Panel panel, int series) {
        return IntStream.range(0, panel.periods()).filter(row -> !Double.isNaN(panel.get(row, series)));
    }
}
