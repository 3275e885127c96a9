package dfm.auto.ragged;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.core.data.TransformChoice;
import dfm.core.model.SeasonalMeans;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How one series is made stationary for the nowcasting members, and the way back.
 *
 * @param transform none, a difference or a log difference
 * @param stride the rows in one of its periods
 * @param seasonalMeans those of the transformed series by the season of the row; one zero if it has no seasons
 */
record Stationarity(Transform transform, int stride, double[] seasonalMeans) {
    /**
     * A series is differenced only if its changes have less than this share of its variance. An indicator must be all but a random
     * walk, since the bridge tries its changes anyway. A target need only be more persistent than any growth rate.
     */
    private static final double WANDERING_INDICATOR = 0.05;

    private static final double WANDERING_TARGET = 0.3;

    static Stationarity of(Panel window, int series, boolean seasonal) {
        int stride = window.stride(series);
        double[] seen = Vectors.observed(window.column(series));
        double changes = seen.length < 3
                ? Double.NaN
                : Vectors.variance(Vectors.of(seen.length - 1, k -> seen[k + 1] - seen[k]));
        boolean wanders =
                seasonal || changes < (stride > 1 ? WANDERING_TARGET : WANDERING_INDICATOR) * Vectors.variance(seen);
        Transform chosen = wanders ? TransformChoice.choose(seen) : Transform.NONE;
        Transform transform = chosen.order() == 0
                ? Transform.NONE
                : chosen.toString().startsWith("log") ? Transform.LOGDIFF : Transform.DIFF;
        Stationarity plain = new Stationarity(transform, stride, new double[1]);
        if (!seasonal) {
            return plain;
        }
        int period = window.timeline().period();
        double[] means = SeasonalMeans.of(
                        plain.apply(window, series), t -> window.timeline().season(t, period), period)
                .means();
        return new Stationarity(
                transform,
                stride,
                Arrays.stream(means).map(mean -> Double.isNaN(mean) ? 0 : mean).toArray());
    }

    private double seasonalMean(Timeline timeline, int row) {
        return seasonalMeans[seasonalMeans.length == 1 ? 0 : timeline.season(row, seasonalMeans.length)];
    }

    /** Transforms a column. A value that has no logarithm becomes a gap. */
    double[] apply(Panel data, int series) {
        double[] x = data.column(series);
        return Vectors.of(x.length, t -> {
            double before = t < stride ? Double.NaN : x[t - stride];
            double value = transform == Transform.NONE
                    ? x[t]
                    : transform == Transform.DIFF ? x[t] - before : Math.log(x[t] / before);
            return Double.isFinite(value) ? value - seasonalMean(data.timeline(), t) : Double.NaN;
        });
    }

    /** Returns the rows whose stationary values make up a missing level: its own, and for changes those back to the last level. */
    int[] rowsOf(double[] levels, int row) {
        int first = row;
        while (transform != Transform.NONE
                && first >= stride
                && (first - stride >= levels.length || Double.isNaN(levels[first - stride]))) {
            first -= stride;
        }
        return IntStream.iterate(first, t -> t <= row, t -> t + stride).toArray();
    }

    /** Returns a missing level from the estimates of the stationary values. Before the first level it takes their mean. */
    double level(Panel data, int series, int row, IntToDoubleFunction stationary) {
        double[] levels = data.column(series);
        int[] rows = rowsOf(levels, row);
        double sum = Arrays.stream(rows)
                .mapToDouble(t -> stationary.applyAsDouble(t) + seasonalMean(data.timeline(), t))
                .sum();
        if (transform == Transform.NONE) {
            return sum;
        }
        double start = rows[0] < stride ? Vectors.mean(Vectors.observed(levels)) : levels[rows[0] - stride];
        return transform == Transform.DIFF ? start + sum : start * Math.exp(sum);
    }

    /** Returns the change in the level for a unit of the stationary value. */
    double slope(double level) {
        return transform == Transform.LOGDIFF ? level : 1;
    }
}
