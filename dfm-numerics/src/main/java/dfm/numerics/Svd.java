package dfm.numerics;

import java.util.Arrays;

/**
 * The thin singular value decomposition A = U diag(values) V'.
 *
 * @param left U, with orthonormal columns
 * @param values in descending order
 * @param right V, with orthonormal columns
 */
public record Svd(Dense left, double[] values, Dense right) {
    public static Svd of(Dense a) {
        return a.data().length == 0
                ? new Svd(new Dense(a.rows(), 0), new double[0], new Dense(a.columns(), 0))
                : Backends.current().svd(Eigen.requireFinite(a));
    }

    /** Returns the number of singular values above a share of the largest. */
    public int rank(double tolerance) {
        return (int) Arrays.stream(values)
                .filter(value -> value > tolerance * values[0])
                .count();
    }

    /** Returns the Moore-Penrose inverse, taking singular values below a share of the largest as zero. */
    public Dense pseudoInverse(double tolerance) {
        int rank = rank(tolerance);
        return right.scaledColumns(Vectors.of(values.length, k -> k < rank ? 1 / values[k] : 0))
                .timesTranspose(left);
    }

    /** Returns U V', the nearest matrix with orthonormal columns. It solves the orthogonal Procrustes problem. */
    public Dense polarFactor() {
        return left.timesTranspose(right);
    }
}
