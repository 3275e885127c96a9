package dfm.numerics;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** The back end in pure Java, for platforms where OpenBLAS does not load. */
final class CommonsMath implements Backend {
    static final String NAME = "commons-math";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB) {
        BlockRealMatrix left = new BlockRealMatrix((transposeA ? a.transpose() : a).toArray());
        return dense(left.multiply(new BlockRealMatrix((transposeB ? b.transpose() : b).toArray())));
    }

    /** Its QL iteration can stall on eigenvalues near zero, so the spectrum is moved into [1, 3] first. */
    @Override
    public Eigen leading(Dense symmetric, int count) {
        double unit = unit(symmetric);
        Dense scaled = symmetric.scaled(1 / unit);
        double norm = Math.max(scaled.norm(), Double.MIN_NORMAL);
        Dense shifted = scaled.symmetrized().scaled(1 / norm).plusScaled(2, Dense.identity(symmetric.rows()));
        EigenDecomposition eigen = new EigenDecomposition(real(shifted));
        return new Eigen(
                Vectors.of(count, k -> (eigen.getRealEigenvalue(k) - 2) * norm * unit),
                dense(eigen.getV()).columnRange(0, count));
    }

    @Override
    public Svd svd(Dense a) {
        double unit = unit(a);
        SingularValueDecomposition svd = new SingularValueDecomposition(real(a.scaled(1 / unit)));
        return new Svd(dense(svd.getU()), Vectors.scaled(svd.getSingularValues(), unit), dense(svd.getV()));
    }

    @Override
    public Optional<Dense> cholesky(Dense symmetric) {
        return Cholesky.plainFactor(symmetric);
    }

    @Override
    public Dense eigenvalues(Dense square) {
        double unit = unit(square);
        Dense scaled = square.scaled(1 / unit);
        if (scaled.norm() == 0) {
            return new Dense(square.rows(), 2);
        }
        EigenDecomposition eigen = new EigenDecomposition(real(scaled));
        return Dense.ofRows(eigen.getRealEigenvalues(), eigen.getImagEigenvalues())
                .transpose()
                .scaled(unit);
    }

    /** The library's thresholds are absolute, so it gets each matrix in units of its largest element. A power of 2 rounds nothing. */
    private static double unit(Dense a) {
        double largest = Arrays.stream(a.data()).map(Math::abs).max().orElse(0);
        return largest < Double.MIN_NORMAL ? 1 : Math.scalb(1.0, Math.getExponent(largest));
    }

    private static RealMatrix real(Dense a) {
        return new Array2DRowRealMatrix(a.toArray(), false);
    }

    private static Dense dense(RealMatrix a) {
        return Dense.ofRows(a.getData());
    }
}
