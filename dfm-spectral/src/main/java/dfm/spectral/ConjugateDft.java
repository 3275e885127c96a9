package dfm.spectral;

import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.numerics.Dense;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The conjugate two-dimensional discrete Fourier transform (i4cast 2025, Appendix A.1).
 *
 * <p>For n series and p lags, both sides are square matrices of (p + 1) x (p + 1) blocks of size n. In the time domain,
 * block (j, k) is the covariance of y_t-j and y_t-k. In the frequency domain, block (q, r) is the covariance of the
 * components at frequencies q and r (Eq. A.1.12), so the blocks on the diagonal are Hermitian.
 */
public final class ConjugateDft {
    private ConjugateDft() {}

    /**
     * Returns the spectral density matrices S_qr, the sum of C_jk exp(-2 pi i (qj - rk) / (p + 1)) (Eq. A.1.6).
     *
     * @throws InputException unless the matrix is square, and its size a multiple of {@code lags + 1}
     */
    public static ComplexMatrix transform(Matrix covariances, int lags) {
        return apply(
                new ComplexMatrix(covariances, Matrix.of(covariances.rows(), covariances.columns(), (a, b) -> 0)),
                lags,
                false);
    }

    /** Returns the covariances C_jk (Eq. A.1.7). They are real if the densities have the symmetry of a real series. */
    public static ComplexMatrix inverse(ComplexMatrix densities, int lags) {
        return apply(densities, lags, true);
    }

    /** One index takes the ordinary transform, and the other its conjugate. Only the inverse is divided by (p + 1)^2. */
    private static ComplexMatrix apply(ComplexMatrix blocks, int lags, boolean inverse) {
        int size = blocks.real().rows();
        if (lags < 0 || size == 0 || size != blocks.real().columns() || size % (lags + 1L) != 0) {
            throw new InputException(
                    "With " + lags + " lags the matrix must be square, with a multiple of " + (lags + 1L)
                            + " rows. It is " + size + " x " + blocks.real().columns() + ".");
        }
        Dense real = Dense.of(blocks.real());
        Dense imaginary = Dense.of(blocks.imaginary());
        DoubleFFT_1D fft = new DoubleFFT_1D(lags + 1);
        double scale = inverse ? 1.0 / (lags + 1) : 1;
        for (boolean positiveExponent : new boolean[] {inverse, !inverse}) {
            transformBlockRows(fft, real, imaginary, lags + 1, positiveExponent);
            real = real.transpose().scaled(scale);
            imaginary = imaginary.transpose().scaled(scale);
        }
        return new ComplexMatrix(real.toMatrix(), imaginary.toMatrix());
    }

    private static void transformBlockRows(
            DoubleFFT_1D fft, Dense real, Dense imaginary, int count, boolean positiveExponent) {
        int stride = real.data().length / count;
        double[] line = new double[2 * count];
        for (int cell = 0; cell < stride; cell++) {
            for (int j = 0; j < count; j++) {
                line[2 * j] = real.data()[j * stride + cell];
                line[2 * j + 1] = imaginary.data()[j * stride + cell];
            }
            if (positiveExponent) {
                fft.complexInverse(line, false);
            } else {
                fft.complexForward(line);
            }
            for (int j = 0; j < count; j++) {
                real.data()[j * stride + cell] = line[2 * j];
                imaginary.data()[j * stride + cell] = line[2 * j + 1];
            }
        }
    }
}
