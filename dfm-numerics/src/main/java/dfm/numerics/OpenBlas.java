package dfm.numerics;

import java.util.Optional;
import org.bytedeco.openblas.global.openblas;

/**
 * BLAS and LAPACK through JavaCPP. LAPACK is called in column-major order, in which a row-major array is the transpose,
 * so that it makes no transposed copies of its own.
 */
final class OpenBlas implements Backend {
    static final String NAME = "openblas";

    private static final int COLUMN_MAJOR = openblas.LAPACK_COL_MAJOR;
    private static final byte VECTORS = 'V';
    private static final byte NONE = 'N';
    private static final byte BY_INDEX = 'I';
    private static final byte ALL = 'A';
    private static final byte THIN = 'S';
    private static final byte LOWER = 'L';
    private static final byte UPPER = 'U';

    OpenBlas() {
        ForeignOpenBlas.overrule();
        openblas.blas_set_num_threads(1);
        openblas.LAPACKE_set_nancheck(0);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB) {
        return TiledProducts.multiply(a, transposeA, b, transposeB);
    }

    @Override
    public Dense gram(Dense a, boolean ofRows) {
        return TiledProducts.gram(a, ofRows);
    }

    @Override
    public Eigen leading(Dense symmetric, int count) {
        int n = symmetric.rows();
        double[] values = new double[n];
        double[] vectors = new double[n * count];
        int[] found = new int[1];
        int info = Lanes.call(lane -> openblas.LAPACKE_dsyevr(
                COLUMN_MAJOR,
                VECTORS,
                count == n ? ALL : BY_INDEX,
                LOWER,
                n,
                symmetric.data().clone(),
                n,
                0,
                0,
                n - count + 1,
                n,
                0,
                found,
                values,
                vectors,
                n,
                new int[2 * n]));
        if (info != 0 || found[0] != count) {
            return new CommonsMath().leading(symmetric, count);
        }
        return new Eigen(
                Vectors.of(count, k -> values[count - 1 - k]),
                Dense.of(n, count, (i, k) -> vectors[(count - 1 - k) * n + i]));
    }

    @Override
    public HermitianEigen leading(Dense real, Dense imaginary, int count) {
        int n = real.rows();
        double[] packed = new double[2 * n * n];
        for (int k = 0; k < n * n; k++) {
            packed[2 * k] = real.data()[k];
            packed[2 * k + 1] = -imaginary.data()[k];
        }
        double[] values = new double[n];
        double[] vectors = new double[2 * n * count];
        int[] found = new int[1];
        int info = Lanes.call(lane -> openblas.LAPACKE_zheevr(
                COLUMN_MAJOR,
                VECTORS,
                count == n ? ALL : BY_INDEX,
                LOWER,
                n,
                packed,
                n,
                0,
                0,
                n - count + 1,
                n,
                0,
                found,
                values,
                vectors,
                n,
                new int[2 * n]));
        if (info != 0 || found[0] != count) {
            return HermitianEigen.throughRealForm(this, real, imaginary, count);
        }
        return new HermitianEigen(
                Vectors.of(count, k -> values[count - 1 - k]),
                Dense.of(n, count, (i, k) -> vectors[2 * ((count - 1 - k) * n + i)]),
                Dense.of(n, count, (i, k) -> vectors[2 * ((count - 1 - k) * n + i) + 1]));
    }

    /** LAPACK sees A' = V S U', so its left vectors are our right ones. */
    @Override
    public Svd svd(Dense a) {
        int rank = Math.min(a.rows(), a.columns());
        double[] values = new double[rank];
        Dense right = new Dense(rank, a.columns());
        Dense left = new Dense(a.rows(), rank);
        int info = Lanes.call(lane -> openblas.LAPACKE_dgesdd(
                COLUMN_MAJOR,
                THIN,
                a.columns(),
                a.rows(),
                a.data().clone(),
                a.columns(),
                values,
                right.data(),
                a.columns(),
                left.data(),
                rank));
        return info == 0 ? new Svd(left, values, right.transpose()) : new CommonsMath().svd(a);
    }

    @Override
    public Optional<Dense> cholesky(Dense symmetric) {
        int n = symmetric.rows();
        Dense factor = symmetric.copy();
        return Lanes.call(lane -> openblas.LAPACKE_dpotrf(COLUMN_MAJOR, UPPER, n, factor.data(), n)) == 0
                ? Optional.of(Dense.of(n, n, (i, j) -> j <= i ? factor.get(i, j) : 0))
                : Optional.empty();
    }

    @Override
    public Dense eigenvalues(Dense square) {
        int n = square.rows();
        double[] real = new double[n];
        double[] imaginary = new double[n];
        int info = Lanes.call(lane -> openblas.LAPACKE_dgeev(
                COLUMN_MAJOR,
                NONE,
                NONE,
                n,
                square.data().clone(),
                n,
                real,
                imaginary,
                new double[1],
                1,
                new double[1],
                1));
        return info == 0 ? Dense.ofRows(real, imaginary).transpose() : new CommonsMath().eigenvalues(square);
    }
}
