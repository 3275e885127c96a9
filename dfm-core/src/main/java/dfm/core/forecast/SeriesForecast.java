package dfm.core.forecast;

import dfm.api.Forecast;
import dfm.api.Timeline;
import dfm.core.data.Scaling;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * The forecasts of one standardized series, or of a part of it.
 *
 * @param means one for each step
 * @param variances those of the errors
 * @param stepCovariance the errors' covariance between steps, worked out when it is asked for
 */
public record SeriesForecast(double[] means, double[] variances, Supplier<Dense> stepCovariance) {
    /** Takes errors that are a moving average of unit shocks: row j of {@code responses} weighs those j steps back. */
    public static SeriesForecast ofShocks(double[] means, Dense responses) {
        double[] variances = new double[means.length];
        double sum = 0;
        for (int step = 0; step < means.length; step++) {
            sum += Vectors.dot(responses.row(step), responses.row(step));
            variances[step] = sum;
        }
        return new SeriesForecast(means, variances, () -> VectorAutoregression.accumulated(responses.rowGram()));
    }

    /** Turns the factors' responses to the shocks into those of one series: steps by shocks. */
    public static Dense through(List<Dense> responses, double[] loadings) {
        return Dense.ofRows(responses.stream()
                .map(response -> response.transposeTimes(loadings))
                .toArray(double[][]::new));
    }

    /** Adds a part whose errors are uncorrelated with these. */
    public SeriesForecast plus(SeriesForecast other) {
        return new SeriesForecast(
                Vectors.of(means.length, step -> means[step] + other.means[step]),
                Vectors.of(means.length, step -> variances[step] + other.variances[step]),
                () -> stepCovariance.get().plus(other.stepCovariance.get()));
    }

    /** Gathers the forecasts of all kept series, in the panel's units, for the periods after a span. */
    public static Forecast collect(Scaling scaling, Timeline span, int horizon, IntFunction<SeriesForecast> ofSeries) {
        Dense means = new Dense(Forecast.requireHorizon(horizon), scaling.kept().length);
        Dense variances = new Dense(horizon, means.columns());
        for (int i = 0; i < means.columns(); i++) {
            SeriesForecast series = ofSeries.apply(i);
            for (int step = 0; step < horizon; step++) {
                means.set(step, i, series.means[step]);
                variances.set(step, i, series.variances[step]);
            }
        }
        return scaling.forecast(
                span, means, variances, i -> ofSeries.apply(i).stepCovariance.get());
    }
}
