package dfm.cva;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.List;

/**
 * The factors in innovations form: F_t = C x_t + v_t and x_t+1 = A x_t + K v_t, with the state read from a finite past.
 *
 * @param filter turns (F_t-1 ... F_t-p) into x_t
 * @param transition A
 * @param gain K, so that B = K D
 * @param output C
 * @param innovations the covariance of v_t, before it is cut to rank q
 */
record Predictor(Dense filter, Dense transition, Dense gain, Dense output, Dense innovations) {
    /** Takes the past itself as the state. */
    static Predictor of(VectorAutoregression process) {
        Dense identity = Dense.identity(process.coefficients().columns());
        return new Predictor(
                identity,
                process.companion(),
                identity.columnRange(0, process.dimension()),
                process.coefficients(),
                process.innovations());
    }

    int lags() {
        return filter.columns() / output.rows();
    }

    Predictor withRootsScaled(double factor) {
        return new Predictor(filter, transition.scaled(factor), gain, output, innovations);
    }

    /** Returns the factors' forecasts after some rows, one row for each step. */
    Dense forecast(Dense factors, int horizon) {
        double[] state = filter.times(factors.rowRange(factors.rows() - lags(), factors.rows())
                .lagged(lags())
                .row(0));
        double[][] path = new double[horizon][];
        for (int step = 0; step < horizon; step++) {
            path[step] = output.times(state);
            state = transition.times(state);
        }
        return Dense.ofRows(path);
    }

    /** Returns v_t for the rows that have a full past. */
    Dense residuals(Dense factors) {
        return factors.rowRange(lags(), factors.rows())
                .minus(factors.rowRange(0, factors.rows() - 1).lagged(lags()).timesTranspose(output.times(filter)));
    }

    /** Returns the system that is driven by v_t = {@code impact} u_t. Its state is (x_t, u_t). */
    Realization drivenBy(Dense impact) {
        int n = transition.rows();
        int size = n + impact.columns();
        Dense joint = new Dense(size, size);
        joint.put(0, 0, transition);
        joint.put(0, n, gain.times(impact));
        return new Realization(joint, Dense.identity(size).columnRange(n, size), Dense.beside(List.of(output, impact)));
    }
}
