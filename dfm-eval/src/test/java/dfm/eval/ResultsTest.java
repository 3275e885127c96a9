package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.study.Study;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultsTest {
    private static final Panel PANEL = RandomPanels.panel(1, 100, 4, 1);
    private static final Estimator DRIFT = history -> Fakes.fit("drift", history);

    @TempDir
    Path folder;

    private static Backtest.Builder small(Panel panel) {
        return Backtest.builder(panel).window(40).test(20).horizons(1, 3);
    }

    @Test
    void anEstimatorRunsRepeatsAndIsGatedUnderAnyName() {
        String name = "mine (a|b, =c";
        Results results = small(PANEL)
                .estimator(name, DRIFT)
                .estimators("drift")
                .build()
                .run(Execution.defaults().into(folder));
        assertThat(results.forecasts(name, 3, "y2")).hasSize(20).isEqualTo(results.forecasts("drift", 3, "y2"));
        results.saveBaseline(folder.resolve("baseline.json"));
        Path run = folder.resolve("run.json");
        Backtest.builder(PANEL)
                .estimator(name, DRIFT)
                .repeat(run)
                .run()
                .assertNoWorseThan(folder.resolve("baseline.json"), 0);
        assertThatThrownBy(() -> Backtest.builder(PANEL).repeat(run)).hasMessageContainingAll(name, "Add it again");
        assertThatThrownBy(() -> small(PANEL).estimators("ar").estimator("ar", DRIFT))
                .hasMessageContaining("Two estimators");
        assertThatThrownBy(() -> small(PANEL).estimator("mean", DRIFT).build())
                .hasMessageContaining("default benchmark");
        assertThatThrownBy(() -> small(PANEL)
                        .estimator(name, DRIFT)
                        .build()
                        .run(Execution.defaults().onSpark("local[1]")))
                .hasMessageContaining("EstimatorProvider");
    }

    @Test
    void forecastsOutcomesAndLossesLineUpWithTheOrigins() {
        Results results = small(PANEL)
                .estimators("naive")
                .targets(List.of("y2"))
                .step(2)
                .build()
                .run();
        assertThat(results.origins())
                .hasSize(20)
                .endsWith(PANEL.timeline().label(94), PANEL.timeline().label(96));
        assertThat(results.forecasts("naive", 3, "y2")).endsWith(PANEL.get(94, 1), PANEL.get(96, 1));
        assertThat(results.outcomes(3, "y2")).endsWith(PANEL.get(97, 1), PANEL.get(99, 1));
        assertThat(results.losses(3, "naive")[0][19])
                .isCloseTo(Math.pow(PANEL.get(99, 1) - PANEL.get(96, 1), 2), within(1e-12));
        assertThatThrownBy(() -> results.outcomes(3, "y1")).hasMessageContaining("Unknown series");
    }

    /** Over two million forecasts leave the heap. */
    @Test
    void aLargeRunStillGivesItsForecasts() {
        Panel wide = Panel.of(
                Timeline.numbered(123),
                IntStream.range(0, 17_500).mapToObj(i -> "s" + i).toList(),
                (t, i) -> 1000.0 * i + t);
        Results results = Backtest.builder(wide)
                .estimator("last", history -> horizon -> Forecast.after(history, horizon, (t, i) -> history.get(2, i)))
                .relativeTo("last")
                .window(3)
                .test(120)
                .horizons(1)
                .build()
                .run();
        assertThat(results.forecasts("last", 1, "s17499"))
                .startsWith(17_499_002.0)
                .endsWith(17_499_121.0);
        assertThat(results.score("last", 1, "mean_squared_error")).isEqualTo(1);
    }

    @Test
    void quantilesWithoutAVarianceAreScored() {
        Results results = small(PANEL)
                .estimator("quantiles", history -> horizon -> {
                    Forecast plain = Fakes.fit("mean", history).forecast(horizon);
                    return Forecast.of(plain.mean()).withQuantiles(plain::quantile);
                })
                .build()
                .run();
        assertThat(results.score("quantiles", 1, "pinball_loss"))
                .isCloseTo(results.score("mean", 1, "pinball_loss"), within(1e-9));
        assertThat(results.score("quantiles", 1, "relative_crps")).isCloseTo(1, within(0.002));
        assertThat(results.score("quantiles", 1, "coverage")).isEqualTo(results.score("mean", 1, "coverage"));
    }

    @Test
    void covariancesAreScoredOnTheSeriesThatAreAliveAndVary() {
        Function<Panel, Results> run =
                panel -> small(panel).covariance().estimators("ewma").build().run();
        Results awkward =
                run.apply(PANEL.withValues((t, i) -> i == 0 ? 1 : i == 2 && t > 60 ? Double.NaN : PANEL.get(t, i)));
        Results plain = run.apply(PANEL.select(List.of("y2", "y4")));
        for (String metric :
                List.of("log_likelihood", "joint_log_likelihood", "min_variance_sd", "series_bias_statistic")) {
            assertThat(awkward.score("sample-covariance", 1, metric))
                    .isCloseTo(plain.score("sample-covariance", 1, metric), within(1e-10));
            assertThat(awkward.score("ewma", 1, metric)).isFinite();
        }
        assertThat(awkward.warnings().toString()).contains("do not vary in the window: y1, y3.");
        assertThatThrownBy(() -> run.apply(PANEL.withValues((t, i) -> i)))
                .hasMessageContaining("no covariance can be scored");
    }

    @Test
    void anyEstimatorsAbsurdForecastIsWarnedOf() {
        Results results = small(PANEL)
                .estimator("wild", history -> horizon -> Forecast.after(history, horizon, (t, i) -> i == 2 ? 1e6 : 0))
                .build()
                .run();
        assertThat(results.warnings().toString()).containsPattern("wild, at 20 of 20 origins.*: y3\\.");
    }

    @Test
    void aSpecOfAnyLengthIsStored() {
        String padded = "ar(lags=1" + " ".repeat(70_000) + ")";
        Results results =
                small(PANEL).estimators(padded).build().run(Execution.defaults().into(folder));
        assertThat(results.score(padded, 1, "mase"))
                .isEqualTo(small(PANEL).estimators("ar(lags=1)").build().run().score("ar(lags=1)", 1, "mase"));
    }

    @Test
    void aStudyFileRunsFromJava() throws IOException {
        WholeFile.write(folder.resolve("panel.csv"), out -> Panels.write(PANEL, out));
        Path file = Files.writeString(folder.resolve("study.json"), """
                {"estimators": "ar", "horizons": "1,3", "window": 40, "test": 20, "panels": [{"name": "p", "data": "panel.csv", "complete": false}]}""");
        Results results = Objects.requireNonNull(Study.read(file, Catalog.installed())
                .run(Execution.defaults())
                .panels()
                .get("p"));
        assertThat(results.score("ar", 3, "mase"))
                .isEqualTo(small(PANEL).estimators("ar").build().run().score("ar", 3, "mase"));
        Files.writeString(file, Files.readString(file).replace("20", "[20, 30]"));
        assertThatThrownBy(() -> Study.read(file, Catalog.installed()).run(Execution.defaults()))
                .hasMessageContainingAll("panel p", "\"test\" takes one value");
    }
}
