package dfm.spectral;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Matrix;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ConjugateDftProperties {
    private static Dense stacks(long seed, int lags) {
        Random random = new Random(seed);
        return Dense.of(20 + lags, 3, (t, i) -> random.nextGaussian()).lagged(lags + 1);
    }

    @Property
    void theInverseReturnsTheCovariances(@ForAll long seed, @ForAll @IntRange(max = 14) int lags) {
        Matrix covariances = stacks(seed, lags).gram().toMatrix();
        ComplexMatrix back = ConjugateDft.inverse(ConjugateDft.transform(covariances, lags), lags);
        assertClose(back.real().toArray(), covariances.toArray(), 1e-12);
        assertThat(Dense.of(back.imaginary()).norm()).isLessThan(1e-10);
    }

    /** Eq. A.1.8. */
    @Property
    void blocksAreAdjointsOfEachOtherWithNonnegativeEigenvalues(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 9) int lags) {
        ComplexMatrix densities =
                ConjugateDft.transform(stacks(seed, lags).gram().toMatrix(), lags);
        assertClose(
                Dense.of(densities.real()).transpose().toArray(),
                densities.real().toArray(),
                1e-12);
        assertClose(
                Dense.of(densities.imaginary()).transpose().scaled(-1).toArray(),
                densities.imaginary().toArray(),
                1e-12);
        for (int q = 0; q <= lags; q++) {
            Dense re = Dense.of(densities.block(q, q, 3).real());
            Dense im = Dense.of(densities.block(q, q, 3).imaginary());
            Dense roots = Eigen.generalValues(
                    Dense.stacked(List.of(Dense.beside(List.of(re, im.scaled(-1))), Dense.beside(List.of(im, re)))));
            assertThat(Vectors.sorted(roots.column(0))[0]).isNotNegative();
            assertThat(roots.columnRange(1, 2).norm()).isLessThan(1e-9);
        }
    }

    /** Eq. A.1.12, with the DFT of Eq. A.1.10 as a matrix. */
    @Property
    void theDensitiesAreTheCovariancesOfTheStacksDft(@ForAll long seed, @ForAll @IntRange(max = 9) int lags) {
        Dense stacks = stacks(seed, lags);
        Complex components = LiteralAppendix.dft(3, lags).times(Complex.of(stacks.transpose()));
        Complex expected = components.times(components.adjoint());
        ComplexMatrix densities = ConjugateDft.transform(stacks.gram().toMatrix(), lags);
        assertClose(
                Dense.stacked(List.of(Dense.of(densities.real()), Dense.of(densities.imaginary())))
                        .data(),
                Dense.stacked(List.of(expected.real(), expected.imaginary())).data(),
                1e-12);
    }

    @Example
    void refusesAMatrixThatIsNotMadeOfBlocks() {
        assertThatThrownBy(() -> ConjugateDft.transform(Dense.identity(7).toMatrix(), 2))
                .hasMessageContaining("multiple of 3");
    }
}
