package dfm.kalman.calendar;

import dfm.api.InputException;
import dfm.api.Panel;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** The checks of a nowcast's data, which the command line runs before it fits. */
public final class VintagePair {
    private VintagePair() {}

    /**
     * Checks that each series has the panel's frequency, or is quarterly or yearly with its values in step. Call it
     * before a transform, which would turn a misplaced value into gaps.
     *
     * @throws InputException naming the first series that is neither
     */
    public static void requireMixable(Panel data) {
        for (int i = 0; i < data.seriesCount(); i++) {
            Quarters.mismatch(data, i).ifPresent(message -> {
                throw new InputException(message);
            });
        }
    }

    /**
     * Checks that two panels can be vintages of the same data.
     *
     * @throws InputException if their series or frequencies differ, or the older one has the later values
     */
    public static void requireOrdered(Panel older, Panel newer) {
        requireAllIn(older, newer, "older");
        requireAllIn(newer, older, "newer");
        if (older.timeline().frequency() != newer.timeline().frequency()) {
            throw new InputException("The older vintage is " + older.timeline().frequency() + " and the newer one "
                    + newer.timeline().frequency() + ". Give two vintages of the same data.");
        }
        if (lastValue(older) >= 0
                && lastValue(newer) >= 0
                && older.timeline().rowsThrough(newer.timeline().label(lastValue(newer))) <= lastValue(older)) {
            throw new InputException("The older vintage has values up to "
                    + older.timeline().label(lastValue(older)) + ", later than the newer one. Swap the two.");
        }
    }

    private static void requireAllIn(Panel one, Panel other, String which) {
        Set<String> others = new HashSet<>(other.series());
        for (String name : one.series()) {
            if (!others.contains(name)) {
                throw new InputException(
                        "Series \"" + name + "\" is only in the " + which + " vintage. Give both the same series.");
            }
        }
    }

    private static int lastValue(Panel panel) {
        return IntStream.range(0, panel.seriesCount())
                .flatMap(i -> Quarters.observedRows(panel, i))
                .max()
                .orElse(-1);
    }
}
