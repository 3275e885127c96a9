package dfm.cva;

import dfm.api.Matrix;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.List;
import java.util.Random;

/** Random systems, and panels that they drive. */
final class Systems {
    private Systems() {}

    static Dense normal(Random random, int rows, int columns) {
        return Dense.of(rows, columns, (a, b) -> random.nextGaussian());
    }

    /** Draws Gaussian matrices, and scales the largest root to 0.8. */
    static Realization draw(Random random, int states, int outputs, int shocks) {
        Dense transition = normal(random, states, states);
        return new Realization(
                transition.scaled(0.8 / Eigen.spectralRadius(transition)),
                normal(random, states, shocks),
                normal(random, outputs, states));
    }

    /** Multiplies the transfer function by 1 - root z. */
    static Realization filtered(Realization system, double root) {
        int n = system.order();
        Dense transition = new Dense(2 * n, 2 * n);
        transition.put(0, 0, system.transition());
        transition.put(n, 0, Dense.identity(n));
        return new Realization(
                transition,
                Dense.stacked(List.of(system.input(), system.input().scaled(0))),
                Dense.beside(List.of(system.output(), system.output().scaled(-root))));
    }

    static Dense outputs(Realization system, Dense shocks) {
        Dense states = shocks.timesTranspose(system.input());
        for (int t = 1; t < states.rows(); t++) {
            states.put(
                    t,
                    0,
                    states.rowRange(t, t + 1).plus(states.rowRange(t - 1, t).timesTranspose(system.transition())));
        }
        return states.timesTranspose(system.output());
    }

    static double[] flat(List<Matrix> matrices) {
        return Dense.beside(matrices.stream().map(Dense::of).toList()).data();
    }
}
