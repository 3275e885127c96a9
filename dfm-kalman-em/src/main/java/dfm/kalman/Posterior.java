package dfm.kalman;

import dfm.core.statespace.Kalman;
import dfm.core.statespace.Smoothed;
import dfm.core.statespace.SparseRow;
import dfm.core.statespace.StateSpace;
import dfm.numerics.Dense;
import java.util.function.Function;
import java.util.function.IntFunction;

/** What standardized rows imply for the factors and for the values that they lack. Rows count from the data's first. */
record Posterior(FactorSystem system, Smoothed states) {
    static Posterior of(
            Estimates estimates,
            double[][] rows,
            IntFunction<StateLayout.Reach> reach,
            Function<StateSpace, Smoothed> smoother) {
        return of(estimates, rows, LocalMoments.CONSTANT, reach, smoother);
    }

    static Posterior of(
            Estimates estimates,
            double[][] rows,
            LocalMoments moments,
            IntFunction<StateLayout.Reach> reach,
            Function<StateSpace, Smoothed> smoother) {
        Structure structure = estimates.structure();
        FactorSystem system = new FactorSystem(
                estimates, new StateLayout(structure, moments.centre(rows, structure.padding()), reach), moments);
        return new Posterior(system, smoother.apply(system.stateSpace()));
    }

    static Posterior of(Estimates estimates, StateLayout layout, LocalMoments moments) {
        FactorSystem system = new FactorSystem(estimates, layout, moments);
        return new Posterior(system, Kalman.smooth(system.stateSpace()));
    }

    Estimates estimates() {
        return system.estimates();
    }

    double logLikelihood() {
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

    /** Returns a value, or its expectation if it is missing. The row must lie within the series' span. */
    double mean(int row, int i) {
        int t = period(row);
        StateLayout.Frame frame = system.layout().frame(t);
        return system.moments().mean(t, i)
                + (frame.observes(i)
                        ? system.layout().values(t)[i]
                        : system.offset(t, i) + system.signal(frame, i).dot(state(row)));
    }

    /** Returns the variance that goes with {@link #mean}. */
    double variance(int row, int i) {
        StateLayout.Frame frame = system.layout().frame(period(row));
        if (frame.observes(i)) {
            return 0;
        }
        SparseRow signal = system.signal(frame, i);
        Estimates estimates = system.estimates();
        double white = estimates.structure().isAutoregressive() ? 0 : system.noiseVariance(period(row), i);
        return white + Math.max(0, signal.covariance(stateCovariance(row), signal));
    }

    private int period(int row) {
        return row + system.layout().padding();
    }
}
