package dfm.kalman;

import dfm.api.Timeline;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.kalman.calendar.Quarters;
import java.util.stream.IntStream;

/**
 * How a series' periods relate to the rows of its panel.
 *
 * @param stride the number of rows in one of its periods
 * @param weights those with which it sums the rows, from its own backwards
 */
record Sampling(int stride, double[] weights) {
    static final Sampling EVERY_ROW = new Sampling(1, new double[] {1});

    static Sampling of(AggregationRule rule, int stride) {
        return stride == 1 ? EVERY_ROW : new Sampling(stride, Aggregations.weights(rule, stride));
    }

    /** Tells whether the series' periods are longer than the panel's. */
    boolean isSlower() {
        return stride > 1;
    }

    /** Returns the calendar of a series' own periods that end in the given rows. */
    Timeline periods(Timeline rows, int first, int count) {
        return isSlower()
                ? Timeline.of(
                        Quarters.cadence(rows, first, stride),
                        IntStream.range(0, count)
                                .mapToObj(k -> rows.time(first + stride * k))
                                .toList())
                : rows.slice(first, first + count);
    }
}
