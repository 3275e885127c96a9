package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Frequency;
import dfm.api.Growth;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.Vintages;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealTimeTest {
    private static final YearMonth START = YearMonth.of(2000, 1);

    @TempDir
    Path folder;

    /** The vintage of month v holds months up to v - 1, each revised by 1 with every vintage. "late" comes in month 44. */
    private static Map<LocalDate, Panel> vintages() {
        Map<LocalDate, Panel> all = new TreeMap<>();
        for (int month = 40; month < 52; month++) {
            int v = month;
            all.put(
                    START.plusMonths(v).atDay(15),
                    Panel.of(
                            Timeline.starting(Frequency.MONTHLY, "2000-01", v),
                            v < 44 ? List.of("y") : List.of("late", "y"),
                            (t, i) -> 100 + 10 * Math.sin(t * t) + (v - 1 - t)));
        }
        return all;
    }

    private static Backtest.Builder of(Map<LocalDate, Panel> vintages) {
        return Backtest.builder(Vintages.of(vintages)).estimators("naive", "ar").horizons(0, 1);
    }

    @Test
    void anOriginSeesItsVintageAndOutcomesAreTheWantedRelease() {
        Results first = of(vintages()).build().run();
        assertThat(first.origins()).hasSize(11).startsWith("2003-05").endsWith("2004-03");
        assertThat(first.forecasts("naive", 0, "y")[0]).isCloseTo(100 + 10 * Math.sin(39 * 39), within(1e-9));
        assertThat(first.forecasts("naive", 0, "late")[0]).isNaN();
        double truth = 100 + 10 * Math.sin(40 * 40);
        assertThat(first.outcomes(0, "y")[0]).isCloseTo(truth, within(1e-9));
        assertThat(of(vintages()).release(3).build().run().outcomes(0, "y")[0]).isCloseTo(truth + 2, within(1e-9));
        assertThat(of(vintages()).latestRelease().build().run().outcomes(0, "y")[0])
                .isCloseTo(truth + 10, within(1e-9));
    }

    @Test
    void changingALaterVintageChangesNothing() {
        Map<LocalDate, Panel> changed = vintages();
        changed.replaceAll((day, panel) ->
                day.isAfter(LocalDate.of(2003, 10, 31)) ? panel.withValues((t, i) -> 5 + t * panel.get(t, i)) : panel);
        double[] before = of(vintages()).build().run().forecasts("ar", 1, "y");
        double[] after = of(changed).build().run().forecasts("ar", 1, "y");
        assertThat(Arrays.copyOf(after, 6)).containsExactly(Arrays.copyOf(before, 6));
        assertThat(after[6]).isNotEqualTo(before[6]);
    }

    @Test
    void aNewBaseYearLeavesGrowthAsItIs() {
        Map<LocalDate, Panel> rebased = vintages();
        rebased.replaceAll((day, panel) -> panel.withValues((t, i) -> day.getMonthValue() * panel.get(t, i)));
        Function<Map<LocalDate, Panel>, Double> score =
                all -> Backtest.builder(Vintages.of(all), sample -> sample.transform("y", Growth.PERCENT))
                        .estimators("ar")
                        .targets(List.of("y"))
                        .build()
                        .run()
                        .score("ar", 0, "mean_squared_error");
        assertThat(score.apply(rebased)).isCloseTo(score.apply(vintages()), withinPercentage(1e-6));
    }

    @Test
    void aValueThatIsLateInItsRowIsEstimatedAndAPublishedOneIsNot() {
        Map<LocalDate, Panel> ragged = vintages();
        ragged.replaceAll((day, panel) -> Panel.of(
                panel.timeline(),
                List.of("fast", "slow"),
                (t, i) -> i == 1 && t == panel.periods() - 1 ? Double.NaN : Math.sin(t * t + i)));
        Results results = of(ragged).horizons(-1).build().run();
        assertThat(results.forecasts("naive", -1, "slow")[0]).isCloseTo(Math.sin(38 * 38 + 1), within(1e-9));
        assertThat(results.score("naive", -1, "mase", "fast")).isNaN();
    }

    @Test
    void aRunRepeatsAndIsGatedOnItsOwnVintagesOnly() {
        of(vintages())
                .estimators("ar(lags=1|2)")
                .release(2)
                .build()
                .run(Execution.defaults().into(folder.resolve("a")))
                .saveBaseline(folder.resolve("b.json"));
        Path run = folder.resolve("a/run.json");
        Backtest.builder(Vintages.of(vintages()))
                .repeat(run)
                .run(Execution.defaults().threads(1).into(folder.resolve("again")))
                .assertNoWorseThan(folder.resolve("b.json"), 0);
        assertThat(folder.resolve("again/forecasts.csv")).hasSameBinaryContentAs(folder.resolve("a/forecasts.csv"));
        Map<LocalDate, Panel> changed = vintages();
        changed.computeIfPresent(
                LocalDate.of(2003, 9, 15), (day, panel) -> panel.withValues((t, i) -> t == 0 ? 1 : panel.get(t, i)));
        assertThatThrownBy(() -> Backtest.builder(Vintages.of(changed)).repeat(run))
                .hasMessageContaining("checksum differs");
    }

    @Test
    void whatTheVintagesCannotGiveIsRefused() {
        assertThatThrownBy(() -> of(vintages()).targets(List.of("gdp")).build())
                .hasMessageContainingAll("12 vintages", "\"gdp\"");
        assertThatThrownBy(() -> of(vintages()).test(12).build())
                .hasMessageContainingAll("Too few vintages", "2003-05");
        assertThatThrownBy(() -> of(vintages()).release(30).build()).hasMessageContaining("No origin has an outcome");
    }
}
