package dfm.kalman;

import dfm.core.forecast.Lazy;
import dfm.core.statespace.BandedGaussian;
import dfm.core.statespace.Smoothed;
import dfm.core.statespace.SparseRow;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The E-step with AR(1) noise, from the joint density of all {@link Unknowns}. For q quarterly flows and r factors the band is
 * about 2 q + 3 r wide. The Kalman smoother's state would have 5 q + 5 r elements, and cost their cube in each month.
 */
final class BandedPosterior implements Smoothing {
    private final FactorSystem system;
    private final Unknowns unknowns;
    private final BandedGaussian gaussian;
    private final double logLikelihood;
    private final Supplier<Smoothed> states = Lazy.of(this::factorStates);

    private BandedPosterior(FactorSystem system, Unknowns unknowns, BandedGaussian gaussian, double logConstant) {
        this.system = system;
        this.unknowns = unknowns;
        this.gaussian = gaussian;
        logLikelihood = logConstant + gaussian.logMass();
    }

    /** Returns nothing if the system has no such form, or if its factors' shocks are nearly singular. */
    static Optional<BandedPosterior> of(FactorSystem system) {
        return system.layout().unknowns().flatMap(unknowns -> JointDensity.of(system, unknowns)
                .flatMap(density -> density.terms()
                        .solve()
                        .map(gaussian -> new BandedPosterior(system, unknowns, gaussian, density.logConstant()))));
    }

    @Override
    public FactorSystem system() {
        return system;
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    @Override
    public Smoothed states() {
        return states.get();
    }

    private Smoothed factorStates() {
        Structure structure = estimates().structure();
        int width = structure.factors();
        int regressors = width * structure.lags();
        int periods = system.layout().periods();
        double[][] means = new double[periods][structure.factorStates()];
        Dense[] covariances = new Dense[periods];
        Dense[] lagCovariances = new Dense[periods - 1];
        for (int t = 0; t < periods; t++) {
            int[] now = unknowns.factors(t);
            Arrays.setAll(means[t], j -> gaussian.mean()[now[j]]);
            int size = t == 0 ? structure.factorStates() : Math.max(regressors, structure.equationStates());
            covariances[t] = gaussian.covariances(now, size, now, size);
            if (t > 0) {
                lagCovariances[t - 1] = gaussian.covariances(now, width, unknowns.factors(t - 1), regressors);
            }
        }
        return new Smoothed(means, covariances, lagCovariances, logLikelihood);
    }

    @Override
    public double mean(int row, int i) {
        int t = row + system.layout().padding();
        if (system.layout().frame(t).observes(i)) {
            return system.moments().mean(t, i) + system.layout().values(t)[i];
        }
        double[] weights = estimates().structure().weights(i);
        double sum = system.moments().mean(t, i);
        for (int lag = 0; lag < weights.length; lag++) {
            sum += weights[lag] * expectedValue(t - lag, i);
        }
        return sum;
    }

    @Override
    public double variance(int row, int i) {
        int t = row + system.layout().padding();
        if (system.layout().frame(t).observes(i)) {
            return 0;
        }
        double[] weights = estimates().structure().weights(i);
        SparseRow sum = SparseRow.ZERO;
        for (int lag = 0; lag < weights.length; lag++) {
            sum = sum.plus(weights[lag], unknowns.unknown(t - lag, i), 0);
        }
        return gaussian.variance(sum);
    }

    @Override
    public double expectedValue(int t, int i) {
        return unknowns.known(t, i) + unknowns.unknown(t, i).dot(gaussian.mean());
    }

    @Override
    public void addCovariances(int t, int i, double weight, double[] own, double[] withFactors) {
        SparseRow now = unknowns.unknown(t, i);
        SparseRow before = unknowns.unknown(t - 1, i);
        own[0] += weight * gaussian.covariance(now, now);
        own[1] += weight * gaussian.covariance(now, before);
        own[2] += weight * gaussian.covariance(before, before);
        int[] factors = unknowns.factors(t);
        int size = withFactors.length / 2;
        for (int j = 0; j < size; j++) {
            withFactors[j] += weight * gaussian.covariance(factors[j], now);
            withFactors[size + j] += weight * gaussian.covariance(factors[j], before);
        }
    }

    @Override
    public double shockSquare(int t, int i) {
        JointDensity.Shock shock = JointDensity.shock(system, unknowns, t, i);
        double mean = shock.known() + shock.unknown().dot(gaussian.mean());
        return mean * mean + Math.max(0, gaussian.covariance(shock.unknown(), shock.unknown()));
    }
}
