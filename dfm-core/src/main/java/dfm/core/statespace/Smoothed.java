package dfm.core.statespace;

import dfm.numerics.Dense;
import java.util.List;

/**
 * The states given all the data. Periods in a steady state share their matrices, which must not be changed.
 *
 * @param means each period's expected state
 * @param covariances each period's covariance
 * @param lagCovariances element t is Cov(state[t + 1], state[t])
 * @param logLikelihood the exact Gaussian log density of all observed values
 */
public record Smoothed(double[][] means, Dense[] covariances, Dense[] lagCovariances, double logLikelihood) {
    static Smoothed of(double[][] means, List<Turnover.Covariances> covariances, double logLikelihood) {
        return new Smoothed(
                means,
                covariances.stream().map(Turnover.Covariances::own).toArray(Dense[]::new),
                covariances.stream()
                        .limit(means.length - 1L)
                        .map(Turnover.Covariances::lagOne)
                        .toArray(Dense[]::new),
                logLikelihood);
    }
}
