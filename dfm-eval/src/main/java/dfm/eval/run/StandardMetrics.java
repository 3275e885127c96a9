package dfm.eval.run;

import dfm.api.Metric;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.regex.Pattern;

/** The eleven point metrics of i4cast (2025), Section 7. The first nine have scikit-learn's names and definitions. */
public final class StandardMetrics {
    public static final String MSE = "mean_squared_error";

    private static final Pattern HARNESS_NAMES = Pattern.compile(
            "(median_)?relative_.*|undefined_.*|.*_p_value|(series_)?(bias_statistic|log_likelihood|q_statistic)|joint_log_likelihood"
                    + "|min_variance_sd|floored_errors|mase|coverage|pinball_loss|crps|origins|seasonal_mase|scaled_quantile_loss|calibration_.*");

    private static final List<Metric> ALL = List.of(
            new Named("d2_absolute_error_score", (y, f) -> {
                double median = Vectors.median(y);
                return 1
                        - ratio(
                                Vectors.sum(absolute(y, f)),
                                Vectors.sum(absolute(y, Vectors.of(y.length, t -> median))));
            }),
            new Named("explained_variance_score", (y, f) -> 1 - ratio(Vectors.variance(errors(y, f)), spread(y))),
            new Named("max_error", (y, f) -> Arrays.stream(absolute(y, f)).max().orElseThrow()),
            new Named("mean_absolute_error", (y, f) -> Vectors.mean(absolute(y, f))),
            new Named(
                    "mean_absolute_percentage_error",
                    (y, f) -> Vectors.mean(Vectors.of(y.length, t -> ratio(Math.abs(y[t] - f[t]), Math.abs(y[t]))))),
            new Named(MSE, StandardMetrics::meanSquaredError),
            new Named(
                    "mean_squared_log_error",
                    (y, f) -> meanSquaredError(
                            Arrays.stream(y).map(Math::log1p).toArray(),
                            Arrays.stream(f).map(Math::log1p).toArray())),
            new Named("median_absolute_error", (y, f) -> Vectors.median(absolute(y, f))),
            new Named("r2_score", (y, f) -> 1 - ratio(meanSquaredError(y, f), spread(y))),
            new Named(
                    "correlation",
                    (y, f) -> ratio(
                            (spread(y) + spread(f) - Vectors.variance(errors(y, f))) / 2,
                            Math.sqrt(spread(y)) * Math.sqrt(spread(f)))),
            new Named("projection_coefficient", (y, f) -> ratio(Vectors.dot(f, y), Vectors.dot(y, y))));

    private StandardMetrics() {}

    public static List<Metric> all() {
        return ALL;
    }

    /** Tells whether the harness itself uses a name. */
    public static boolean isTaken(String name) {
        return HARNESS_NAMES.matcher(name).matches()
                || ALL.stream().anyMatch(metric -> metric.name().equals(name));
    }

    private record Named(String name, ToDoubleBiFunction<double[], double[]> rule) implements Metric {
        @Override
        public double score(double[] actual, double[] forecast) {
            return rule.applyAsDouble(actual, forecast);
        }
    }

    private static double[] errors(double[] y, double[] f) {
        return Vectors.of(y.length, t -> y[t] - f[t]);
    }

    private static double[] absolute(double[] y, double[] f) {
        return Vectors.of(y.length, t -> Math.abs(y[t] - f[t]));
    }

    public static double meanSquaredError(double[] y, double[] f) {
        double[] errors = errors(y, f);
        return Vectors.dot(errors, errors) / y.length;
    }

    /** The variance, and exactly 0 for a constant. */
    private static double spread(double[] x) {
        return Vectors.variance(Vectors.of(x.length, t -> x[t] - x[0]));
    }

    /** A ratio is undefined unless its divisor is positive. */
    public static double ratio(double part, double whole) {
        return whole > 0 ? part / whole : Double.NaN;
    }
}
