package dfm.kalman.statespace;

import dfm.numerics.Dense;
import java.util.Arrays;

/**
 * The states given all the data. Periods in a steady state share their matrices, which must not be changed.
 *
 * @param means each period's expected state
 * @param covariances each period's covariance
 * @param lagCovariances element t is Cov(state[t + 1], state[t])
 * @param logDensities each period's term of the log-likelihood
 */
public record Smoothed(double[][] means, Dense[] covariances, Dense[] lagCovariances, double[] logDensities) {
    /** Returns the exact Gaussian log-likelihood of all observed values. */
    public double logLikelihood() {
        return Arrays.stream(logDensities).sum();
    }
}
