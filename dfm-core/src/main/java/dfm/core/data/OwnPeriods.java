package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * One series over its own periods: every third row for a quarterly series in a monthly panel.
 *
 * @param values up to the last row of the panel, with NaN for gaps
 * @param firstRow the panel's row of the first value
 * @param stride the rows from one value to the next
 * @param timeline the panel's calendar
 */
public record OwnPeriods(double[] values, int firstRow, int stride, Timeline timeline) {
    /** Starts at the first observation. */
    public static OwnPeriods of(Panel panel, int series, int stride) {
        double[] column = panel.column(series);
        return stride == 1 && column.length > 0 && !Double.isNaN(column[0])
                ? new OwnPeriods(column, 0, 1, panel.timeline())
                : of(column, stride, panel.timeline());
    }

    /** Takes a value for each row of a calendar. The periods end in step with the last value. */
    public static OwnPeriods of(double[] column, int stride, Timeline timeline) {
        int last = lastObserved(column);
        int row = last < 0 ? column.length : last % stride;
        while (row < last && Double.isNaN(column[row])) {
            row += stride;
        }
        int first = row;
        return new OwnPeriods(
                stride == 1
                        ? Arrays.copyOfRange(column, first, column.length)
                        : Vectors.of((column.length - first + stride - 1) / stride, k -> column[first + k * stride]),
                first,
                stride,
                timeline);
    }

    /** Takes values without dates. */
    public static OwnPeriods of(double[] column, int stride) {
        return of(column, stride, Timeline.numbered(column.length));
    }

    /** Returns the position of the last value that is no gap, or -1. */
    public static int lastObserved(double[] values) {
        int row = values.length - 1;
        while (row >= 0 && Double.isNaN(values[row])) {
            row--;
        }
        return row;
    }

    /** Returns the number of the panel's rows after the last value. */
    public int rowsAfterLast() {
        return timeline.size() - 1 - firstRow - lastObserved(values) * stride;
    }

    /** Keeps {@code count} periods up to the last observation, from an observation on, and the gaps after them. */
    public OwnPeriods recent(int count) {
        int from = Math.max(0, lastObserved(values) + 1 - count);
        while (from > 0 && Double.isNaN(values[from])) {
            from--;
        }
        return new OwnPeriods(
                Arrays.copyOfRange(values, from, values.length), firstRow + from * stride, stride, timeline);
    }

    /** Returns the season of value k, which may lie beyond either end. */
    public int season(int k, int period) {
        return timeline.season(firstRow + k * stride, period);
    }

    /** Returns the season of value k as its date tells it. It may lie beyond either end. */
    public int position(int k, int period) {
        return period == 1 ? 0 : timeline.position(firstRow + k * stride, period);
    }

    /** Returns the own period that holds the row {@code step} rows beyond the panel. Step 0 is its last row. */
    public int indexAfter(int step) {
        return Math.floorDiv(timeline.size() - 1 + step - firstRow + stride - 1, stride);
    }
}
