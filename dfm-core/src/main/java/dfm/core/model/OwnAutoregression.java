package dfm.core.model;

import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The autoregression of what the factors leave of one series.
 *
 * @param coefficients those of lags 1, 2 and so on, in the series' own periods
 * @param variance that of the innovations
 * @param stride the number of rows in one of the series' periods
 */
public record OwnAutoregression(double[] coefficients, double variance, int stride) {
    private static final int VALUES_PER_LAG = 3;

    /** Fits the observed residuals, closed up over gaps. A short series gets fewer lags, and no root stays above 1. */
    public static OwnAutoregression fit(double[] residuals, int stride, int lags, double shrinkage) {
        double[] seen = Vectors.observed(residuals);
        int order = Math.min(lags, (seen.length - 1) / VALUES_PER_LAG);
        if (order <= 0) {
            return new OwnAutoregression(new double[0], Vectors.dot(seen, seen) / Math.max(1, seen.length), stride);
        }
        VectorAutoregression process = VectorAutoregression.fit(Dense.wrap(seen.length, 1, seen), order, shrinkage)
                .withRootsAtMost(1);
        return new OwnAutoregression(
                process.coefficients().data(), Math.max(0, process.innovations().get(0, 0)), stride);
    }

    /** Returns the last row that holds a value, or -1. */
    public static int lastObserved(double[] values) {
        int row = values.length - 1;
        while (row >= 0 && Double.isNaN(values[row])) {
            row--;
        }
        return row;
    }

    /** Returns the residuals and {@code more} rows after them, with each gap at its expectation given the rows before. */
    public double[] extend(double[] residuals, int more) {
        double[] path = Arrays.copyOf(residuals, residuals.length + more);
        int phase = Math.floorMod(lastObserved(residuals), stride);
        for (int t = 0; t < path.length; t++) {
            if (t >= residuals.length || Double.isNaN(path[t])) {
                path[t] = t % stride == phase ? predict(path, t, stride) : 0;
            }
        }
        return path;
    }

    /** Returns the expectation of a row, given complete rows before it. */
    public double predict(double[] path, int row) {
        return predict(path, row, stride);
    }

    private double predict(double[] path, int row, int spacing) {
        double sum = 0;
        for (int lag = 1; lag <= coefficients.length && lag * spacing <= row; lag++) {
            sum += coefficients[lag - 1] * path[row - lag * spacing];
        }
        return sum;
    }

    /** Forecasts the rows after the residuals, from the last one observed. A row takes the value of the period that holds it. */
    public SeriesForecast forecast(double[] residuals, int horizon) {
        int last = lastObserved(residuals);
        int[] ahead = periodsAhead(residuals.length - 1 - last, horizon);
        double[] path = extend(residuals, horizon + stride);
        return withErrors(Vectors.of(horizon, step -> path[last + stride * ahead[step]]), ahead);
    }

    private int[] periodsAhead(int gaps, int horizon) {
        return IntStream.range(0, horizon)
                .map(step -> (gaps + step) / stride + 1)
                .toArray();
    }

    /** Counts the innovations after the last observation. */
    private SeriesForecast withErrors(double[] means, int[] ahead) {
        double[] responses = new double[ahead[ahead.length - 1]];
        double[] squares = new double[responses.length + 1];
        for (int k = 0; k < responses.length; k++) {
            responses[k] = k == 0 ? Math.sqrt(variance) : predict(responses, k, 1);
            squares[k + 1] = squares[k] + responses[k] * responses[k];
        }
        return new SeriesForecast(
                means,
                Vectors.of(means.length, step -> squares[ahead[step]]),
                () -> Dense.of(means.length, means.length, (a, b) -> {
                    int shared = Math.min(ahead[a], ahead[b]);
                    return Vectors.dot(responses, ahead[a] - shared, responses, ahead[b] - shared, shared);
                }));
    }
}
