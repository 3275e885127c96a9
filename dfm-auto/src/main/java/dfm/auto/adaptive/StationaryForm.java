package dfm.auto.adaptive;

import dfm.api.Cycle;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.model.MovingVariance;
import dfm.core.store.IfAbsent;
import dfm.numerics.Quantiles;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One way to make a series stationary: as it is, by differences or by log differences, less a mean and over a scale that
 * may follow the season.
 *
 * @param means one for each season, or one for all
 * @param scales likewise
 * @param lower the least standardized value that the regressors take in
 * @param upper the greatest
 * @param cost the log-likelihood that the means and scales have gained by chance
 * @param longMeans what each season of a longer cycle adds, such as the week of hours; none if there is no such cycle
 */
record StationaryForm(
        Transform transform,
        double[] means,
        double[] scales,
        double lower,
        double upper,
        double cost,
        @IfAbsent double[] longMeans) {
    /** A logarithm whose changes spread further than this would bias the forecasts of the level. */
    private static final double WIDEST_LOG_CHANGE = 0.25;

    /** A drift is measured over a decade or two of months: trend growth changes, but slowly. */
    private static final double DRIFT_HALF_LIFE = 150;

    /** Where more than this share of the values lie beyond a bound, they are the series, and no outliers. */
    private static final double MOST_CLIPPED = 0.03;

    /** Each day of the year needs a second year to be checked against. */
    private static final double FEWEST_LONG_CYCLES = 1.9;

    /** A long cycle that predicts less of the variance is as likely to be chance. */
    private static final double LEAST_LONG_SHARE = 0.02;

    /** Stands for bounds that are off, and leaves their products finite. */
    private static final double WIDEST_RANGES = 1e100;

    /**
     * Returns a form of a series that varies, if the transform suits it.
     *
     * @param ranges the interquartile ranges from the median at which values are clipped; changes are at half as many
     */
    static Optional<StationaryForm> of(OwnPeriods series, Transform transform, double ranges) {
        double[] x = changes(series.values(), transform);
        double[] seen = Vectors.observed(x);
        boolean suits = 2 * seen.length > Vectors.observed(series.values()).length
                && (transform != Transform.LOGDIFF
                        || (Arrays.stream(series.values()).noneMatch(value -> value <= 0)
                                && Vectors.variance(seen) < WIDEST_LOG_CHANGE * WIDEST_LOG_CHANGE));
        return suits
                ? Optional.of(of(transform, x, series, transform == Transform.NONE ? ranges : ranges / 2))
                : Optional.empty();
    }

    private static double[] changes(double[] y, Transform transform) {
        if (transform == Transform.NONE) {
            return y;
        }
        double[] changes = new double[y.length];
        for (int t = 0; t < y.length; t++) {
            double change =
                    t == 0 ? Double.NaN : transform == Transform.DIFF ? y[t] - y[t - 1] : Math.log(y[t] / y[t - 1]);
            changes[t] = Double.isFinite(change) ? change : Double.NaN;
        }
        return changes;
    }

    private static StationaryForm of(Transform transform, double[] x, OwnPeriods series, double ranges) {
        int period = shortestCycle(series.timeline());
        SeasonalAdjustment plain = SeasonalAdjustment.of(x, t -> series.position(t, period), period);
        double[] longMeans = series.timeline().cycles().size() < 2
                ? new double[0]
                : longMeans(less(x, plain.means(), series), series);
        double[] rest = longMeans.length == 0 ? x : less(x, longMeans, series);
        SeasonalAdjustment seasons =
                longMeans.length == 0 ? plain : SeasonalAdjustment.of(rest, t -> series.position(t, period), period);
        int count = seasons.means().length;
        double[] z = less(rest, seasons.means(), series);
        for (int t = 0; t < z.length; t++) {
            z[t] /= seasons.scales()[series.position(t, count)];
        }
        Spread spread = Spread.of(z);
        double reach = Math.min(WIDEST_RANGES, ranges) * spread.interquartileRange;
        double lower = Math.min(spread.median - reach, spread.low);
        double upper = Math.max(spread.median + reach, spread.high);
        for (int t = 0; t < z.length; t++) {
            z[t] = z[t] > upper ? upper : z[t] < lower ? lower : z[t];
        }
        double shift = transform == Transform.NONE ? 0 : driftShift(z, seasons);
        return new StationaryForm(
                transform,
                Vectors.of(count, s -> seasons.means()[s] + shift),
                seasons.scales(),
                lower,
                upper,
                seasons.cost(),
                longMeans);
    }

    /** Takes the mean of its season off each value. */
    private static double[] less(double[] x, double[] means, OwnPeriods series) {
        double[] rest = new double[x.length];
        for (int t = 0; t < x.length; t++) {
            rest[t] = x[t] - means[series.position(t, means.length)];
        }
        return rest;
    }

    /** The quantiles that the bounds rest on. A share {@link #MOST_CLIPPED} lies below the low one, and as much above the high one. */
    private record Spread(double low, double median, double high, double interquartileRange) {
        static Spread of(double[] z) {
            double[] quantiles = Quantiles.of(z, MOST_CLIPPED, 0.25, 0.5, 0.75, 1 - MOST_CLIPPED);
            return new Spread(quantiles[0], quantiles[2], quantiles[4], quantiles[3] - quantiles[1]);
        }
    }

    /** Returns the seasons in the calendar's shortest cycle, or 1. */
    static int shortestCycle(Timeline timeline) {
        return timeline.cycles().isEmpty() ? 1 : timeline.cycles().get(0).period();
    }

    /** Takes the calendar's second cycle if, smoothed, it predicts a fair share of each cycle from the others. */
    private static double[] longMeans(double[] deviations, OwnPeriods series) {
        List<Cycle> cycles = series.timeline().cycles();
        double[] seen = Vectors.observed(deviations);
        if (seen.length < FEWEST_LONG_CYCLES * cycles.get(1).period()) {
            return new double[0];
        }
        int period = cycles.get(1).period();
        SmoothSeasons smooth = SmoothSeasons.of(deviations, t -> series.position(t, period), period);
        return smooth.gain() > LEAST_LONG_SHARE * Vectors.dot(seen, seen) ? smooth.effects() : new double[0];
    }

    private double mean(OwnPeriods series, int t) {
        return means[series.position(t, means.length)]
                + (longMeans.length == 0 ? 0 : longMeans[series.position(t, longMeans.length)]);
    }

    /** Moves the mean change to a robust and recent one, and shrinks that toward zero by its standard error. */
    private static double driftShift(double[] clipped, SeasonalAdjustment seasons) {
        double[] seen = Vectors.observed(clipped);
        double[] weights = MovingVariance.weights(seen.length, DRIFT_HALF_LIFE);
        double unit = Vectors.mean(seasons.scales());
        double plain = Vectors.mean(seasons.means());
        double drift = plain + unit * Vectors.dot(weights, seen);
        double noise = unit * unit * Vectors.variance(seen) * Vectors.dot(weights, weights);
        return (drift == 0 ? 0 : drift * drift * drift / (drift * drift + noise)) - plain;
    }

    boolean isDifferenced() {
        return transform != Transform.NONE;
    }

    boolean isSeasonal() {
        return means.length > 1;
    }

    /** Returns the standardized values, with NaN for gaps. */
    double[] standardize(OwnPeriods series) {
        double[] x = changes(series.values(), transform);
        double[] z = new double[x.length];
        for (int t = 0; t < z.length; t++) {
            z[t] = (x[t] - mean(series, t)) / scale(series, t);
        }
        return z;
    }

    double clip(double z) {
        return z > upper ? upper : z < lower ? lower : z;
    }

    double scale(OwnPeriods series, int t) {
        return scales[series.position(t, scales.length)];
    }

    /** Returns the change in the series for a change of 1 in a standardized value, near a level. */
    double unit(OwnPeriods series, int t, double level) {
        return scale(series, t) * (transform == Transform.LOGDIFF ? level : 1);
    }

    /** Returns the value of the series that follows a level, given its standardized value. */
    double next(OwnPeriods series, int t, double level, double z) {
        double x = mean(series, t) + scale(series, t) * z;
        return transform == Transform.NONE
                ? x
                : transform == Transform.DIFF ? level + x : Math.min(Double.MAX_VALUE / 8, level * Math.exp(x));
    }
}
