package dfm.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Eigenpairs of a Hermitian matrix.
 *
 * @param values in descending order
 * @param real the real parts of the orthonormal eigenvectors, one column for each value
 * @param imaginary their imaginary parts
 */
public record HermitianEigen(double[] values, Dense real, Dense imaginary) {
    public static HermitianEigen leading(Dense real, Dense imaginary, int count) {
        Objects.checkIndex(count - 1, real.rows());
        return Backends.current().leading(Eigen.requireFinite(real), Eigen.requireFinite(imaginary), count);
    }

    /** Returns the number of eigenvalues that are positive beyond rounding error. */
    public int rank() {
        return Eigen.rank(values);
    }

    /**
     * Solves A + iB through the real matrix [A -B; B A], which has each eigenvalue twice: for (x, y) and for (-y, x),
     * which are the same complex vector up to a factor i. Gram-Schmidt drops the repeats.
     */
    static HermitianEigen throughRealForm(Backend backend, Dense real, Dense imaginary, int count) {
        int n = real.rows();
        Dense form = Dense.stacked(
                List.of(Dense.beside(List.of(real, imaginary.scaled(-1))), Dense.beside(List.of(imaginary, real))));
        Eigen doubled = backend.leading(form, 2 * count);
        List<double[]> basis = new ArrayList<>();
        double[] values = new double[count];
        for (int k = 0; k < 2 * count && basis.size() < 2 * count; k++) {
            double[] v = doubled.vectors().column(k);
            basis.forEach(earlier -> Vectors.addScaled(v, -Vectors.dot(earlier, v), earlier));
            double left = Vectors.dot(v, v);
            if (left > 0.25 / count) {
                double[] unit = Vectors.scaled(v, 1 / Math.sqrt(left));
                values[basis.size() / 2] = doubled.values()[k];
                basis.add(unit);
                basis.add(Vectors.of(2 * n, i -> i < n ? -unit[n + i] : unit[i - n]));
            }
        }
        return new HermitianEigen(
                values, Dense.of(n, count, (i, k) -> basis.get(2 * k)[i]), Dense.of(n, count, (i, k) -> basis.get(
                                2 * k)[n + i]));
    }
}
