package dfm.api;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CovarianceTest {
    private final Covariance covariance = of(new double[][] {{4, 1}, {1, 2}});

    @Test
    void agreesWithTheClosedFormsForTwoSeries() {
        assertThat(covariance.varianceOf(Map.of("b", 2.0, "a", 1.0))).isCloseTo(16, within(1e-12));
        assertClose(covariance.solve(new double[] {1, 0}), new double[] {2 / 7.0, -1 / 7.0}, 1e-12);
        assertClose(covariance.minimumVarianceWeights(), new double[] {0.25, 0.75}, 1e-12);
        assertThat(covariance.logLikelihood(new double[] {1, 0}))
                .isCloseTo(-Math.log(2 * Math.PI) - Math.log(7) / 2 - 1 / 7.0, within(1e-12));
    }

    @Test
    void aSingularMatrixHasVariancesButNoInverse() {
        Covariance singular = of(new double[][] {{0.1, 0.3}, {0.3, 0.9}});
        assertThat(singular.isSingular()).isTrue();
        assertThat(singular.varianceOf(new double[] {1, 1})).isCloseTo(1.6, within(1e-12));
        assertThatThrownBy(singular::logDeterminant).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void anUnknownSeriesPlaysNoPartAtWeightZeroAndIsNamedOtherwise() {
        assertThat(of(new double[][] {{4, Double.NaN}, {Double.NaN, Double.NaN}})
                        .varianceOf(Map.of("a", 1.0)))
                .isEqualTo(4);
        assertThatThrownBy(() -> covariance.varianceOf(Map.of("c", 1.0))).hasMessageContainingAll("\"c\"", "a, b");
    }

    private static Covariance of(double[][] values) {
        return Covariance.of(List.of("a", "b"), Matrix.copyOf(values));
    }
}
