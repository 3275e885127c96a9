package dfm.nd4j.backend;

import dfm.numerics.Backend;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.Optional;
import java.util.ServiceLoader;
import org.nd4j.linalg.api.blas.BlasException;
import org.nd4j.linalg.api.blas.impl.BaseLapack;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** The back end {@code nd4j}. It is public for {@link ServiceLoader} alone, and starts ND4J only when it is used. */
public final class Nd4jBackend implements Backend {
    /** Creates the service. */
    public Nd4jBackend() {}

    @Override
    public String name() {
        return "nd4j";
    }

    @Override
    public Dense multiply(Dense a, boolean transposeA, Dense b, boolean transposeB) {
        try (INDArray left = Engine.columnMajor(a);
                INDArray right = Engine.columnMajor(b);
                INDArray product =
                        Engine.zeros(transposeA ? a.columns() : a.rows(), transposeB ? b.rows() : b.columns())) {
            Nd4j.gemm(left, right, product, transposeA, transposeB, 1, 0);
            return Engine.dense(product);
        }
    }

    /** ND4J has no partial solver, so all pairs are computed. They come in ascending order. */
    @Override
    public Eigen leading(Dense symmetric, int count) {
        int n = symmetric.rows();
        try (INDArray matrix = Engine.columnMajor(symmetric);
                INDArray spectrum = Engine.zeros(n)) {
            // Unlike its other routines, this one returns LAPACK's status and does not throw.
            if (Nd4j.getBlasWrapper().lapack().syev('V', 'L', matrix, spectrum) != 0) {
                throw new ArithmeticException("ND4J's eigensolver does not converge. Try another back end.");
            }
            double[] values = Engine.values(spectrum);
            double[] vectors = Engine.values(matrix);
            return new Eigen(
                    Vectors.of(count, k -> values[n - 1 - k]),
                    Dense.of(n, count, (i, k) -> vectors[(n - 1 - k) * n + i]));
        }
    }

    /** ND4J's {@code gesvd} gives the full decomposition, so the thin one is asked of the routine beneath it. */
    @Override
    public Svd svd(Dense a) {
        if (a.rows() < a.columns()) {
            Svd transposed = svd(a.transpose());
            return new Svd(transposed.right(), transposed.values(), transposed.left());
        }
        int n = a.columns();
        try (INDArray matrix = Engine.columnMajor(a);
                INDArray values = Engine.zeros(n);
                INDArray left = Engine.zeros(a.rows(), n);
                INDArray right = Engine.zeros(n, n)) {
            ((BaseLapack) Nd4j.getBlasWrapper().lapack())
                    .dgesvd((byte) 'S', (byte) 'S', a.rows(), n, matrix, values, left, right, null);
            return new Svd(
                    Engine.dense(left),
                    Engine.values(values),
                    Engine.dense(right).transpose());
        }
    }

    @Override
    public Optional<Dense> cholesky(Dense symmetric) {
        try (INDArray matrix = Engine.columnMajor(symmetric)) {
            Nd4j.getBlasWrapper().lapack().potrf(matrix, true);
            return Optional.of(Engine.dense(matrix));
        } catch (BlasException e) {
            return Optional.empty();
        }
    }
}
