package dfm.core.model;

import dfm.core.data.OwnPeriods;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A series as its season's intercept, plus a sum over its own lags, plus a shock. Means, random walks and autoregressions
 * all have this form.
 *
 * @param intercepts one for each season
 * @param slopes those of lags 1, 2 and so on, in the series' own periods
 * @param variances the shock's: one for each season if there are no slopes, and otherwise one
 * @param mean what stands for the values before the first; NaN for a series without values
 * @param stride the rows in one period of the series
 */
public record OwnAutoregression(double[] intercepts, double[] slopes, double[] variances, double mean, int stride) {
    /** Takes a process of mean zero. */
    public static OwnAutoregression centred(double[] slopes, double variance, int stride) {
        return new OwnAutoregression(new double[] {0}, slopes, new double[] {variance}, 0, stride);
    }

    /** Returns a series and {@code more} periods after it, with each gap at its expectation given the periods before. */
    private double[] filled(OwnPeriods series, int more) {
        double[] x = Arrays.copyOf(series.values(), series.values().length + more);
        for (int k = 0; k < x.length; k++) {
            if (k >= series.values().length || Double.isNaN(x[k])) {
                x[k] = intercepts[series.position(k, intercepts.length)] + lagged(x, k, mean);
            }
        }
        return x;
    }

    /** Returns a value for each row, with each gap at its expectation. Rows between the series' periods get zero. */
    public double[] fill(double[] column) {
        OwnPeriods series = OwnPeriods.of(column, stride);
        double[] periods = filled(series, 0);
        double[] rows = Vectors.of(column.length, t -> Double.isNaN(column[t]) ? 0 : column[t]);
        for (int k = 0; k < periods.length; k++) {
            rows[series.firstRow() + k * stride] = periods[k];
        }
        return rows;
    }

    /** Returns what the lags add to a period's value, given the periods before it and a value for those before the first. */
    public double lagged(double[] periods, int period, double presample) {
        double sum = 0;
        for (int lag = 1; lag <= slopes.length; lag++) {
            sum += slopes[lag - 1] * (period >= lag ? periods[period - lag] : presample);
        }
        return sum;
    }

    /** Forecasts the rows after a value or gap for each row. */
    public SeriesForecast forecast(double[] column, int horizon) {
        return forecast(OwnPeriods.of(column, stride), 0, horizon);
    }

    /**
     * Forecasts the last {@code unpublished} rows of the panel, and the rows after it. A row takes the value of the period
     * that holds it. The errors count every shock since the last observation.
     */
    public SeriesForecast forecast(OwnPeriods series, int unpublished, int horizon) {
        return forecast(series, IntStream.rangeClosed(1 - unpublished, horizon).map(series::indexAfter));
    }

    /** Forecasts some of the series' own periods, each of which lies after the last observation. */
    public SeriesForecast forecast(OwnPeriods series, IntStream wanted) {
        int next = OwnPeriods.lastObserved(series.values()) + 1;
        int[] ahead = wanted.map(period -> period - next).toArray();
        int periods = Arrays.stream(ahead).max().orElseThrow() + 1;
        double[] path = filled(series, Math.max(0, next + periods - series.values().length));
        double[] means = Vectors.of(ahead.length, row -> Double.isNaN(mean) ? Double.NaN : path[next + ahead[row]]);
        double[] shocks = Vectors.of(
                periods, k -> Double.isNaN(mean) ? Double.NaN : variances[series.position(next + k, variances.length)]);
        Dense weights = impulseResponse(periods);
        double[] accumulated = MovingAverage.variances(weights);
        return new SeriesForecast(
                means,
                Vectors.of(ahead.length, row -> shocks[ahead[row]] * accumulated[ahead[row]]),
                () -> ErrorResponses.ofOwn(MovingAverage.responses(weights, ahead)
                        .scaledColumns(Arrays.stream(shocks).map(Math::sqrt).toArray())));
    }

    private Dense impulseResponse(int periods) {
        double[] response = new double[periods];
        for (int k = 0; k < periods; k++) {
            response[k] = k == 0 ? 1 : lagged(response, k, 0);
        }
        return Dense.wrap(periods, 1, response);
    }

    /** Returns the last rows that a forecast needs: back to a run of values as long as the lags. */
    public int rowsNeeded(OwnPeriods series) {
        int k = series.values().length;
        for (int run = 0; k > 0 && run < Math.max(1, slopes.length); k--) {
            run = Double.isNaN(series.values()[k - 1]) ? 0 : run + 1;
        }
        return series.timeline().size() - series.firstRow() - k * stride;
    }
}
