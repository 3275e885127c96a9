package dfm.core.statespace;

import dfm.api.Warning;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What the M-steps of all families share. */
public final class Maximization {
    /** The least noise variance of a standardized series. Without it the likelihood of two identical series has no maximum. */
    public static final double NOISE_FLOOR = 1e-6;

    private static final int HALVINGS = 5;

    private Maximization() {}

    /**
     * Returns twice the expected Gaussian log density of some vectors but for a constant, or minus infinity if the
     * covariance is singular.
     *
     * @param squares the sum of their expected products
     */
    public static double logDensity(Dense covariance, Dense squares, double count) {
        return Cholesky.of(covariance)
                .map(root ->
                        -count * root.logDeterminant() - root.solve(squares).trace())
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /**
     * Halves a step until it raises an objective. Returns the old value if a few halvings do not.
     *
     * @param step gives the point a share of the way from the old value to the proposed one
     */
    public static <T> T halving(T old, DoubleFunction<T> step, ToDoubleFunction<T> objective) {
        double reached = objective.applyAsDouble(old);
        for (int halvings = 0; halvings <= HALVINGS; halvings++) {
            T candidate = step.apply(Math.scalb(1.0, -halvings));
            if (objective.applyAsDouble(candidate) > reached) {
                return candidate;
            }
        }
        return old;
    }

    /** Names the series whose noise variance is at the floor, if there are any. */
    public static List<Warning> floored(List<String> series, IntToDoubleFunction variance) {
        List<String> names = IntStream.range(0, series.size())
                .filter(i -> variance.applyAsDouble(i) <= NOISE_FLOOR)
                .mapToObj(series::get)
                .toList();
        return names.isEmpty()
                ? List.of()
                : List.of(Warning.about(
                        "noise-floor", "The noise variance fell to its floor, a millionth of the variance, in", names));
    }
}
