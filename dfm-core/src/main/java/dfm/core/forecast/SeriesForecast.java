package dfm.core.forecast;

import dfm.core.data.Asinh;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The forecasts of one series, or of a part of it. They may start before the origin, with the rows in which the series is
 * unpublished.
 *
 * @param means one for each row
 * @param variances those of the errors
 * @param errors their responses to the shocks, worked out when they are asked for
 */
public record SeriesForecast(double[] means, double[] variances, Supplier<ErrorResponses> errors) {
    /** The responses grow with the square of the rows, so a series that has been gone for longer is not estimated. */
    private static final int MOST_UNPUBLISHED = 120;

    /** Returns the number of last rows that a model should estimate, for a series whose last value is some rows back. */
    public static int unpublishedRows(int rowsAfterLast) {
        return rowsAfterLast > MOST_UNPUBLISHED ? 0 : rowsAfterLast;
    }

    /** Takes errors that are a moving average of common shocks: row j of {@code weights} is for those j steps back. */
    public static SeriesForecast movingAverage(double[] means, Dense weights) {
        return new SeriesForecast(
                means,
                MovingAverage.variances(weights),
                () -> ErrorResponses.ofCommon(MovingAverage.responses(weights)));
    }

    /** Takes white noise with a variance for each step. */
    public static SeriesForecast noise(double[] variances) {
        return new SeriesForecast(
                new double[variances.length],
                variances,
                () -> ErrorResponses.ofOwn(
                        Dense.diagonal(Arrays.stream(variances).map(Math::sqrt).toArray())));
    }

    /** Takes a model that does not relate its steps. Its exposures and noise give the correlations between series. */
    public static SeriesForecast withIndependentSteps(
            double[] means, double[] variances, IntFunction<double[]> exposures, double noise) {
        return new SeriesForecast(means, variances, () -> ErrorResponses.independent(means.length, exposures, noise)
                .withVariances(variances));
    }

    /** Takes a series of mean zero that has the same exposures to common shocks, and the same noise variance, at each step. */
    public static SeriesForecast unpredictable(int horizon, double[] exposures, double noise) {
        double variance = Vectors.dot(exposures, exposures) + noise;
        return withIndependentSteps(
                new double[horizon], Vectors.of(horizon, step -> variance), step -> exposures, noise);
    }

    /** Says that the shocks move this series alone. */
    public SeriesForecast unshared() {
        return withErrors(shared -> ErrorResponses.ofOwn(Dense.beside(List.of(shared.common(), shared.own()))));
    }

    public SeriesForecast withErrors(UnaryOperator<ErrorResponses> change) {
        return new SeriesForecast(means, variances, () -> change.apply(errors.get()));
    }

    /** Adds a part that other shocks drive. */
    public SeriesForecast plus(SeriesForecast other) {
        return new SeriesForecast(
                Vectors.of(means.length, row -> means[row] + other.means[row]),
                Vectors.of(means.length, row -> variances[row] + other.variances[row]),
                () -> errors.get().plus(other.errors.get()));
    }

    /** Undoes a transform. The points become medians, and the errors follow to the first order. */
    public SeriesForecast inverted(Asinh transform) {
        double[] slopes = Arrays.stream(means).map(transform::slope).toArray();
        SeriesForecast scaled = affine(new double[means.length], slopes);
        return new SeriesForecast(
                Arrays.stream(means).map(transform::invert).toArray(), scaled.variances, scaled.errors);
    }

    /** Returns the forecasts of a level plus a scale times the series, with both given for each row. */
    public SeriesForecast affine(double[] levels, double[] scales) {
        return new SeriesForecast(
                Vectors.of(means.length, row -> levels[row] + scales[row] * means[row]),
                Vectors.of(means.length, row -> variances[row] * scales[row] * scales[row]),
                () -> errors.get().scaledRows(scales));
    }
}
