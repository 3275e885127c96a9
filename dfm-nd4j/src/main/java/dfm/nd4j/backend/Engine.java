package dfm.nd4j.backend;

import dfm.numerics.Dense;
import org.bytedeco.openblas.global.openblas;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Starts ND4J on first use, and copies matrices to and from its memory. */
public final class Engine {
    static {
        // ND4J gives BLAS all processors as it starts, and results would then depend on their number.
        Nd4j.getBlasWrapper().lapack();
        Nd4j.factory().blas().setMaxThreads(1);
        openblas.blas_set_num_threads(1);
    }

    private Engine() {}

    public static INDArray array(Dense a) {
        return Nd4j.create(
                a.data(), new long[] {a.rows(), a.columns()}, new long[] {a.columns(), 1}, 'c', DataType.DOUBLE);
    }

    /** Returns a matrix in LAPACK's order, which ND4J then need not copy again. */
    static INDArray columnMajor(Dense a) {
        return Nd4j.create(
                a.transpose().data(),
                new long[] {a.rows(), a.columns()},
                new long[] {1, a.rows()},
                'f',
                DataType.DOUBLE);
    }

    static INDArray zeros(long... shape) {
        return Nd4j.create(DataType.DOUBLE, shape, 'f');
    }

    /** Reads a column-major array that owns its whole buffer. */
    static Dense dense(INDArray columnMajor) {
        return Dense.wrap((int) columnMajor.size(1), (int) columnMajor.size(0), values(columnMajor))
                .transpose();
    }

    /** Reads any matrix, whatever its type and order. */
    public static double[][] rows(INDArray matrix) {
        return matrix.toDoubleMatrix();
    }

    static double[] values(INDArray array) {
        double[] values = new double[Math.toIntExact(array.length())];
        array.data().asNioDouble().get(0, values);
        return values;
    }
}
