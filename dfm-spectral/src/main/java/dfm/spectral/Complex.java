package dfm.spectral;

import dfm.numerics.Dense;
import java.util.List;
import java.util.function.UnaryOperator;

/** A complex matrix for computing. */
record Complex(Dense real, Dense imaginary) {
    static Complex of(Dense real) {
        return new Complex(real, new Dense(real.rows(), real.columns()));
    }

    Complex adjoint() {
        return new Complex(real.transpose(), imaginary.transpose().scaled(-1));
    }

    Complex times(Complex other) {
        int width = other.real.columns();
        Dense both = Dense.beside(List.of(other.real, other.imaginary));
        Dense a = real.times(both);
        Dense b = imaginary.times(both);
        return new Complex(
                Dense.of(a.rows(), width, (i, k) -> a.get(i, k) - b.get(i, width + k)),
                Dense.of(a.rows(), width, (i, k) -> a.get(i, width + k) + b.get(i, k)));
    }

    /** Returns A^H A. */
    Complex gram() {
        int n = real.columns();
        Dense all = Dense.beside(List.of(real, imaginary)).gram();
        return new Complex(
                Dense.of(n, n, (a, b) -> all.get(a, b) + all.get(n + a, n + b)),
                Dense.of(n, n, (a, b) -> all.get(a, n + b) - all.get(n + a, b)));
    }

    Complex map(UnaryOperator<Dense> realLinear) {
        return new Complex(realLinear.apply(real), realLinear.apply(imaginary));
    }

    /**
     * Returns the DFT of every stack of rows at one frequency: row t is the sum over j of row t + lags - j times
     * exp(-i angle j) (Eq. A.1.10). Each row follows from the one before, so the lags cost nothing.
     */
    Complex slidingDft(int lags, double angle) {
        int width = real.columns();
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double lastCos = Math.cos(angle * (lags + 1));
        double lastSin = Math.sin(angle * (lags + 1));
        double[] x = real.data();
        double[] y = imaginary.data();
        double[] re = new double[width];
        double[] im = new double[width];
        Complex result = of(new Dense(real.rows() - lags, width));
        for (int t = 0; t < real.rows(); t++) {
            int entering = t * width;
            int leaving = Math.max(0, t - lags - 1) * width;
            double c = t > lags ? lastCos : 0;
            double s = t > lags ? lastSin : 0;
            for (int k = 0; k < width; k++) {
                double turned = cos * re[k] + sin * im[k];
                im[k] = cos * im[k] - sin * re[k] + y[entering + k] - (c * y[leaving + k] - s * x[leaving + k]);
                re[k] = turned + x[entering + k] - (c * x[leaving + k] + s * y[leaving + k]);
            }
            if (t >= lags) {
                System.arraycopy(re, 0, result.real.data(), (t - lags) * width, width);
                System.arraycopy(im, 0, result.imaginary.data(), (t - lags) * width, width);
            }
        }
        return result;
    }

    /** Applies the adjoint of {@link #slidingDft}, which is the same sum backwards in time over zero-padded rows. */
    Complex slidingDftAdjoint(int lags, double angle) {
        UnaryOperator<Dense> reverse = a -> Dense.of(a.rows(), a.columns(), (t, k) -> a.get(a.rows() - 1 - t, k));
        return map(a -> reverse.apply(padded(a, lags))).slidingDft(lags, -angle).map(reverse);
    }

    /** Adds rows of zeros above and below. */
    static Dense padded(Dense rows, int count) {
        Dense padded = new Dense(rows.rows() + 2 * count, rows.columns());
        padded.put(count, 0, rows);
        return padded;
    }
}
