package dfm.api;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Sums of forecasts over steps, and the covariance of their errors. */
final class StepSums {
    private static final Warning INDEPENDENT = new Warning(
            "independent-steps",
            "The estimator does not say how its errors at different steps are related. Intervals of sums and levels take them as independent.");

    private StepSums() {}

    /** How often a series is summed, over values that lie {@code stride} rows apart. */
    record Order(int times, int stride) {}

    static double[] running(double[] values, int stride) {
        double[] sums = values.clone();
        for (int k = stride; k < sums.length; k++) {
            sums[k] += sums[k - stride];
        }
        return sums;
    }

    /** Gives {@code summed} the errors of {@code steps}, summed as often as each series' order says. */
    static Forecast withErrors(Forecast summed, Forecast steps, IntFunction<Order> orders) {
        if (steps.variance().isEmpty()) {
            return summed;
        }
        double[][] variances = new double[steps.mean().seriesCount()][steps.horizon()];
        boolean sums = false;
        for (int i = 0; i < variances.length; i++) {
            if (orders.apply(i).times() == 0) {
                variances[i] = steps.variance().orElseThrow().column(i);
            } else {
                Matrix covariance = covariance(steps, i, orders.apply(i));
                Arrays.setAll(variances[i], k -> Math.max(0, covariance.get(k, k)));
                sums = true;
            }
        }
        boolean assumed = sums && steps.horizon() > 1 && !steps.hasStepCovariance();
        return summed.withVariance((row, i) -> variances[i][row])
                .withStepCovariance(i -> covariance(steps, i, orders.apply(i)))
                .withWarnings(assumed ? List.of(INDEPENDENT) : List.of());
    }

    /** Returns L C L', where L is the matrix that sums. */
    private static Matrix covariance(Forecast steps, int series, Order order) {
        int horizon = steps.horizon();
        Panel variance = steps.variance().orElseThrow();
        Matrix covariance = steps.stepCovariance(series)
                .orElseGet(() -> Matrix.of(horizon, horizon, (a, b) -> a == b ? variance.get(a, series) : 0));
        for (int pass = 0; pass < 2 * order.times(); pass++) {
            double[][] transposed = new double[horizon][];
            for (int k = 0; k < horizon; k++) {
                transposed[k] = running(covariance.column(k), order.stride());
            }
            covariance = Matrix.copyOf(transposed);
        }
        return covariance;
    }
}
