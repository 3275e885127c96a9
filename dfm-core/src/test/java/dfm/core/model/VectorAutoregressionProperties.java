package dfm.core.model;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.core.forecast.MovingAverage;
import dfm.numerics.Dense;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class VectorAutoregressionProperties {
    private static Dense normal(Random random, int rows, int columns) {
        return Dense.of(rows, columns, (i, j) -> random.nextGaussian());
    }

    @Property
    void shrinkingBringsTheLargestRootToItsLimit(
            @ForAll long seed, @ForAll @DoubleRange(min = 0.05, max = 0.6) double size) {
        VectorAutoregression process =
                new VectorAutoregression(normal(new Random(seed), 3, 9).scaled(size), Dense.identity(3));
        assertThat(process.hasRootAbove(1)).isEqualTo(process.largestRoot() > 1);
        assertThat(process.withRootsAtMost(0.9).largestRoot())
                .isCloseTo(Math.min(0.9, process.largestRoot()), within(1e-9));
    }

    @Property
    void theCompanionIsSquaredAsByAPlainProduct(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(4);
        VectorAutoregression process = new VectorAutoregression(
                normal(random, size, size * (1 + random.nextInt(6))).scaled(0.3), Dense.identity(size));
        Dense power = process.companion();
        for (int k = 0; k < 4; k++) {
            assertClose(process.square(power).data(), power.times(power).data(), 1e-10);
            power = power.times(power);
        }
    }

    @Example
    void anAutoregressionHasItsTextbookErrors() {
        VectorAutoregression process =
                new VectorAutoregression(Dense.ofRows(new double[] {0.5}), Dense.ofRows(new double[] {2}));
        assertThat(process.forecast(new double[] {8}, 3).data()).containsExactly(4, 2, 1);
        Dense weights = MovingAverage.weights(process.shockResponses(3), new double[] {1});
        assertClose(MovingAverage.variances(weights), new double[] {2, 2.5, 2.625}, 1e-15);
        assertClose(MovingAverage.responses(weights).rowGram().row(1), new double[] {1, 2.5, 1.25}, 1e-15);
    }
}
