package dfm.periodic;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.io.Panels;
import dfm.testing.RandomPanels;
import dfm.testing.SharedData;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodicityTest {
    private static double share(int draws, IntFunction<Panel> draw, Predicate<OptionalInt> event) {
        return IntStream.range(0, draws)
                        .mapToObj(draw)
                        .map(panel -> Periodicity.test(panel).period())
                        .filter(event)
                        .count()
                / (double) draws;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void seldomFindsAPeriodInStationarySeriesWithSeasonalMeans(int series) {
        // 5% of 200 draws is 10, and 18 or more have a chance of about 1%.
        assertThat(share(
                        200,
                        seed -> {
                            Panel panel = RandomPanels.panel(7919L * seed, 240, series, 2);
                            return panel.withValues((t, i) -> panel.get(t, i) + 5 * Math.sin(t % 12));
                        },
                        OptionalInt::isPresent))
                .isLessThan(0.09);
    }

    @Test
    void anExtremePeriodIsNoCycle() {
        assertThat(share(
                        100,
                        seed -> {
                            Panel panel = RandomPanels.panel(7919L * seed, 240, 4, 2);
                            return panel.withValues((t, i) -> panel.get(t, i) + (t == 100 + seed ? 30 : 0));
                        },
                        OptionalInt::isPresent))
                .isLessThan(0.11);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 7, 12})
    void findsThePeriodOfTheAutocorrelations(int period) {
        assertThat(share(30, seed -> Draws.panel(seed, 480, 6, period), OptionalInt.of(period)::equals))
                .isGreaterThan(0.8);
    }

    @Test
    void findsTheYearInTheColoradoRiver() {
        assertThat(Periodicity.test(Panels.read(SharedData.path("data/colorado-river.csv")))
                        .period())
                .hasValue(12);
    }

    @Test
    void saysWhenThereIsNothingToTest() {
        Panel panel = Draws.panel(1, 100, 2, 4);
        assertThat(Periodicity.test(panel.last(20))).asString().startsWith("not tested");
        assertThat(Periodicity.test(panel.withValues((t, i) -> i == 0 ? t % 12 : Double.NaN))
                        .pValues())
                .isEmpty();
    }
}
