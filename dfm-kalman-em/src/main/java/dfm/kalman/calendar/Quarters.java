package dfm.kalman.calendar;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Quarterly series in a monthly panel. */
public final class Quarters {
    public static final int MONTHS = 3;

    /** A series is meant to be quarterly if this share of its values follow the one before by three months. */
    private static final double MOSTLY = 0.8;

    private Quarters() {}

    /** Tells whether a series has values in the third months of quarters alone. */
    public static boolean isQuarterly(Panel panel, int series) {
        return panel.stride(series) == MONTHS && firstMisplaced(panel, series).isEmpty();
    }

    /** Fails unless every value of a series stands in the third month of a quarter. */
    public static void requireThirdMonths(Panel panel, int series) {
        firstMisplaced(panel, series).ifPresent(row -> {
            throw new InputException(misplaced(panel, series, row));
        });
    }

    /** Says why a series is neither of the panel's frequency nor quarterly in a monthly panel, if that is so. */
    static Optional<String> mismatch(Panel panel, int series) {
        int[] rows = observedRows(panel, series).toArray();
        if (rows.length < 3 || isQuarterly(panel, series)) {
            return Optional.empty();
        }
        int[] distances =
                IntStream.range(1, rows.length).map(k -> rows[k] - rows[k - 1]).toArray();
        long quarters =
                Arrays.stream(distances).filter(distance -> distance == MONTHS).count();
        Frequency frequency = panel.timeline().frequency();
        if (frequency == Frequency.MONTHLY
                && (panel.stride(series) == MONTHS || quarters >= MOSTLY * distances.length)) {
            return firstMisplaced(panel, series).stream()
                    .mapToObj(row -> misplaced(panel, series, row))
                    .findFirst();
        }
        int least = Arrays.stream(distances).min().orElse(1);
        return least == 1
                ? Optional.empty()
                : Optional.of("Series \"" + panel.series().get(series) + "\" has its values at least " + least
                        + " rows apart in " + frequency
                        + " data. Only monthly and quarterly series can be mixed, so leave it out.");
    }

    private static String misplaced(Panel panel, int series, int row) {
        return "Series \"" + panel.series().get(series) + "\" is quarterly, but has a value in "
                + panel.timeline().label(row) + ". Put each quarter's value in March, June, September or December.";
    }

    private static OptionalInt firstMisplaced(Panel panel, int series) {
        return observedRows(panel, series)
                .filter(row -> panel.timeline().season(row, MONTHS) != MONTHS - 1)
                .findFirst();
    }

    public static IntStream observedRows(Panel panel, int series) {
        return IntStream.range(0, panel.periods()).filter(row -> !Double.isNaN(panel.get(row, series)));
    }
}
