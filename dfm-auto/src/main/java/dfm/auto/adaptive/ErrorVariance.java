package dfm.auto.adaptive;

import dfm.numerics.Eigen;
import dfm.numerics.Quantiles;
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

    /** The overall variance counts no square beyond this quantile, so that one episode does not set the floor. */
    private static final double WINSORIZED = 0.9;

    /** By chance the quick component is never this many times below the slow one, which then remembers an episode that is over. */
    private static final double MOST_SLOW = 5;

    /** What lies beyond the cap returns in this share in the next period, as in an ARCH model. */
    private static final double SHOCK_SHARE = 0.2;

    /** It then fades by this each period. Lenza and Primiceri (2022) find 0.8 for standard deviations after April 2020. */
    static final double SHOCK_DECAY = 0.64;

    private final boolean robust;
    private double shock;
    private final double floor;
    private double quick;
    private double slow;

    /**
     * Starts from the first errors.
     *
     * @param robust whether extreme episodes count at once and are forgotten once over; false in the models of release 1.0.0
     */
    ErrorVariance(double[] errors, boolean robust) {
        this.robust = robust;
        double[] seen = Vectors.observed(errors);
        int first = Math.min(seen.length, FIRST_PERIODS);
        double start = Vectors.dot(seen, 0, seen, 0, first) / Math.max(1, first);
        floor = Math.max(LEAST_SHARE * overall(seen, robust), LEAST_VARIANCE);
        quick = start;
        slow = start;
    }

    private static double overall(double[] errors, boolean robust) {
        double plain = Vectors.dot(errors, errors) / Math.max(1, errors.length);
        if (!robust || errors.length == 0) {
            return plain;
        }
        double[] squares = new double[errors.length];
        for (int t = 0; t < squares.length; t++) {
            squares[t] = errors[t] * errors[t];
        }
        double cap = Quantiles.of(squares, WINSORIZED)[0];
        for (int t = 0; t < squares.length; t++) {
            squares[t] = Math.min(cap, squares[t]);
        }
        // A series that rests for most of the time has nothing but episodes.
        return cap > Eigen.NEGLIGIBLE * plain ? Vectors.mean(squares) : plain;
    }

    /** Returns the calm variance of the error {@code ahead} periods after the next. The two components start with equal weight. */
    double variance(int ahead) {
        double lasting = robust && slow > MOST_SLOW * quick ? MOST_SLOW * quick : slow;
        return floor + lasting + (quick - lasting) / 2 * (ahead == 0 ? 1 : Math.pow(FADE, ahead));
    }

    /**
     * Returns the same with what recent shocks add: the series' own, and those to the whole panel.
     *
     * @param turbulence the panel's, in calm variances
     */
    double afterShocks(int ahead, double turbulence) {
        double calm = variance(ahead);
        return robust ? calm + Math.pow(SHOCK_DECAY, ahead) * Math.max(shock, SHOCK_SHARE * turbulence * calm) : calm;
    }

    /** Takes in errors, and returns the variance that each had before it came. */
    double[] follow(double[] errors) {
        double[] path = new double[errors.length];
        for (int t = 0; t < errors.length; t++) {
            path[t] = variance(0);
            double square = errors[t] * errors[t];
            if (!Double.isNaN(square)) {
                double counted = square > MOST_VARIANCES * path[t] ? MOST_VARIANCES * path[t] : square;
                shock = SHOCK_DECAY * shock + SHOCK_SHARE * (square - counted);
                quick = QUICK_DECAY * quick + (1 - QUICK_DECAY) * counted;
                slow = SLOW_DECAY * slow + (1 - SLOW_DECAY) * counted;
            }
        }
        return path;
    }

    /** Returns the variance that each error had before it came. */
    static double[] path(double[] errors, boolean robust) {
        return new ErrorVariance(errors, robust).follow(errors);
    }
}
