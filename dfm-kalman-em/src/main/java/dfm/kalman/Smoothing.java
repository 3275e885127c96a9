package dfm.kalman;

import dfm.core.statespace.Kalman;
import dfm.core.statespace.Smoothed;
import java.util.function.IntFunction;

/**
 * The E-step: what standardized rows imply for the factors and for the values that they lack. Periods t are those of the
 * {@link StateLayout}, and rows count from the data's first.
 */
sealed interface Smoothing permits Posterior, BandedPosterior {
    /** Takes the banded form where the noise of slower series would make the Kalman smoother's state large. */
    static Smoothing of(Estimates estimates, StateLayout layout, LocalMoments moments) {
        FactorSystem system = new FactorSystem(estimates, layout, moments);
        Structure structure = estimates.structure();
        boolean large = structure.isAutoregressive()
                && structure.members().stream()
                        .anyMatch(member -> member.sampling().isSlower());
        Smoothing banded = large ? BandedPosterior.of(system).orElse(null) : null;
        return banded != null ? banded : new Posterior(system, Kalman.smooth(system.stateSpace()));
    }

    static Smoothing of(
            Estimates estimates, double[][] rows, LocalMoments moments, IntFunction<StateLayout.Reach> reach) {
        return of(estimates, StateLayout.centred(estimates.structure(), rows, moments, reach), moments);
    }

    FactorSystem system();

    default Estimates estimates() {
        return system().estimates();
    }

    double logLikelihood();

    /** Returns states that start with the factors. Their covariances cover at least what the M-step regresses on. */
    Smoothed states();

    /** Returns a value, or its expectation if it is missing. The row must lie within the series' span. */
    double mean(int row, int i);

    /** Returns the variance that goes with {@link #mean}. */
    double variance(int row, int i);

    /** With AR(1) noise, returns the expected x[t]: a series' value in one period of its span, before a flow sums it. */
    double expectedValue(int t, int i);

    /**
     * With AR(1) noise, adds a multiple of the covariances of x[t] and x[t-1]. Before the span, x counts as known.
     *
     * @param own the variance of x[t], its covariance with x[t-1], and the variance of that
     * @param withFactors those of x[t] with the state's {@link Structure#equationStates}, and then those of x[t-1]
     */
    void addCovariances(int t, int i, double weight, double[] own, double[] withFactors);

    /** Returns the expected square of a series' shock, in a period that is observed or, with AR(1) noise, within its span. */
    double shockSquare(int t, int i);
}
