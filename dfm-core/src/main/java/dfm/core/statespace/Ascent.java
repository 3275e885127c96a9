package dfm.core.statespace;

import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.api.Warning;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * The iterations of EM, for any model.
 *
 * @param best the model after the last step that was taken
 * @param path the log-likelihood at the start values and after each step
 */
public record Ascent<T>(T best, double[] path, Stop stop, List<Warning> warnings) {
    /** Why the iterations ended. Users see the constants of the same names in {@code dfm.kalman.StopReason}. */
    public enum Stop {
        CONVERGED,
        ITERATION_LIMIT,
        LOST_PRECISION
    }

    public static final Parameter<Integer> ITERATIONS =
            Parameter.integer("iterations", 500, 0, 1_000_000, "The most iterations.");
    public static final Parameter<Double> TOLERANCE = Parameter.number(
            "tolerance",
            1e-4,
            0,
            1,
            "Stops when the log-likelihood changes by less than this share of itself. 0 runs all the iterations.");

    /** A fall of the log-likelihood by less than this for each value is rounding error. */
    private static final double ROUNDING = 1e-8;

    /**
     * Repeats a step until the settings stop it, or it lowers the likelihood.
     *
     * @param values the number of cells in the data
     */
    public static <T> Ascent<T> run(
            T start, UnaryOperator<T> step, ToDoubleFunction<T> logLikelihood, double values, Parameters settings) {
        int iterations = settings.get(ITERATIONS);
        double tolerance = settings.get(TOLERANCE);
        T current = start;
        DoubleStream.Builder path = DoubleStream.builder().add(logLikelihood.applyAsDouble(start));
        Stop stop = Stop.ITERATION_LIMIT;
        for (int iteration = 0; iteration < iterations && stop == Stop.ITERATION_LIMIT; iteration++) {
            T next = step.apply(current);
            double before = logLikelihood.applyAsDouble(current);
            double after = logLikelihood.applyAsDouble(next);
            if (after >= before - ROUNDING * values) {
                current = next;
                path.add(after);
                boolean settled = 2 * Math.abs(after - before) < tolerance * (Math.abs(after) + Math.abs(before));
                stop = settled ? Stop.CONVERGED : stop;
            } else {
                stop = Stop.LOST_PRECISION;
            }
        }
        return new Ascent<>(current, path.build().toArray(), stop, warnings(stop, iterations, tolerance));
    }

    private static List<Warning> warnings(Stop stop, int iterations, double tolerance) {
        if (stop == Stop.LOST_PRECISION) {
            return List.of(new Warning(
                    "not-converged",
                    "EM stopped without converging, as rounding error made the likelihood fall. "
                            + "Try fewer factors, or leave out series that repeat others."));
        }
        return stop == Stop.ITERATION_LIMIT && tolerance > 0
                ? List.of(new Warning(
                        "not-converged",
                        "EM did not converge in " + iterations + " iterations. Raise iterations or tolerance."))
                : List.of();
    }

    /** Labels a path as a model's diagnostics. An empty one gives none. */
    public static Map<String, Panel> chart(double[] path) {
        return path.length == 0
                ? Map.of()
                : Map.of(
                        "Log-likelihood by iteration",
                        Panel.of(Timeline.numbered(0, path.length), List.of("log-likelihood"), (k, unused) -> path[k]));
    }
}
