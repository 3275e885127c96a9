package dfm.numerics;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** What every back end must compute. */
public abstract class BackendContract {
    protected abstract Backend backend();

    static Dense normal(Random random, int rows, int columns) {
        return Dense.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    private static Dense product(Dense a, Dense b) {
        return Dense.of(a.rows(), b.columns(), (i, j) -> IntStream.range(0, a.columns())
                .mapToDouble(k -> a.get(i, k) * b.get(k, j))
                .sum());
    }

    private static void assertSame(Dense actual, Dense expected) {
        assertClose(actual.toArray(), expected.toArray(), 1e-10);
    }

    @Property
    void productsEqualTheirDefinition(@ForAll long seed, @ForAll boolean first, @ForAll boolean second) {
        Random random = new Random(seed);
        Dense a = normal(random, 1 + random.nextInt(40), 1 + random.nextInt(40));
        Dense b = normal(random, a.columns(), 1 + random.nextInt(40));
        Dense left = first ? a.transpose() : a;
        Dense right = second ? b.transpose() : b;
        assertSame(backend().multiply(left, first, right, second), product(a, b));
        assertSame(PlainProducts.multiply(left, first, right, second), product(a, b));
        assertSame(backend().gram(left, !first), product(a, a.transpose()));
    }

    @Property
    void leadingEigenpairsAreThoseThatWerePutIn(@ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int size) {
        Random random = new Random(seed);
        Dense basis = backend().svd(normal(random, size, size)).left();
        double[] values = Vectors.of(size, k -> Math.max(0, 5 - Math.floor(k / 2.0)));
        Dense matrix = basis.sandwich(Dense.diagonal(values));
        int count = 1 + random.nextInt(size);
        Eigen eigen = backend().leading(matrix, count);
        assertClose(eigen.values(), Arrays.copyOf(values, count), 1e-10);
        assertSame(matrix.times(eigen.vectors()), eigen.vectors().scaledColumns(eigen.values()));
        assertSame(eigen.vectors().gram(), Dense.identity(count));
    }

    @Property
    void hermitianEigenpairsSolveTheirEquation(@ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int size) {
        Random random = new Random(seed);
        Dense x = normal(random, 1 + random.nextInt(30), size);
        Dense y = normal(random, x.rows(), size);
        Dense real = x.gram().plus(y.gram());
        Dense imaginary = x.transposeTimes(y).minus(y.transposeTimes(x));
        HermitianEigen all = backend().leading(real, imaginary, size);
        HermitianEigen e = backend().leading(real, imaginary, 1 + random.nextInt(size));
        assertThat(Vectors.sum(all.values())).isCloseTo(real.trace(), withinPercentage(1e-8));
        assertClose(e.values(), Arrays.copyOf(all.values(), e.values().length), 1e-10);
        assertSame(
                Dense.stacked(List.of(
                        real.times(e.real()).minus(imaginary.times(e.imaginary())),
                        real.times(e.imaginary()).plus(imaginary.times(e.real())))),
                Dense.stacked(List.of(e.real(), e.imaginary())).scaledColumns(e.values()));
        assertSame(e.real().gram().plus(e.imaginary().gram()), Dense.identity(e.values().length));
    }

    @Property
    void theSingularValueDecompositionRebuildsItsMatrix(@ForAll long seed) {
        Random random = new Random(seed);
        Dense a = normal(random, 1 + random.nextInt(20), 1 + random.nextInt(20));
        Svd svd = backend().svd(a);
        assertSame(svd.left().scaledColumns(svd.values()).timesTranspose(svd.right()), a);
        assertSame(svd.left().gram(), Dense.identity(svd.values().length));
        assertSame(svd.right().gram(), Dense.identity(svd.values().length));
        assertThat(Vectors.scaled(svd.values(), -1)).isSorted();
    }

    @Property(tries = 10)
    void choleskyFactorsPositiveMatricesOnly(@ForAll long seed, @ForAll @IntRange(min = 1, max = 90) int size) {
        Dense a = normal(new Random(seed), size + 3, size).gram();
        Dense lower = backend().cholesky(a).orElseThrow();
        assertSame(lower.rowGram(), a);
        assertThat(lower.get(0, size - 1) == 0).isEqualTo(size > 1);
        assertThat(backend().cholesky(a.scaled(-1))).isEmpty();
    }

    /** Libraries tend to treat one row or column as a vector, with strides of its own. */
    @Example
    void singleRowsAndColumnsAreMatricesToo() {
        Random random = new Random(1);
        for (int shape = 0; shape < 32; shape++) {
            Dense a = normal(random, 1 + 2 * (shape & 1), 1 + (shape & 2));
            Dense b = normal(random, a.columns(), 1 + (shape & 4));
            boolean first = (shape & 8) > 0;
            boolean second = (shape & 16) > 0;
            assertSame(
                    backend().multiply(first ? a.transpose() : a, first, second ? b.transpose() : b, second),
                    product(a, b));
            Svd svd = backend().svd(a);
            assertSame(svd.left().scaledColumns(svd.values()).timesTranspose(svd.right()), a);
        }
        Dense four = Dense.ofRows(new double[] {4});
        assertClose(backend().leading(four, 1).values(), new double[] {4}, 1e-15);
        assertClose(backend().cholesky(four).orElseThrow().data(), new double[] {2}, 1e-15);
    }

    @Property(tries = 5)
    void repeatsToTheLastDigitOnAnyThread(@ForAll long seed) {
        Backend backend = backend();
        Dense a = normal(new Random(seed), 151, 97);
        Supplier<double[]> work = () -> backend.svd(backend.multiply(
                        a, false, backend.leading(backend.gram(a, false), 7).vectors(), false))
                .left()
                .data();
        double[] first = work.get();
        assertThat(IntStream.range(0, 8).parallel().mapToObj(k -> work.get()))
                .allMatch(again -> Arrays.equals(again, first));
    }

    @Example
    void aRotationHasComplexEigenvalues() {
        Dense roots = backend().eigenvalues(Dense.ofRows(new double[] {3, -8}, new double[] {2, 3}));
        assertClose(roots.column(0), new double[] {3, 3}, 1e-12);
        assertClose(Vectors.sorted(roots.column(1)), new double[] {-4, 4}, 1e-12);
    }

    @Property(tries = 30)
    void decompositionsFollowTheScaleOfAMatrix(@ForAll long seed) {
        Random random = new Random(seed);
        Dense a = Dense.of(6, 6, (i, j) -> random.nextGaussian());
        Function<Dense, double[]> moduli = square -> {
            Dense roots = backend().eigenvalues(square);
            return Vectors.sorted(Vectors.of(6, k -> Math.hypot(roots.get(k, 0), roots.get(k, 1))));
        };
        for (double scale : new double[] {1e-13, 1e-200, 1e13}) {
            assertClose(Vectors.scaled(moduli.apply(a.scaled(scale)), 1 / scale), moduli.apply(a), 1e-9);
            assertClose(
                    Vectors.scaled(backend().svd(a.scaled(scale)).values(), 1 / scale),
                    backend().svd(a).values(),
                    1e-9);
            assertClose(
                    Vectors.scaled(backend().leading(a.gram().scaled(scale), 3).values(), 1 / scale),
                    backend().leading(a.gram(), 3).values(),
                    1e-9);
        }
    }
}
