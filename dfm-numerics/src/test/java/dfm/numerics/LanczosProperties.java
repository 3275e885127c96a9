package dfm.numerics;

import static dfm.numerics.BackendContract.normal;
import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LanczosProperties {
    @Property(tries = 100)
    void equalsLapackOnGramMatricesOfAnyRank(@ForAll long seed) {
        Random random = new Random(seed);
        Dense a = normal(random, 1 + random.nextInt(120), 1 + random.nextInt(120));
        int count = 1 + random.nextInt(10);
        Eigen found = Lanczos.leading(new RowMatrix(a.gram())::transposeTimes, a.columns(), count);
        Eigen expected = Eigen.ofGram(a, count);
        assertClose(found.values(), expected.values(), 1e-12);
        assertClose(found.power(1).data(), expected.power(1).data(), 1e-9);
    }

    @Property
    void equalsLapackOnHermitianMatrices(@ForAll long seed, @ForAll @IntRange(min = 3, max = 70) int size) {
        Random random = new Random(seed);
        Dense x = normal(random, 50, size);
        Dense y = normal(random, 50, size);
        Dense real = x.gram().plus(y.gram());
        Dense imaginary = x.transposeTimes(y).minus(y.transposeTimes(x));
        Lanczos.Pairs found = Lanczos.leading(
                v -> {
                    double[][] product = {real.times(v[0]), real.times(v[1])};
                    Vectors.addScaled(product[0], -1, imaginary.times(v[1]));
                    Vectors.addScaled(product[1], 1, imaginary.times(v[0]));
                    return product;
                },
                size,
                true,
                3);
        HermitianEigen expected = HermitianEigen.leading(real, imaginary, 3);
        assertClose(found.values(), expected.values(), 1e-12);
        double[][] last = found.vectors().get(2);
        double[] re = expected.real().column(2);
        double[] im = expected.imaginary().column(2);
        assertThat(Math.hypot(
                        Vectors.dot(re, last[0]) + Vectors.dot(im, last[1]),
                        Vectors.dot(re, last[1]) - Vectors.dot(im, last[0])))
                .isCloseTo(1, within(1e-10));
    }

    @Property
    void findsEveryCopyOfARepeatedEigenvalueInFewDimensions(@ForAll long seed) {
        double[] values = {7, 7, 7, 3, 3, 1, 0};
        Dense matrix = Svd.of(normal(new Random(seed), 60, 7)).left().sandwich(Dense.diagonal(values));
        assertClose(Lanczos.leading(matrix::times, 60, 4).values(), Arrays.copyOf(values, 4), 1e-11);
        assertClose(Lanczos.leading(matrix::times, 60, 7).values(), values, 1e-11);
    }

    @Property(tries = 40)
    void findsEveryCopyOfARepeatedEigenvalueAtFullRank(@ForAll long seed) {
        Random random = new Random(seed);
        double[] leading = {7, 7, 7, 6.5, 6.5, 6};
        double[] values = Vectors.of(150, k -> k < leading.length ? leading[k] : 1 + 3 * random.nextDouble());
        Dense matrix = Svd.of(normal(random, 150, 150)).left().sandwich(Dense.diagonal(values));
        for (int count = 2; count <= leading.length; count++) {
            Eigen found = Lanczos.leading(matrix::times, 150, count);
            assertClose(found.values(), Arrays.copyOf(leading, count), 1e-10);
            assertClose(found.vectors().gram().data(), Dense.identity(count).data(), 1e-9);
            assertClose(
                    matrix.times(found.vectors()).data(),
                    found.vectors().scaledColumns(found.values()).data(),
                    1e-9);
        }
    }
}
