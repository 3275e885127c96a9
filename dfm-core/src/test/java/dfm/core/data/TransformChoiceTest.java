package dfm.core.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransformChoiceTest {
    private static double[] noise(int seed) {
        Random random = new Random(seed);
        return Vectors.of(300, t -> random.nextGaussian());
    }

    private static double[] summed(double[] steps) {
        double[] sums = steps.clone();
        Arrays.parallelPrefix(sums, Double::sum);
        return sums;
    }

    private static long hits(Transform expected, IntFunction<double[]> draw) {
        return IntStream.range(0, 200)
                .filter(seed -> TransformChoice.choose(draw.apply(seed)) == expected)
                .count();
    }

    /** The number is from statsmodels: {@code kpss(x, "c", nlags=4)}. */
    @Test
    void matchesAnOutsideKpssStatistic() {
        assertThat(TransformChoice.kpss(Vectors.of(120, t -> Math.sin(t * t) + t / 50.0)))
                .isCloseTo(2.1632812921349496, within(1e-10));
    }

    @Test
    void findsTheTransformOfAtLeastNineInTenSimulatedSeries() {
        assertThat(hits(Transform.NONE, TransformChoiceTest::noise)).isGreaterThanOrEqualTo(180);
        assertThat(hits(
                        Transform.NONE,
                        seed -> Arrays.stream(noise(seed)).map(x -> 100 + x).toArray()))
                .isGreaterThanOrEqualTo(180);
        assertThat(hits(
                        Transform.LOG,
                        seed -> Arrays.stream(noise(seed)).map(Math::exp).toArray()))
                .isGreaterThanOrEqualTo(180);
        assertThat(hits(Transform.DIFF, seed -> summed(noise(seed)))).isGreaterThanOrEqualTo(180);
        assertThat(hits(Transform.DIFF2, seed -> summed(summed(noise(seed))))).isGreaterThanOrEqualTo(180);
        assertThat(hits(Transform.LOGDIFF, seed -> Arrays.stream(summed(noise(seed)))
                        .map(x -> Math.exp(x / 50))
                        .toArray()))
                .isGreaterThanOrEqualTo(180);
    }

    @Test
    void judgesAQuarterlySeriesByItsQuartersAndLeavesDegenerateOnesAlone() {
        double[] walk = summed(noise(3));
        Panel panel = RandomPanels.panel(1, 300, 4, 1).withValues((t, i) -> switch (i) {
            case 0 -> t % 3 == 2 ? Math.exp(t / 100.0 + walk[t] / 100) : Double.NaN;
            case 1 -> 0.1;
            case 2 -> t < 5 ? t + 1 : Double.NaN;
            default -> Double.NaN;
        });
        assertThat(panel.series())
                .map(TransformChoice.choose(panel)::of)
                .containsExactly(Transform.LOGDIFF, Transform.NONE, Transform.NONE, Transform.NONE);
    }
}
