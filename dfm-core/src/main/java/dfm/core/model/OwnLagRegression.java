package dfm.core.model;

import dfm.core.data.OwnPeriods;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * Estimates an {@link OwnAutoregression}. The two ways differ on purpose: a benchmark is the textbook's least squares, and
 * what factors leave of a series needs a fit however ragged it is.
 */
public final class OwnLagRegression {
    private static final int VALUES_PER_LAG = 3;

    private OwnLagRegression() {}

    /** Takes the mean of each season; period 1 gives the plain mean. A season without values borrows from all. */
    public static OwnAutoregression seasonalMean(OwnPeriods series, int period) {
        SeasonalMeans all = SeasonalMeans.of(series.values(), k -> 0, 1);
        SeasonalMeans seasons =
                period == 1 ? all : SeasonalMeans.of(series.values(), k -> series.position(k, period), period);
        double mean = all.counts()[0] > 0 ? all.means()[0] : Double.NaN;
        return new OwnAutoregression(
                Vectors.of(period, s -> seasons.counts()[s] > 0 ? seasons.means()[s] : mean),
                new double[0],
                Vectors.of(period, s -> seasons.counts()[s] > 1 ? errorVariance(seasons, s) : errorVariance(all, 0)),
                mean,
                series.stride());
    }

    /** The error of a mean of n values adds 1 / n to that of the next value. */
    private static double errorVariance(SeasonalMeans sums, int season) {
        double count = sums.counts()[season];
        return count > 1 ? sums.variance(season) * (1 + 1 / count) : 0;
    }

    /**
     * Fits by least squares with an intercept on the runs without gaps, with fewer lags if those are too few. An explosive
     * fit is shrunk to a unit root, and its intercept fitted again.
     */
    public static OwnAutoregression skippingGaps(OwnPeriods series, int lags, Runnable onExplosive) {
        OwnAutoregression flat = seasonalMean(series, 1);
        double[] x = series.values();
        int[] ends = Lags.usableRows(x.length, lags, k -> Double.isNaN(x[k]));
        if (lags == 0 || !(flat.variances()[0] > 0)) {
            return flat;
        } else if (ends.length < 2 * lags + 2) {
            return skippingGaps(series, Math.min(lags - 1, x.length / 2), onExplosive);
        }
        double mean = flat.mean();
        Dense rows = new Dense(ends.length, lags + 1);
        for (int t = 0; t < ends.length; t++) {
            for (int lag = 0; lag <= lags; lag++) {
                rows.set(t, lag, x[ends[t] - lag] - mean);
            }
        }
        Dense moments = rows.centred().gram();
        double[] fitted = slopes(moments, 0);
        double[] slopes = withUnitRootAtMost(fitted);
        if (!Arrays.equals(slopes, fitted)) {
            onExplosive.run();
        }
        double[] filter = filter(slopes);
        double intercept = Vectors.dot(filter, rows.columnMeans()) + flat.mean() * Vectors.sum(filter);
        double variance = residualSquares(moments, slopes) / (ends.length - lags - 1);
        return new OwnAutoregression(
                new double[] {intercept}, slopes, new double[] {variance}, flat.mean(), series.stride());
    }

    /**
     * Fits residuals of mean zero by ridge, closed up over their gaps. A short series gets fewer lags, and no root stays
     * above 1.
     */
    public static OwnAutoregression closingGaps(double[] residuals, int stride, int lags, double shrinkage) {
        double[] seen = Vectors.observed(residuals);
        int order = Math.min(lags, mostLags(seen.length));
        if (order <= 0) {
            return OwnAutoregression.centred(new double[0], Vectors.dot(seen, seen) / Math.max(1, seen.length), stride);
        }
        Dense moments = Dense.wrap(seen.length, 1, seen).lagged(order + 1).gram();
        double[] fitted = slopes(moments, shrinkage);
        return OwnAutoregression.centred(
                withUnitRootAtMost(fitted), residualSquares(moments, fitted) / (seen.length - order), stride);
    }

    /** Returns the most lags that {@link #closingGaps} gives a series with some values. */
    public static int mostLags(int values) {
        return (values - 1) / VALUES_PER_LAG;
    }

    /** Solves the normal equations, given the sums of products of (x_t, x_t-1, ...). */
    private static double[] slopes(Dense moments, double shrinkage) {
        int lags = moments.rows() - 1;
        return Regression.ridge(
                        moments.block(1, 1, lags, lags),
                        moments.block(1, 0, lags, 1),
                        Regression.lagPenalties(1, lags, shrinkage))
                .data();
    }

    private static double[] withUnitRootAtMost(double[] slopes) {
        return new VectorAutoregression(Dense.ofRows(slopes), Dense.identity(1))
                .withRootsAtMost(1)
                .coefficients()
                .data();
    }

    /** Returns the weights of (x_t, x_t-1, ...) that give the residual. */
    private static double[] filter(double[] slopes) {
        return Vectors.of(slopes.length + 1, lag -> lag == 0 ? 1 : -slopes[lag - 1]);
    }

    private static double residualSquares(Dense moments, double[] slopes) {
        double[] filter = filter(slopes);
        return Math.max(0, Vectors.dot(filter, moments.times(filter)));
    }
}
