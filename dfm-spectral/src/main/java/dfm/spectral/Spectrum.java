package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.HermitianEigen;
import dfm.numerics.Vectors;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The principal components of the stacks' DFT at any frequency (Appendices A.1 to A.3), from the smaller Gram matrix.
 *
 * <p>With more series than periods, one Gram matrix of the raw rows serves every frequency, and a direction is held as a
 * combination of those rows. These are its <i>coordinates</i>; otherwise they are the direction itself.
 */
final class Spectrum {
    private final Dense rows;
    private final int lags;
    private final double[] rootWeights;
    private final @Nullable Dense rowGram;

    /** Takes the standardized rows, and the weight of each of their stacks in a moment. */
    Spectrum(Dense rows, int lags, double[] weights) {
        this.rows = rows;
        this.lags = lags;
        this.rootWeights = Vectors.of(weights.length, t -> Math.sqrt(weights[t]));
        this.rowGram = rows.columns() > weights.length ? rows.rowGram() : null;
    }

    /**
     * The components at one frequency, so that the DFT Z is close to {@code scores} times the directions. Those beyond
     * the rank of Z are zero.
     *
     * @param values the leading eigenvalues of the spectral density matrix
     * @param trace the sum of all its eigenvalues
     * @param scores periods by components: Z H
     * @param coordinates those of the rows of H^H
     */
    record Leading(double[] values, double trace, Complex scores, Complex coordinates) {}

    /** Solves one frequency. At 0 and pi, which {@code real} marks, everything is real. */
    Leading leading(double angle, boolean real, int count) {
        if (rowGram == null) {
            Complex dft = Complex.of(rows).slidingDft(lags, angle);
            Complex weighted = dft.map(part -> part.scaledRows(rootWeights));
            Complex density = real ? Complex.of(weighted.real().gram()) : weighted.gram();
            HermitianEigen eigen = solve(density, real, count);
            Complex vectors = scaled(eigen, value -> 1);
            return new Leading(eigen.values(), density.real().trace(), dft.times(vectors), vectors.adjoint());
        }
        Complex gram = Complex.of(rowGram).slidingDft(lags, angle).adjoint().slidingDft(lags, angle);
        Complex weighted = gram.map(part -> part.scaledRows(rootWeights).scaledColumns(rootWeights));
        HermitianEigen eigen = solve(weighted, real, count);
        Complex combinations = scaled(eigen, value -> 1 / Math.sqrt(value)).map(part -> part.scaledRows(rootWeights));
        return new Leading(
                eigen.values(),
                weighted.real().trace(),
                gram.times(combinations),
                combinations.slidingDftAdjoint(lags, angle).adjoint());
    }

    private static HermitianEigen solve(Complex hermitian, boolean real, int count) {
        if (!real) {
            return HermitianEigen.leading(hermitian.real(), hermitian.imaginary(), count);
        }
        Eigen eigen = Eigen.leading(hermitian.real(), count);
        return new HermitianEigen(
                eigen.values(), eigen.vectors(), new Dense(hermitian.real().rows(), count));
    }

    private static Complex scaled(HermitianEigen eigen, DoubleUnaryOperator byValue) {
        int rank = eigen.rank();
        double[] factors =
                Vectors.of(eigen.values().length, k -> k < rank ? byValue.applyAsDouble(eigen.values()[k]) : 0);
        return new Complex(eigen.real(), eigen.imaginary()).map(part -> part.scaledColumns(factors));
    }

    /** Returns the directions, one row each, that have the given coordinates. */
    Dense directions(Dense coordinates) {
        return rowGram == null ? coordinates : coordinates.times(rows);
    }

    /** Returns the inner products of those directions. */
    Dense innerProducts(Dense coordinates) {
        return rowGram == null ? coordinates.rowGram() : coordinates.sandwich(rowGram);
    }

    int series() {
        return rows.columns();
    }
}
