package dfm.numerics;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Eigenpairs of a symmetric matrix.
 *
 * @param values in descending order
 * @param vectors one orthonormal column for each value
 */
public record Eigen(double[] values, Dense vectors) {
    /** An eigenvalue of a Gram matrix below this share of the largest is rounding error. */
    public static final double NEGLIGIBLE = 1e-12;

    public static Eigen of(Dense symmetric) {
        return leading(symmetric, symmetric.rows());
    }

    public static Eigen leading(Dense symmetric, int count) {
        Objects.checkIndex(count, symmetric.rows() + 1);
        return count == 0
                ? new Eigen(new double[0], new Dense(symmetric.rows(), 0))
                : Backends.current().leading(requireFinite(symmetric), count);
    }

    /**
     * Returns the leading eigenpairs of A' A, from the smaller of A's two Gram matrices. Beyond the rank of A, values
     * and vectors are zero.
     */
    public static Eigen ofGram(Dense a, int count) {
        boolean wide = a.rows() < a.columns();
        Eigen small = leading(wide ? a.rowGram() : a.gram(), Math.min(count, Math.min(a.rows(), a.columns())));
        int rank = small.rank();
        Dense kept = small.vectors.columnRange(0, rank);
        Dense vectors = new Dense(a.columns(), count);
        vectors.put(
                0,
                0,
                wide
                        ? a.transposeTimes(kept.scaledColumns(Vectors.of(rank, k -> 1 / Math.sqrt(small.values[k]))))
                        : kept);
        return new Eigen(Vectors.of(count, k -> k < rank ? small.values[k] : 0), vectors);
    }

    /** Returns the number of eigenvalues that are positive beyond rounding error. */
    public int rank() {
        return rank(values);
    }

    static int rank(double[] values) {
        return (int) Arrays.stream(values)
                .filter(value -> value > 0 && value > NEGLIGIBLE * values[0])
                .count();
    }

    /** Returns a power of a positive semidefinite matrix on its range: -1 gives the pseudo-inverse. */
    public Dense power(double exponent) {
        int rank = rank();
        return vectors.scaledColumns(Vectors.of(values.length, k -> k < rank ? Math.pow(values[k], exponent / 2) : 0))
                .rowGram();
    }

    /** Returns B with B B' equal to the positive part of the matrix, and as many columns as its rank. */
    public Dense root() {
        return vectors.columnRange(0, rank()).scaledColumns(Vectors.of(rank(), k -> Math.sqrt(values[k])));
    }

    /** Returns one row for each eigenvalue of any square matrix: its real and its imaginary part. */
    public static Dense generalValues(Dense square) {
        return square.rows() == 0 ? new Dense(0, 2) : Backends.current().eigenvalues(requireFinite(square));
    }

    /** Returns the largest modulus among the eigenvalues of any square matrix. */
    public static double spectralRadius(Dense square) {
        Dense roots = generalValues(square);
        return IntStream.range(0, roots.rows())
                .mapToDouble(k -> Math.hypot(roots.get(k, 0), roots.get(k, 1)))
                .max()
                .orElse(0);
    }

    /** LAPACK may not return from a matrix that holds NaN. */
    static Dense requireFinite(Dense a) {
        if (!Double.isFinite(Vectors.sum(a.data()))) {
            throw new ArithmeticException("A " + a + " matrix holds values that are not finite.");
        }
        return a;
    }
}
