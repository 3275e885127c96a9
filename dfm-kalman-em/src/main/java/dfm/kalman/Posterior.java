package dfm.kalman;

import dfm.core.statespace.Smoothed;
import dfm.core.statespace.SparseRow;
import dfm.core.statespace.StateSpace;
import dfm.numerics.Dense;
import java.util.function.Function;

/** The E-step by the Kalman smoother, whose last state also starts the forecasts. */
record Posterior(FactorSystem system, Smoothed states) implements Smoothing {
    /** Smooths with spans that reach the last row or further. */
    static Posterior of(
            Estimates estimates,
            double[][] rows,
            LocalMoments moments,
            StateLayout.Reach reach,
            Function<StateSpace, Smoothed> smoother) {
        FactorSystem system = new FactorSystem(
                estimates, StateLayout.centred(estimates.structure(), rows, moments, i -> reach), moments);
        return new Posterior(system, smoother.apply(system.stateSpace()));
    }

    @Override
    public double logLikelihood() {
        return states.logLikelihood();
    }

    int rows() {
        return system.layout().periods() - system.layout().padding();
    }

    double[] state(int row) {
        return states.means()[period(row)];
    }

    Dense stateCovariance(int row) {
        return states.covariances()[period(row)];
    }

    double common(int row, int i) {
        return system.common(i).dot(state(row));
    }

    @Override
    public double mean(int row, int i) {
        int t = period(row);
        StateLayout.Frame frame = system.layout().frame(t);
        return system.moments().mean(t, i)
                + (frame.observes(i)
                        ? system.layout().values(t)[i]
                        : system.offset(t, i) + system.signal(frame, i).dot(state(row)));
    }

    @Override
    public double variance(int row, int i) {
        StateLayout.Frame frame = system.layout().frame(period(row));
        if (frame.observes(i)) {
            return 0;
        }
        SparseRow signal = system.signal(frame, i);
        Estimates estimates = system.estimates();
        double white = estimates.structure().isAutoregressive() ? 0 : system.noiseVariance(period(row), i);
        return white + Math.max(0, signal.covariance(stateCovariance(row), signal));
    }

    @Override
    public double expectedValue(int t, int i) {
        return system.offset(t, i) + unknownPart(t, i, 0).dot(states.means()[t]);
    }

    @Override
    public void addCovariances(int t, int i, double weight, double[] own, double[] withFactors) {
        Dense covariance = states.covariances()[t];
        SparseRow now = unknownPart(t, i, 0);
        SparseRow before = unknownPart(t, i, 1);
        own[0] += weight * now.covariance(covariance, now);
        own[1] += weight * now.covariance(covariance, before);
        own[2] += weight * before.covariance(covariance, before);
        int size = withFactors.length / 2;
        for (int j = 0; j < size; j++) {
            withFactors[j] += weight * now.dot(covariance.data(), j * covariance.columns());
            withFactors[size + j] += weight * before.dot(covariance.data(), j * covariance.columns());
        }
    }

    /** Returns the combination of the state by which x of {@code lag} periods ago differs from a known value. */
    private SparseRow unknownPart(int t, int i, int lag) {
        StateLayout.Frame frame = system.layout().frame(t);
        return frame.holds(i, lag)
                ? system.noise(frame, i, lag)
                        .plus(
                                1,
                                estimates().loadings(i),
                                lag * estimates().structure().factors())
                : SparseRow.ZERO;
    }

    @Override
    public double shockSquare(int t, int i) {
        boolean white = !estimates().structure().isAutoregressive();
        StateLayout.Frame frame = system.layout().frame(t);
        double rho = estimates().equations().get(i).persistence();
        // With white noise this is the negative of the shock, whose square is the same.
        SparseRow unknown =
                white ? system.common(i) : system.noise(frame, i, 0).plus(-rho, system.noise(frame, i, 1), 0);
        double known = white ? -system.layout().values(t)[i] : system.offset(t, i) - rho * system.offset(t - 1, i);
        double shock = known + unknown.dot(states.means()[t]);
        return shock * shock + Math.max(0, unknown.covariance(states.covariances()[t], unknown));
    }

    private int period(int row) {
        return row + system.layout().padding();
    }
}
