package dfm.eval.backtest;

import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.function.IntFunction;

/**
 * What a backtest on vintages knows beside its outcomes. Origins are rows of the outcomes' calendar.
 *
 * @param seenAt gives the transformed data that was published by the end of an origin, up to its last value
 * @param firstOrigin the first by whose end a target was published
 * @param firstComplete the first by whose end every source had published too
 * @param checksum that of all vintages
 */
public record RealTime(
        IntFunction<Panel> seenAt, int firstOrigin, int firstComplete, String checksum, String description) {
    /** Returns the row of a calendar in which a vintage ends. */
    static int lastRow(Panel vintage, Timeline calendar) {
        return calendar.rowsBefore(vintage.timeline().label(vintage.periods() - 1));
    }

    /** Returns what an origin saw, in the rows and series of the outcomes. */
    Panel inPlaceOf(Panel outcomes, int origin) {
        Panel seen = seenAt.apply(origin);
        int shift = lastRow(seen, outcomes.timeline()) + 1 - seen.periods();
        int[] columns =
                outcomes.series().stream().mapToInt(seen.series()::indexOf).toArray();
        return outcomes.withValues((t, i) -> columns[i] >= 0 && t >= shift && t - shift < seen.periods()
                ? seen.get(t - shift, columns[i])
                : Double.NaN);
    }
}
