package dfm.auto;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.core.store.IfAbsent;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps the forecasts and quantiles of some series at or above zero.
 *
 * @param series their positions in the panel, in ascending order
 */
record ZeroFloor(@IfAbsent int[] series) {
    static final ZeroFloor NONE = new ZeroFloor(new int[0]);

    /** A series within this many standard changes of zero can get there by chance. */
    private static final double NEAR = 10;

    /** If a series reaches this many medians above its median, a symmetric one would have been well below zero. */
    private static final double LOPSIDED = 1.3;

    /** Picks the series that were never negative, and not by mere chance. */
    static ZeroFloor of(Panel window) {
        return new ZeroFloor(IntStream.range(0, window.seriesCount())
                .filter(i -> isBounded(Vectors.observed(window.column(i))))
                .toArray());
    }

    /**
     * A change or a rate that wanders near zero shows no sign of a bound: it never rests at zero, is no count, and strays no
     * further upward than downward.
     */
    private static boolean isBounded(double[] values) {
        if (values.length < 2 || Arrays.stream(values).anyMatch(value -> value < 0)) {
            return false;
        }
        double[] sorted = Vectors.sorted(values);
        double median = Vectors.quantile(sorted, 0.5);
        double change = Math.sqrt(Vectors.variance(Vectors.of(values.length - 1, t -> values[t + 1] - values[t])));
        return sorted[0] == 0
                || Arrays.stream(values).allMatch(value -> value == Math.rint(value))
                || median >= NEAR * change
                || sorted[sorted.length - 1] - median > LOPSIDED * median;
    }

    /** Releases some series. */
    ZeroFloor without(IntStream positions) {
        Set<Integer> released = positions.boxed().collect(Collectors.toSet());
        return new ZeroFloor(
                Arrays.stream(series).filter(i -> !released.contains(i)).toArray());
    }

    /** Releases the series that other data shows below zero. */
    ZeroFloor on(Panel rows) {
        return new ZeroFloor(Arrays.stream(series)
                .filter(i -> Arrays.stream(rows.column(i)).noneMatch(value -> value < 0))
                .toArray());
    }

    /** Censors a forecast at zero. Its variances and responses stay those of the model without a bound. */
    Forecast apply(Forecast forecast) {
        if (series.length == 0) {
            return forecast;
        }
        return forecast.withMean(censored(forecast.mean())::get)
                .withQuantiles(probability -> censored(forecast.quantile(probability)));
    }

    private Panel censored(Panel values) {
        BitSet bounded = new BitSet();
        Arrays.stream(series).forEach(bounded::set);
        return values.withValues((step, i) -> bounded.get(i) ? Math.max(0, values.get(step, i)) : values.get(step, i));
    }
}
