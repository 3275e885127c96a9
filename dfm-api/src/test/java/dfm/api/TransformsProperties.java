package dfm.api;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.testing.RandomPanels;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TransformsProperties {
    private static Panel monthly(double... values) {
        return Panel.of(
                Timeline.starting(Frequency.MONTHLY, "2020-01", values.length), List.of("x"), (t, i) -> values[t]);
    }

    @Property(tries = 140)
    void theTrueFutureMapsBackToItsLevels(@ForAll Transform transform, @ForAll long seed) {
        Random random = new Random(seed);
        Panel levels = RandomPanels.panel(seed, 36, 2, 1)
                .withValues((t, i) -> i == 1 && t % 3 != 2 ? Double.NaN : 50 + 20 * random.nextDouble());
        Transforms transforms = Transforms.all(transform);
        Forecast future = Forecast.of(transforms.apply(levels).last(9));
        assertClose(transforms.invert(future, levels.slice(0, 27)).mean(), levels.last(9), 1e-10);
    }

    @Test
    void eachCodeHasItsDefinition() {
        double[] last = IntStream.rangeClosed(1, 7)
                .mapToDouble(code -> Transforms.all(Transform.ofCode(code))
                        .apply(monthly(2, 4, 12))
                        .get(2, 0))
                .toArray();
        assertClose(last, new double[] {12, 8, 6, Math.log(12), Math.log(3), Math.log(1.5), 1}, 1e-14);
    }

    @Test
    void aValueThatCannotBeTransformedIsNamedWithItsDate() {
        assertThatThrownBy(() -> Transforms.all(Transform.LOGDIFF).apply(monthly(1, 0, 2)))
                .hasMessageContainingAll("\"x\"", "2020-02", "positive");
        assertThatThrownBy(() -> Transforms.all(Transform.GROWTHDIFF).apply(monthly(1, 0, 2)))
                .hasMessageContainingAll("2020-02", "divides");
    }

    @Test
    void aMissingLastLevelIsBridged() {
        Panel levels = monthly(1, 3, 5, Double.NaN);
        assertThat(Transforms.all(Transform.DIFF)
                        .invert(Forecast.after(levels, 1, (t, i) -> 10), levels)
                        .get(1, "x"))
                .isEqualTo(17);
    }

    @Test
    void unpublishedPeriodsAreMoreSteps() {
        Panel levels = monthly(0, 1, 4, 5, 8, Double.NaN, Double.NaN);
        Forecast plain = Forecast.after(levels, 2, (t, i) -> 0).withVariance((t, i) -> 1);
        // The changes 1, 3, 1, 3 have the variance 4 / 3.
        assertClose(
                Transforms.all(Transform.DIFF)
                        .invert(plain, levels)
                        .variance()
                        .orElseThrow()
                        .column(0),
                new double[] {1 + 8 / 3.0, 2 + 8 / 3.0},
                1e-12);

        Forecast estimated = Forecast.after(levels, 2, (t, i) -> 0)
                .withResponses(i -> new Responses(
                        Matrix.of(4, 0, (t, k) -> 0), Matrix.of(4, 4, (t, k) -> t == k ? 1 : 0), List.of(10.0, 20.0)));
        Forecast once = Transforms.all(Transform.DIFF).invert(estimated, levels);
        assertThat(once.mean().column(0)).containsExactly(38, 38);
        assertThat(once.variance().orElseThrow().column(0)).containsExactly(3, 4);
        assertThat(Transforms.all(Transform.DIFF2)
                        .invert(estimated, levels)
                        .variance()
                        .orElseThrow()
                        .column(0))
                .containsExactly(14, 30);
    }

    @Test
    void ownQuantilesSurviveWithOrWithoutVariances() {
        Panel levels = monthly(90, 100);
        Forecast points = Forecast.after(levels, 2, (t, i) -> 0);
        Forecast skewed = points.withQuantiles(p -> points.mean().withValues((t, i) -> 0.01 * (-Math.log(1 - p) - 1)));
        double high = skewed.quantile(1, "x", 0.99);
        for (Forecast steps : List.of(skewed, skewed.withVariance((t, i) -> 1e-4))) {
            assertThat(Transforms.all(Transform.LOG).invert(steps, levels).quantile(2, "x", 0.99))
                    .isEqualTo(Math.exp(high));
            Forecast summed = Transforms.all(Transform.LOGDIFF).invert(steps, levels);
            assertThat(summed.quantile(1, "x", 0.99)).isEqualTo(100 * Math.exp(high));
            assertThat(summed.quantile(2, "x", 0.99)).isCloseTo(100 * Math.exp(Math.sqrt(2) * high), within(1e-9));
            assertThat(summed.warnings()).map(Warning::kind).contains("quantiles");
            assertThat(steps.cumulative().warnings()).map(Warning::kind).contains("quantiles");
        }
    }

    @Test
    void aCollapseOrAnExplosionInLevelsIsNamed() {
        Panel levels = monthly(90, 40, 100, 60, 95, 50, 100);
        for (double change : new double[] {-3, 3, 1e6}) {
            assertThat(Transforms.all(Transform.LOGDIFF)
                            .invert(Forecast.after(levels, 2, (t, i) -> change), levels)
                            .warnings())
                    .map(Warning::kind)
                    .containsExactly("implausible");
        }
    }

    @Test
    void intervalsOfLevelsAddUpTheStepsAndStayPositiveAfterLogs() {
        Panel levels = monthly(90, 100);
        Forecast steps = Forecast.after(levels, 4, (t, i) -> 0).withVariance((t, i) -> 1);
        assertThat(Transforms.all(Transform.DIFF2)
                        .invert(steps, levels)
                        .variance()
                        .orElseThrow()
                        .column(0))
                .containsExactly(1, 5, 14, 30);
        assertThat(Transforms.all(Transform.LOGDIFF)
                        .invert(steps, levels)
                        .lower(0.95)
                        .get(3, 0))
                .isCloseTo(100 * Math.exp(-2 * 1.959963984540054), within(1e-8));
    }
}
