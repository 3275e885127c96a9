package dfm.auto;

import dfm.numerics.Vectors;

/** The moving variance of a series' errors: the mean of a quick and a slow exponential average. */
final class Volatility {
    private static final double QUICK = 0.9;
    private static final double SLOW = 0.985;

    /** One error counts as at most this many variances. */
    private static final double CAP = 16;

    private static final int FIRST_PERIODS = 30;

    private final double floor;
    private double quick;
    private double slow;

    /** Starts from the first errors. */
    Volatility(double[] errors) {
        double[] seen = Vectors.observed(errors);
        int first = Math.min(seen.length, FIRST_PERIODS);
        floor = Math.max(1e-4 * Vectors.dot(seen, seen) / Math.max(1, seen.length), 1e-280);
        quick = Vectors.dot(seen, 0, seen, 0, first) / Math.max(1, first);
        slow = quick;
    }

    /** Returns the variance of the error {@code ahead} periods after the next. */
    double variance(int ahead) {
        return floor + slow + (quick - slow) / 2 * (ahead == 0 ? 1 : Math.pow(0.95, ahead));
    }

    void add(double error) {
        if (!Double.isNaN(error)) {
            double square = Math.min(error * error, CAP * variance(0));
            quick += (1 - QUICK) * (square - quick);
            slow += (1 - SLOW) * (square - slow);
        }
    }

    /** Returns the variance that each error had before it came. */
    static double[] path(double[] errors) {
        Volatility volatility = new Volatility(errors);
        double[] path = new double[errors.length];
        for (int t = 0; t < errors.length; t++) {
            path[t] = volatility.variance(0);
            volatility.add(errors[t]);
        }
        return path;
    }
}
