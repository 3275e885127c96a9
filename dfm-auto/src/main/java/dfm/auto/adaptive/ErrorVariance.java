package dfm.auto.adaptive;

import dfm.core.model.MovingVariance;
import dfm.numerics.Vectors;

/**
 * The moving variance of a series' errors: a slow component plus a quick one that fades, as in Engle and Lee's (1999)
 * component GARCH, with fixed parameters.
 */
final class ErrorVariance {
    /** Half-lives of about 7 and 46 periods: half a year and a business cycle in monthly data. */
    private static final double QUICK_DECAY = 0.9;

    private static final double SLOW_DECAY = 0.985;

    /** The quick component's lead over the slow one fades by this with each step ahead, half as fast as it learns. */
    private static final double FADE = 0.95;

    /** An error counts as four standard deviations at most, so that one outlier does not set the variance for years. */
    private static final double MOST_VARIANCES = 16;

    /** Enough errors to start within a quarter of the true variance. */
    private static final int FIRST_PERIODS = 30;

    /** A spell without errors leaves this share of the overall variance, so that the next one stays finite in its units. */
    private static final double LEAST_SHARE = 1e-4;

    /** What a series without any error is divided by. Its products stay within the range of a double. */
    private static final double LEAST_VARIANCE = 1e-280;

    private final double floor;
    private final MovingVariance quick;
    private final MovingVariance slow;

    /** Starts from the first errors. */
    ErrorVariance(double[] errors) {
        double[] seen = Vectors.observed(errors);
        int first = Math.min(seen.length, FIRST_PERIODS);
        double start = Vectors.dot(seen, 0, seen, 0, first) / Math.max(1, first);
        floor = Math.max(LEAST_SHARE * Vectors.dot(seen, seen) / Math.max(1, seen.length), LEAST_VARIANCE);
        quick = MovingVariance.startingAt(start, QUICK_DECAY);
        slow = MovingVariance.startingAt(start, SLOW_DECAY);
    }

    /** Returns the variance of the error {@code ahead} periods after the next. The two components start with equal weight. */
    double variance(int ahead) {
        return floor + slow.value() + (quick.value() - slow.value()) / 2 * (ahead == 0 ? 1 : Math.pow(FADE, ahead));
    }

    void add(double error) {
        if (!Double.isNaN(error)) {
            double square = Math.min(error * error, MOST_VARIANCES * variance(0));
            quick.add(square);
            slow.add(square);
        }
    }

    /** Returns the variance that each error had before it came. */
    static double[] path(double[] errors) {
        ErrorVariance moving = new ErrorVariance(errors);
        double[] path = new double[errors.length];
        for (int t = 0; t < errors.length; t++) {
            path[t] = moving.variance(0);
            moving.add(errors[t]);
        }
        return path;
    }
}
