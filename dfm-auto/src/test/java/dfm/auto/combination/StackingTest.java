package dfm.auto.combination;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Matrix;
import dfm.numerics.Dense;
import dfm.testing.RandomPanels;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StackingTest {
    private static final int ORIGINS = 400;
    private static final List<FittedMember> TWO =
            Collections.nCopies(2, new FittedMember("", history -> null, horizon -> null, 1));

    /** Draws independent errors with given deviations by series and member. Each member states the variance 1. */
    private static Holdout holdout(int series, Matrix.Cells deviation) {
        Random random = new Random(1);
        return new Holdout(Stream.generate(() -> new Holdout.Step(
                        IntStream.range(0, series)
                                .mapToObj(
                                        i -> Dense.of(ORIGINS, 2, (t, m) -> deviation.at(i, m) * random.nextGaussian()))
                                .toList(),
                        Collections.nCopies(series, Dense.of(ORIGINS, 2, (t, m) -> 1))))
                .limit(3)
                .toList());
    }

    @Test
    void manyErrorsGiveBatesAndGrangersWeightsAndTheTrueSpread() {
        MemberWeights weights = Stacking.weights(TWO, holdout(20, (i, m) -> m + 1));
        assertClose(weights.next(), new double[] {0.8, 0.2}, 0.02);
        assertClose(weights.later(), new double[] {0.8, 0.2}, 0.02);
        // The best mix has the variance 1 / (1 + 1 / 4).
        assertThat(weights.spread()).isCloseTo(Math.sqrt(0.8), within(0.02));
    }

    @Test
    void aMemberThatFailsInOneSeriesLosesItsWeightThereAlone() {
        SeriesTrust trust =
                SeriesTrust.of(RandomPanels.panel(1, 50, 2, 1), 2, holdout(2, (i, m) -> i == 1 && m == 0 ? 5 : 1));
        double[] weights = {1, 0};
        double[] forecasts = {0, 1};
        assertThat(MemberWeights.mix(forecasts, trust.adjust(weights, forecasts, 0, 0)))
                .isCloseTo(0, within(1e-9));
        assertThat(MemberWeights.mix(forecasts, trust.adjust(weights, forecasts, 0, 1)))
                .isGreaterThan(0.99);
    }
}
