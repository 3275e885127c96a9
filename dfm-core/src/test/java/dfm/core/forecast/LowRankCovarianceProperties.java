package dfm.core.forecast;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Covariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LowRankCovarianceProperties {
    private static Dense normal(Random random, int rows, int columns) {
        return Dense.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    @Property
    void aLowRankCovarianceActsAsItsFullMatrix(
            @ForAll long seed, @ForAll boolean noiseless, @ForAll boolean indefinite) {
        Random random = new Random(seed);
        List<String> names = IntStream.range(0, 7).mapToObj(i -> "s" + i).toList();
        Dense loadings = normal(random, 7, 3);
        Dense factors = normal(random, 5, 3).gram().plusScaled(indefinite ? -1.5 : 0, Dense.identity(3));
        double[] noise = Vectors.of(7, i -> noiseless && i == 0 ? 0 : 0.1 + random.nextDouble());
        Covariance low = LowRankCovariance.of(names, loadings, factors, noise);
        Covariance full = Covariance.of(
                names, loadings.sandwich(factors).plus(Dense.diagonal(noise)).toMatrix());
        double[] x = normal(random, 1, 7).data();
        assertClose(low.toMatrix().toArray(), full.toMatrix().toArray(), 1e-10);
        assertThat(low.varianceOf(x)).isCloseTo(full.varianceOf(x), within(1e-9));
        assertThat(low.isSingular()).isEqualTo(full.isSingular());
        if (!full.isSingular()) {
            assertThat(low.logLikelihood(x)).isCloseTo(full.logLikelihood(x), within(1e-7));
            assertClose(low.minimumVarianceWeights(), full.minimumVarianceWeights(), 1e-8);
        }
    }
}
