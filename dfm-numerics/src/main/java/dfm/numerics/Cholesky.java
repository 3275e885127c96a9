package dfm.numerics;

import java.util.Optional;

/**
 * The factorization A = L L' of a positive definite matrix.
 *
 * @param lower L
 */
public record Cholesky(Dense lower) {
    private static final int LARGEST_PLAIN = 64;

    /** Factors a symmetric matrix by its lower half, unless one of its variables is a combination of the others up to rounding error. */
    public static Optional<Cholesky> of(Dense symmetric) {
        Optional<Dense> factor = symmetric.rows() <= LARGEST_PLAIN
                ? plainFactor(symmetric)
                : Backends.current().cholesky(symmetric);
        return factor.filter(lower -> hasClearPivots(lower, symmetric)).map(Cholesky::new);
    }

    private static boolean hasClearPivots(Dense lower, Dense symmetric) {
        for (int i = 0; i < lower.rows(); i++) {
            if (!(lower.get(i, i) * lower.get(i, i) > Eigen.NEGLIGIBLE * symmetric.get(i, i))) {
                return false;
            }
        }
        return true;
    }

    static Optional<Dense> plainFactor(Dense symmetric) {
        int n = symmetric.rows();
        double[] a = symmetric.data();
        double[] l = new double[n * n];
        // Column by column, since the sums within a column do not wait for each other.
        for (int j = 0; j < n; j++) {
            double left = a[j * n + j] - Vectors.dot(l, j * n, l, j * n, j);
            if (!(left > 0)) {
                return Optional.empty();
            }
            double pivot = Math.sqrt(left);
            l[j * n + j] = pivot;
            for (int i = j + 1; i < n; i++) {
                l[i * n + j] = (a[i * n + j] - Vectors.dot(l, i * n, l, j * n, j)) / pivot;
            }
        }
        return Optional.of(Dense.wrap(n, n, l));
    }

    /** Returns A^-1 b. */
    public double[] solve(double[] b) {
        double[] x = b.clone();
        solveInPlace(x, 0);
        return x;
    }

    /** Returns A^-1 B. */
    public Dense solve(Dense b) {
        Dense x = b.transpose();
        for (int k = 0; k < x.rows(); k++) {
            solveInPlace(x.data(), k * x.columns());
        }
        return x.transpose();
    }

    private void solveInPlace(double[] x, int from) {
        int n = lower.rows();
        double[] l = lower.data();
        for (int i = 0; i < n; i++) {
            x[from + i] = (x[from + i] - Vectors.dot(l, i * n, x, from, i)) / l[i * n + i];
        }
        for (int i = n - 1; i >= 0; i--) {
            double solved = x[from + i] / l[i * n + i];
            x[from + i] = solved;
            for (int j = 0; j < i; j++) {
                x[from + j] -= l[i * n + j] * solved;
            }
        }
    }

    public Dense inverse() {
        return solve(Dense.identity(lower.rows())).symmetrized();
    }

    public double logDeterminant() {
        double sum = 0;
        for (int k = 0; k < lower.rows(); k++) {
            sum += Math.log(lower.get(k, k));
        }
        return 2 * sum;
    }
}
