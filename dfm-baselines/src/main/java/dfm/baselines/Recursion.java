package dfm.baselines;

import dfm.api.Matrix;
import dfm.core.data.OwnPeriods;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The one form of all univariate benchmarks: a value is its season's intercept, plus a sum over its lags, plus an error.
 *
 * @param intercepts one for each season
 * @param slopes those of lags 1, 2 and so on
 * @param variances the error's, for each season
 * @param mean what stands for the values before the first
 * @param stride the rows in one period of the series
 */
record Recursion(double[] intercepts, double[] slopes, double[] variances, double mean, int stride) {
    /** Takes the mean of each season; period 1 gives the plain mean. */
    static Recursion seasonalMean(OwnPeriods series, int period) {
        double[] all = Vectors.observed(series.values());
        double[] means = new double[period];
        double[] variances = new double[period];
        for (int season = 0; season < period; season++) {
            int at = season;
            double[] seen = Vectors.observed(Vectors.of(
                    series.values().length, k -> series.season(k, period) == at ? series.values()[k] : Double.NaN));
            means[season] = exactMean(seen.length > 0 ? seen : all);
            double[] spread = seen.length > 1 ? seen : all;
            variances[season] =
                    spread.length > 1 ? Vectors.variance(spread) * (spread.length + 1) / (spread.length - 1) : 0;
        }
        return new Recursion(means, new double[0], variances, exactMean(all), series.stride());
    }

    /** A constant series keeps its value to the last digit. */
    private static double exactMean(double[] values) {
        return values.length == 0
                ? Double.NaN
                : values[0] + Vectors.mean(Vectors.of(values.length, k -> values[k] - values[0]));
    }

    /** Repeats the value {@code lag} periods back, with or without the mean change from the first value to the last. */
    static Recursion repeating(OwnPeriods series, int lag, boolean drifts) {
        double[] x = series.values();
        int last = IntStream.range(0, x.length)
                .filter(k -> !Double.isNaN(x[k]))
                .max()
                .orElse(0);
        double drift = drifts && last > 0 ? (x[last] - x[0]) / last : 0;
        double[] errors = Vectors.observed(Vectors.of(Math.max(0, x.length - lag), k -> x[k + lag] - x[k] - drift));
        Recursion flat = seasonalMean(series, 1);
        double variance = errors.length > 0 ? Vectors.dot(errors, errors) / errors.length : flat.variances[0];
        return new Recursion(
                new double[] {drift},
                Vectors.of(lag, k -> k == lag - 1 ? 1 : 0),
                new double[] {variance},
                flat.mean,
                series.stride());
    }

    /**
     * Fits an autoregression by least squares on the runs without gaps, with fewer lags if those are too few. An explosive
     * one is shrunk to a unit root, and its intercept fitted again.
     */
    static Recursion autoregression(OwnPeriods series, int lags, Runnable onExplosive) {
        Recursion flat = seasonalMean(series, 1);
        double[] x = series.values();
        int[] ends = new int[x.length];
        int count = 0;
        for (int k = 0, run = 0; k < x.length; k++) {
            run = Double.isNaN(x[k]) ? 0 : run + 1;
            if (run > lags) {
                ends[count++] = k;
            }
        }
        if (lags == 0 || !(flat.variances[0] > 0)) {
            return flat;
        } else if (count < 2 * lags + 2) {
            return autoregression(series, Math.min(lags - 1, x.length / 2), onExplosive);
        }
        Dense rows = Dense.of(count, lags + 1, (t, lag) -> x[ends[t] - lag] - flat.mean);
        double[] means = rows.columnMeans();
        Dense moments = rows.centred().gram();
        double[] fitted = Regression.solve(
                moments.block(1, 1, lags, lags), moments.block(1, 0, lags, 1).data());
        VectorAutoregression process = new VectorAutoregression(Dense.ofRows(fitted), Dense.identity(1));
        double[] slopes = process.withRootsAtMost(1).coefficients().data();
        if (!Arrays.equals(slopes, fitted)) {
            onExplosive.run();
        }
        double[] filter = Vectors.of(lags + 1, lag -> lag == 0 ? 1 : -slopes[lag - 1]);
        double intercept = Vectors.dot(filter, means) + flat.mean * Vectors.sum(filter);
        double variance = Math.max(0, Vectors.dot(filter, moments.times(filter))) / (count - lags - 1);
        return new Recursion(new double[] {intercept}, slopes, new double[] {variance}, flat.mean, series.stride());
    }

    /** Returns the last rows that a forecast needs: back to a run of values as long as the lags. */
    int rowsNeeded(OwnPeriods series) {
        int k = series.values().length;
        for (int run = 0; k > 0 && run < Math.max(1, slopes.length); k--) {
            run = Double.isNaN(series.values()[k - 1]) ? 0 : run + 1;
        }
        return series.timeline().size() - series.firstRow() - k * stride;
    }

    /** Returns the forecasts for the rows after the panel. Gaps on the way are filled by their own forecasts. */
    double[] forecast(OwnPeriods series, int horizon) {
        double[] x = Arrays.copyOf(series.values(), series.indexAfter(horizon) + 1);
        for (int k = 0; k < x.length; k++) {
            if (k >= series.values().length || Double.isNaN(x[k])) {
                x[k] = intercepts[series.season(k, intercepts.length)];
                for (int lag = 1; lag <= slopes.length; lag++) {
                    x[k] += slopes[lag - 1] * (k >= lag ? x[k - lag] : mean);
                }
            }
        }
        return Vectors.of(horizon, step -> Double.isNaN(mean) ? Double.NaN : x[series.indexAfter(step + 1)]);
    }

    /** Returns the covariance of the errors at two steps from 0. They start after the last observation. */
    Matrix.Cells errors(OwnPeriods series, int horizon) {
        int last = series.values().length - 1;
        while (last >= 0 && Double.isNaN(series.values()[last])) {
            last--;
        }
        int start = last + 1;
        double[] psi = new double[series.indexAfter(horizon) - last];
        for (int k = 0; k < psi.length; k++) {
            psi[k] = k == 0 ? 1 : 0;
            for (int lag = 1; lag <= Math.min(k, slopes.length); lag++) {
                psi[k] += slopes[lag - 1] * psi[k - lag];
            }
        }
        return (a, b) -> {
            int early = series.indexAfter(Math.min(a, b) + 1);
            int late = series.indexAfter(Math.max(a, b) + 1);
            double sum = Double.isNaN(mean) ? Double.NaN : 0;
            for (int k = slopes.length == 0 ? early : start; k <= early; k++) {
                sum += psi[early - k] * psi[late - k] * variances[series.season(k, variances.length)];
            }
            return sum;
        };
    }
}
