package dfm.kalman;

import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.StateSpace;
import dfm.core.statespace.Transition;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.List;
import java.util.Optional;

/**
 * The vector autoregression of the factors.
 *
 * @param coefficients the matrices of lags 1 to p, side by side
 * @param innovations the covariance of the shocks
 * @param diffuse whether the filter starts diffuse instead of from the stationary distribution
 */
record FactorProcess(Dense coefficients, Dense innovations, boolean diffuse) {
    /** Joins the autoregressions of independent blocks. */
    static FactorProcess of(Structure structure, List<VectorAutoregression> blocks, boolean diffuse) {
        int factors = structure.factors();
        Dense coefficients = new Dense(factors, factors * structure.lags());
        Dense innovations = new Dense(factors, factors);
        int first = 0;
        for (VectorAutoregression block : blocks) {
            innovations.put(first, first, block.innovations());
            for (int lag = 1; lag <= structure.lags(); lag++) {
                coefficients.put(first, first + (lag - 1) * factors, block.coefficient(lag));
            }
            first += block.dimension();
        }
        return new FactorProcess(coefficients, innovations, diffuse);
    }

    /** Keeps the leading principal components of the shocks. */
    FactorProcess withShocks(int count) {
        return new FactorProcess(
                coefficients, Eigen.leading(innovations, count).root().rowGram(), diffuse);
    }

    Transition transition(int size) {
        return Transition.companion(coefficients, innovations, size);
    }

    /** Returns the covariance of the first state, or empty if the start is stationary and the factors are not. */
    Optional<Dense> initial(int size) {
        return diffuse
                ? Optional.of(StateSpace.diffuse(size))
                : transition(size).stationaryCovariance();
    }

    /** Returns the point a share of the way to other dynamics. */
    FactorProcess towards(FactorProcess other, double share) {
        VectorAutoregression between = process().towards(other.process(), share);
        return new FactorProcess(between.coefficients(), between.innovations(), diffuse);
    }

    VectorAutoregression process() {
        return new VectorAutoregression(coefficients, innovations);
    }

    FactorProcess withSigns(double[] signs) {
        int factors = signs.length;
        return new FactorProcess(
                Dense.of(
                        factors,
                        coefficients.columns(),
                        (a, b) -> signs[a] * signs[b % factors] * coefficients.get(a, b)),
                Dense.of(factors, factors, (a, b) -> signs[a] * signs[b] * innovations.get(a, b)),
                diffuse);
    }
}
