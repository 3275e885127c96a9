package dfm.numerics;

import java.util.Optional;

/**
 * The heavy linear algebra, as a service. Arguments are finite, not empty, and left unchanged. Each call runs on one
 * thread, so that results do not depend on the thread count.
 */
public interface Backend {
    /** Returns the value of the system property {@code dfm.backend} that selects this back end. */
    String name();

    Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB);

    /** Returns A A' if {@code ofRows}, and otherwise A' A. */
    default Dense gram(Dense a, boolean ofRows) {
        return multiply(a, !ofRows, a, ofRows).symmetrized();
    }

    /** Returns the eigenpairs of a symmetric matrix with the {@code count} largest eigenvalues. */
    Eigen leading(Dense symmetric, int count);

    /** Returns the same of a Hermitian matrix. */
    default HermitianEigen leading(Dense real, Dense imaginary, int count) {
        return HermitianEigen.throughRealForm(this, real, imaginary, count);
    }

    /** Returns the thin singular value decomposition. */
    Svd svd(Dense a);

    /** Returns the lower Cholesky factor, or nothing if the matrix is not positive definite. */
    Optional<Dense> cholesky(Dense symmetric);

    /** Returns one row for each eigenvalue of a square matrix: its real and its imaginary part. */
    default Dense eigenvalues(Dense square) {
        return new CommonsMath().eigenvalues(square);
    }
}
