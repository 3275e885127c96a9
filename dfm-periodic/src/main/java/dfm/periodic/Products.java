package dfm.periodic;

import dfm.numerics.Dense;
import dfm.numerics.Regression;
import java.util.List;

/**
 * The sums of products that a regression of y on x needs.
 *
 * @param gram X'X
 * @param cross X'Y
 * @param squares Y'Y
 * @param rows the number of rows summed
 */
record Products(Dense gram, Dense cross, Dense squares, double rows) {
    static Products of(Dense x, Dense y) {
        return x.rows() == 0
                ? none(x.columns(), y.columns())
                : new Products(x.gram(), x.transposeTimes(y), y.gram(), x.rows());
    }

    static Products none(int regressors, int targets) {
        return new Products(
                new Dense(regressors, regressors), new Dense(regressors, targets), new Dense(targets, targets), 0);
    }

    static Products sum(List<Products> parts) {
        return parts.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow();
    }

    /** Adds other rows, each with a weight. */
    Products plus(double weight, Products other) {
        return new Products(
                gram.plusScaled(weight, other.gram),
                cross.plusScaled(weight, other.cross),
                squares.plusScaled(weight, other.squares),
                rows + weight * other.rows);
    }

    /** Returns the least-squares slopes, regressors by targets. */
    Dense leastSquares() {
        return Regression.solve(gram, cross);
    }

    /** Returns the residuals' sums of products. */
    Dense residuals(Dense slopes) {
        Dense explained = slopes.transposeTimes(cross);
        return squares.plusScaled(-2, explained)
                .plus(slopes.transposeTimes(gram.times(slopes)))
                .symmetrized();
    }

    /** Tells whether least squares would leave too few degrees of freedom. */
    boolean isThin() {
        return rows < 1.5 * gram.rows() + 3;
    }
}
