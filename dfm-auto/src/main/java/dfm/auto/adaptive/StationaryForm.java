package dfm.auto.adaptive;

import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.model.MovingVariance;
import dfm.numerics.Vectors;
import java.util.Arrays;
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
 */
record StationaryForm(Transform transform, double[] means, double[] scales, double lower, double upper, double cost) {
    /** A logarithm whose changes spread further than this would bias the forecasts of the level. */
    private static final double WIDEST_LOG_CHANGE = 0.25;

    /** A drift is measured over a decade or two of months: trend growth changes, but slowly. */
    private static final double DRIFT_HALF_LIFE = 150;

    /** Where more than this share of the values lie beyond a bound, they are the series, and no outliers. */
    private static final double MOST_CLIPPED = 0.03;

    /** Stands for bounds that are off, and leaves their products finite. */
    private static final double WIDEST_RANGES = 1e100;

    /**
     * Returns a form of a series that varies, if the transform suits it.
     *
     * @param ranges the interquartile ranges from the median at which values are clipped; changes are at half as many
     */
    static Optional<StationaryForm> of(OwnPeriods series, Transform transform, int period, double ranges) {
        double[] x = changes(series.values(), transform);
        double[] seen = Vectors.observed(x);
        boolean suits = 2 * seen.length > Vectors.observed(series.values()).length
                && (transform != Transform.LOGDIFF
                        || (Arrays.stream(series.values()).noneMatch(value -> value <= 0)
                                && Vectors.variance(seen) < WIDEST_LOG_CHANGE * WIDEST_LOG_CHANGE));
        return suits
                ? Optional.of(of(transform, x, series, period, transform == Transform.NONE ? ranges : ranges / 2))
                : Optional.empty();
    }

    private static double[] changes(double[] y, Transform transform) {
        return transform == Transform.NONE
                ? y
                : Vectors.of(y.length, t -> {
                    double change = t == 0
                            ? Double.NaN
                            : transform == Transform.DIFF ? y[t] - y[t - 1] : Math.log(y[t] / y[t - 1]);
                    return Double.isFinite(change) ? change : Double.NaN;
                });
    }

    private static StationaryForm of(Transform transform, double[] x, OwnPeriods series, int period, double ranges) {
        SeasonalAdjustment seasons = SeasonalAdjustment.of(x, t -> series.season(t, period), period);
        int count = seasons.means().length;
        double[] z = Vectors.of(
                x.length,
                t -> (x[t] - seasons.means()[series.season(t, count)]) / seasons.scales()[series.season(t, count)]);
        double[] sorted = Vectors.sorted(z);
        double reach =
                Math.min(WIDEST_RANGES, ranges) * (Vectors.quantile(sorted, 0.75) - Vectors.quantile(sorted, 0.25));

        double lower = Math.min(Vectors.quantile(sorted, 0.5) - reach, Vectors.quantile(sorted, MOST_CLIPPED));
        double upper = Math.max(Vectors.quantile(sorted, 0.5) + reach, Vectors.quantile(sorted, 1 - MOST_CLIPPED));
        double shift = transform == Transform.NONE
                ? 0
                : driftShift(Vectors.of(z.length, t -> Math.max(lower, Math.min(upper, z[t]))), seasons);
        return new StationaryForm(
                transform,
                Vectors.of(count, s -> seasons.means()[s] + shift),
                seasons.scales(),
                lower,
                upper,
                seasons.cost());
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
        return Vectors.of(x.length, t -> (x[t] - means[series.season(t, means.length)]) / scale(series, t));
    }

    double clip(double z) {
        return Math.max(lower, Math.min(upper, z));
    }

    double scale(OwnPeriods series, int t) {
        return scales[series.season(t, scales.length)];
    }

    /** Returns the change in the series for a change of 1 in a standardized value, near a level. */
    double unit(OwnPeriods series, int t, double level) {
        return scale(series, t) * (transform == Transform.LOGDIFF ? level : 1);
    }

    /** Returns the value of the series that follows a level, given its standardized value. */
    double next(OwnPeriods series, int t, double level, double z) {
        double x = means[series.season(t, means.length)] + scale(series, t) * z;
        return transform == Transform.NONE
                ? x
                : transform == Transform.DIFF ? level + x : Math.min(Double.MAX_VALUE / 8, level * Math.exp(x));
    }
}
