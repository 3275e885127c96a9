package dfm.kalman;

import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.Maximization;
import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The M-step for the factors' autoregression.
 *
 * <p>The regression of Banbura and Modugno (2014) leaves out the density of the first state, which under a stationary
 * start depends on the dynamics too. So their step is halved until the whole expected log density does not fall. That
 * makes this a generalized EM, whose likelihood never falls and whose factors stay stationary.
 */
final class DynamicsStep {

    private final Structure structure;
    private final int steps;
    private final Dense first;
    private final Dense now;
    private final Dense cross;
    private final Dense past;

    private DynamicsStep(Structure structure, Smoothed states, LocalMoments moments) {
        this.structure = structure;
        int factors = structure.factors();
        int regressors = factors * structure.lags();
        steps = states.means().length - 1;
        Dense means = StateMoments.means(states, structure.factorStates());
        first = StateMoments.sum(states, means, 0, 1);
        double[] weights = Vectors.of(steps, t -> 1 / moments.factorScale(t + 1));
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        Dense later = means.block(1, 0, steps, factors).scaledRows(roots);
        Dense earlier = means.block(0, 0, steps, regressors).scaledRows(roots);
        now = StateMoments.addBlocks(later.gram(), states.covariances(), 1, weights);
        past = StateMoments.addBlocks(earlier.gram(), states.covariances(), 0, weights);
        cross = StateMoments.addBlocks(later.transposeTimes(earlier), states.lagCovariances(), 0, weights);
    }

    static FactorProcess improve(Estimates current, Smoothed states, LocalMoments moments) {
        DynamicsStep step = new DynamicsStep(current.structure(), states, moments);
        FactorProcess old = current.dynamics();
        FactorProcess regression = step.regress(old.diffuse());
        return Maximization.halving(old, share -> old.towards(regression, share), step::expectedLogDensity);
    }

    private FactorProcess regress(boolean diffuse) {
        List<VectorAutoregression> blocks = new ArrayList<>();
        for (int b = 0; b < structure.blockSizes().length; b++) {
            int[] own = structure.blockStates(b, 1);
            int[] lagged = structure.blockStates(b, structure.lags());
            Dense products = StateMoments.select(cross, own, lagged);
            Dense slopes = Regression.solve(StateMoments.select(past, lagged, lagged), products.transpose());
            Dense residuals = StateMoments.select(now, own, own).minus(products.times(slopes));
            blocks.add(new VectorAutoregression(
                    slopes.transpose(), residuals.symmetrized().scaled(1.0 / steps)));
        }
        return FactorProcess.of(structure, blocks, diffuse);
    }

    /** Returns twice the expected log density of the factors but for a constant; minus infinity if they explode. */
    private double expectedLogDensity(FactorProcess dynamics) {
        Dense slopes = dynamics.coefficients();
        Dense explained = slopes.timesTranspose(cross);
        Dense squares = now.minus(explained).minus(explained.transpose()).plus(slopes.sandwich(past));
        double transitions = Maximization.logDensity(dynamics.innovations(), squares, steps);
        if (dynamics.diffuse()) {
            return dynamics.process().hasRootAbove(1) ? Double.NEGATIVE_INFINITY : transitions;
        }
        return transitions
                + dynamics.initial(first.rows())
                        .map(start -> Maximization.logDensity(start, first, 1))
                        .orElse(Double.NEGATIVE_INFINITY);
    }
}
