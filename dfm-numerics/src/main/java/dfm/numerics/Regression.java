package dfm.numerics;

/** Least squares and ridge through the normal equations. Coefficients are regressors by targets. */
public final class Regression {
    private Regression() {}

    /** Regresses the columns of y on those of x, without an intercept. Collinear regressors share their effect. */
    public static Dense leastSquares(Dense x, Dense y) {
        return solve(x.gram(), x.transposeTimes(y));
    }

    /** Solves the normal equations with regressor k penalized by {@code penalties[k]} times its own second moment. */
    public static Dense ridge(Dense gram, Dense cross, double[] penalties) {
        Dense penalized = gram.copy();
        for (int k = 0; k < penalties.length; k++) {
            penalized.add(k, k, penalties[k] * gram.get(k, k));
        }
        return solve(penalized, cross);
    }

    /** Returns the penalties {@code shrinkage} k^2 for blocks of {@code width} regressors at lags k = 1, 2 and so on. */
    public static double[] lagPenalties(int width, int lags, double shrinkage) {
        return Vectors.of(width * lags, column -> {
            int lag = column / width + 1;
            return shrinkage * lag * lag;
        });
    }

    /**
     * Solves G B = C for a positive semidefinite G. If G is singular, the solution has the least norm once the
     * regressors are scaled alike, so that it does not depend on their units.
     */
    public static Dense solve(Dense gram, Dense cross) {
        return Cholesky.of(gram).map(factor -> factor.solve(cross)).orElseGet(() -> {
            double[] scale = Vectors.of(gram.rows(), k -> gram.get(k, k) > 0 ? 1 / Math.sqrt(gram.get(k, k)) : 0);
            Dense inverse =
                    Eigen.of(gram.scaledRows(scale).scaledColumns(scale)).power(-1);
            return inverse.times(cross.scaledRows(scale)).scaledRows(scale);
        });
    }

    public static double[] solve(Dense gram, double[] cross) {
        return solve(gram, Dense.wrap(cross.length, 1, cross)).data();
    }
}
