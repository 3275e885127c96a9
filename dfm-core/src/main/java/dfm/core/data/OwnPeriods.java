package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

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
        int first = IntStream.range(0, column.length)
                .filter(row -> !Double.isNaN(column[row]))
                .findFirst()
                .orElse(column.length);
        return new OwnPeriods(
                Vectors.of((column.length - first + stride - 1) / stride, k -> column[first + k * stride]),
                first,
                stride,
                panel.timeline());
    }

    /** Keeps {@code count} periods up to the last observation, from an observation on, and the gaps after them. */
    public OwnPeriods recent(int count) {
        int from = values.length;
        while (from > 0 && Double.isNaN(values[from - 1])) {
            from--;
        }
        from = Math.max(0, from - count);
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

    /** Returns the own period that ends at or after the row {@code step} rows beyond the panel. */
    public int indexAfter(int step) {
        return Math.floorDiv(timeline.size() - 1 + step - firstRow + stride - 1, stride);
    }
}
