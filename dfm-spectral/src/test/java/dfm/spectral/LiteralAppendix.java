package dfm.spectral;

import dfm.api.Matrix;
import dfm.core.data.Signs;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.HermitianEigen;
import dfm.numerics.Svd;
import java.util.ArrayList;
import java.util.List;

/** Appendices A.1 to A.4 as they are written: every n x n block is formed, and goes through the public transform. */
record LiteralAppendix(List<Dense> bases, Dense scores, Dense moments, Dense eigenvalues) {
    /** Returns the matrix that takes a stack to its DFT (Eq. A.1.10). */
    static Complex dft(int n, int lags) {
        int size = n * (lags + 1);
        Matrix.Cells angle = (a, b) -> -2 * Math.PI * Math.floorDiv(a, n) * Math.floorDiv(b, n) / (lags + 1);
        return new Complex(
                Dense.of(size, size, (a, b) -> a % n == b % n ? Math.cos(angle.at(a, b)) : 0),
                Dense.of(size, size, (a, b) -> a % n == b % n ? Math.sin(angle.at(a, b)) : 0));
    }

    static LiteralAppendix of(Dense z, int lags, int m, double[] weights) {
        int n = z.columns();
        Dense stacks = z.lagged(lags + 1);
        ComplexMatrix densities = ConjugateDft.transform(
                stacks.scaledRows(weights).transposeTimes(stacks).toMatrix(), lags);

        Complex projection = Complex.of(new Dense(stacks.columns(), stacks.columns()));
        Dense eigenvalues = new Dense(lags + 1, m);
        for (int q = 0; q <= lags; q++) {
            ComplexMatrix block = densities.block(q, q, n);
            HermitianEigen eigen = HermitianEigen.leading(Dense.of(block.real()), Dense.of(block.imaginary()), m);
            Complex h = new Complex(eigen.real(), eigen.imaginary());
            projection.real().put(q * n, q * n, h.times(h.adjoint()).real());
            projection.imaginary().put(q * n, q * n, h.times(h.adjoint()).imaginary());
            eigenvalues.put(q, 0, Dense.ofRows(eigen.values()));
        }
        Complex reduced = projection
                .times(new Complex(Dense.of(densities.real()), Dense.of(densities.imaginary())))
                .times(projection);
        Dense common = Dense.of(ConjugateDft.inverse(
                        new ComplexMatrix(
                                reduced.real().toMatrix(), reduced.imaginary().toMatrix()),
                        lags)
                .real());

        List<Dense> bases = new ArrayList<>();
        Dense all = new Dense(stacks.columns(), m * (lags + 1));
        for (int j = 0; j <= lags; j++) {
            Dense h = Eigen.leading(common.block(j * n, j * n, n, n).symmetrized(), m)
                    .vectors();
            bases.add(
                    j == 0
                            ? h.scaledColumns(Signs.bySkew(h))
                            : h.times(Svd.of(h.transposeTimes(bases.get(0))).polarFactor()));
            all.put(j * n, j * m, bases.get(j));
        }
        Dense toCommon = dft(n, lags)
                .adjoint()
                .times(projection)
                .times(dft(n, lags))
                .real()
                .scaled(1.0 / (lags + 1));
        return new LiteralAppendix(
                bases,
                stacks.timesTranspose(toCommon).times(all),
                all.transpose().sandwich(common),
                eigenvalues);
    }
}
