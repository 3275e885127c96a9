package dfm.core.statespace;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A transition as a density of the joint vector of its {@link Turnover}.
 *
 * @param precision the shocks' quadratic form in the joint vector
 * @param logDeterminant that of the shocks' covariance
 */
record Handover(Turnover turnover, Dense precision, double logDeterminant) {
    /** Beyond this precision, for variances near 1, the information form would lose too many digits. */
    private static final double SHARPEST = 1e7;

    /** Returns the start of the sample, at which the whole state is a shock. */
    static Optional<Handover> first(Dense covariance) {
        SparseRow[] rows = new SparseRow[covariance.rows()];
        Arrays.fill(rows, SparseRow.ZERO);
        return of(new Transition(rows, 0, covariance));
    }

    /** Returns nothing if the elements that enter have a singular covariance, or nearly so. */
    static Optional<Handover> of(Transition transition) {
        int[] entering = transition.turnover().entering();
        Dense covariance = Dense.of(
                entering.length, entering.length, (a, b) -> transition.shocks().get(entering[a], entering[b]));
        return Cholesky.of(covariance).flatMap(root -> {
            Dense whitener = Kernels.invertLower(root.lower());
            double[] precisions = whitener.columnSquares();
            return IntStream.range(0, entering.length)
                            .allMatch(k -> precisions[k] * Math.max(1, covariance.get(k, k)) < SHARPEST)
                    ? Optional.of(new Handover(
                            transition.turnover(),
                            whitener.times(shocks(transition)).gram(),
                            root.logDeterminant()))
                    : Optional.empty();
        });
    }

    /** Returns each shock as a combination of the joint vector. */
    private static Dense shocks(Transition transition) {
        Turnover turnover = transition.turnover();
        int leaving = turnover.leaving().length;
        Dense shocks = new Dense(turnover.entering().length, leaving + transition.size());
        for (int k = 0; k < shocks.rows(); k++) {
            SparseRow row = transition.row(turnover.entering()[k]);
            shocks.set(k, leaving + turnover.entering()[k], 1);
            for (int e = 0; e < row.indices().length; e++) {
                shocks.add(k, turnover.positions()[row.indices()[e]], -row.weights()[e]);
            }
        }
        return shocks;
    }

    int[] positions() {
        return turnover.positions();
    }

    int leaving() {
        return turnover.leaving().length;
    }

    /** Returns the size of the later state. */
    int staying() {
        return precision.rows() - leaving();
    }
}
