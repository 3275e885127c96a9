package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Check;
import dfm.eval.Conformance;
import dfm.eval.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for all built-in estimators. */
class EveryEstimatorTest {
    private static final Panel PANEL =
            Catalog.installed().draw("factor(factors=2,gaps=0.02)", 8, 200, 3).panel();

    @TempDir
    Path folder;

    static Stream<String> names() {
        return Estimators.installed().providers().stream().map(EstimatorProvider::name);
    }

    static Stream<String> namesAndGrids() {
        return Stream.concat(names(), Stream.of("spectral(factors=1|2,lags=2|3)", "pca(factors=1|2|3)"));
    }

    @ParameterizedTest
    @MethodSource("names")
    @ValueSource(strings = {"pvar(dynamics=sparse-var)", "par(lags=auto,dynamics=shrunk)"})
    void passesTheNamedChecks(String name) {
        List<Check> checks = Conformance.check(Estimators.installed().create(name));
        assertThat(checks).isNotEmpty().allMatch(Check::passed);
    }

    @ParameterizedTest
    @MethodSource("names")
    void forecastsContinueTheHoursOfTrading(String name) {
        List<LocalDateTime> hours = IntStream.range(0, 98)
                .mapToObj(t -> LocalDateTime.of(2025, 3, 3, 10, 0)
                        .plusWeeks(t / 20)
                        .plusDays(t / 4 % 5)
                        .plusHours(t % 4))
                .toList();
        Panel panel = Panel.of(Timeline.of(Frequency.TRADING_HOURS, hours), PANEL.series(), PANEL::get);
        Spec spec = Spec.parse(name);
        boolean seasonal = Estimators.installed().provider(name).parameters().stream()
                .anyMatch(parameter -> parameter.name().equals("period"));
        Timeline future = Estimators.installed()
                .create(seasonal ? spec.with("period", "4") : spec)
                .fit(panel)
                .forecast(3)
                .mean()
                .timeline();
        assertThat(IntStream.range(0, 3).mapToObj(future::label))
                .containsExactly("2025-04-04T12:00", "2025-04-04T13:00", "2025-04-07T10:00");
    }

    @ParameterizedTest
    @MethodSource("namesAndGrids")
    void changingWhatFollowsAnOriginLeavesItsForecastsAsTheyWere(String spec) throws IOException {
        Panel changed = PANEL.withValues((t, i) -> t <= 186 ? PANEL.get(t, i) : 3 + i);
        List<String> before = forecasts(spec, PANEL, "before");
        List<String> after = forecasts(spec, changed, "after");
        assertThat(before).hasSize(16);
        assertThat(after.subList(0, 8)).isEqualTo(before.subList(0, 8));
        assertThat(after.subList(8, 16)).isNotEqualTo(before.subList(8, 16));
    }

    /** Returns the forecasts from rows 186 and 198, without their outcomes. */
    private List<String> forecasts(String spec, Panel panel, String name) throws IOException {
        Backtest.builder(panel)
                .estimators(spec)
                .relativeTo(spec)
                .horizons(1)
                .window(132)
                .test(2)
                .step(12)
                .validation(3)
                .build()
                .run(Execution.defaults().into(folder.resolve(name)));
        return Files.readAllLines(folder.resolve(name).resolve("forecasts.csv")).stream()
                .skip(1)
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .toList();
    }
}
