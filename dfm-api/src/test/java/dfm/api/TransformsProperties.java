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
