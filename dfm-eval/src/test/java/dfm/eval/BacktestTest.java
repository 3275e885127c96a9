package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestTest {
    private static final Panel PANEL = RandomPanels.panel(1, 100, 5, 1);

    @TempDir
    Path folder;

    private static Backtest.Builder small(Panel panel) {
        return Backtest.builder(panel).window(40).test(20).horizons(1, 3);
    }

    private List<String> forecasts(Backtest.Builder builder, String name) {
        builder.build().run(Execution.defaults().into(folder.resolve(name)));
        return Fakes.read(folder.resolve(name).resolve("forecasts.csv"))
                .lines()
                .skip(1)
                .toList();
    }

    @Test
    void estimatorsGetTheWindowsThatAreDescribed() {
        Set<String> seen = new java.util.concurrent.ConcurrentSkipListSet<>();
        Catalog spy = Fakes.with(Map.of("spy", history -> {
            seen.add(history.timeline().toString());
            return Fakes.fit("mean", history);
        }));
        Backtest backtest =
                small(PANEL).catalog(spy).estimators("spy").test(2).step(5).build();
        backtest.run();
        assertThat(seen).containsExactly("1994-05 to 1997-08, monthly", "1994-10 to 1998-01, monthly");
        assertThat(backtest.describe().toString()).contains("origins: 2, from 1997-08 to 1998-01", "pseudo real time");
        small(PANEL).catalog(spy).estimators("spy").test(1).expanding().build().run();
        assertThat(seen).contains("1990-01 to 1998-01, monthly");
    }

    @Test
    void scoresFollowTheirDefinitions() {
        Panel line = Panel.ofRows(new double[][] {{0, 1}, {1, 1}, {3, 1}, {6, 1}, {10, 1}, {15, 1}});
        Results results = Backtest.builder(line)
                .estimators("naive")
                .window(3)
                .test(2)
                .horizons(1)
                .subperiod("6", "6")
                .build()
                .run(Execution.defaults().into(folder));
        double meanMse = (Math.pow(10 - 10 / 3.0, 2) + Math.pow(15 - 19 / 3.0, 2)) / 2;
        assertThat(results.score("naive", 1, "mean_squared_error", "y1")).isEqualTo((16 + 25) / 2.0);
        assertThat(results.score("naive", 1, "relative_mse")).isCloseTo(20.5 / meanMse, within(1e-12));
        assertThat(results.score("naive", 1, "mase")).isCloseTo((4 / 2.0 + 5 / 2.5) / 2, within(1e-12));
        assertThat(results.score("naive", 1, "r2_score", "y2")).isNaN();
        assertThat(results.score("naive", 1, "undefined_r2_score")).isEqualTo(1);
        assertThat(Fakes.read(folder.resolve("scores.csv"))).contains("naive,1,y2,r2_score,\n");
        assertThat(Fakes.read(folder.resolve("subperiods.csv"))).contains("6,6,naive,1,max_error,2.5\n");
    }

    @Test
    void changingTheFutureLeavesForecastsAndChoicesAsTheyWere() {
        Panel gappy = RandomPanels.withGaps(PANEL, 0.05, 1);
        Panel changed = gappy.withValues((t, i) -> t > 77 ? 1000.0 * t : gappy.get(t, i));
        Function<List<String>, List<String>> atFirstOrigin = lines -> lines.stream()
                .filter(line -> line.matches(".*,1996-06,\\d,.*"))
                .map(line -> line.substring(0, line.lastIndexOf(',')))
                .toList();
        String[] specs = {"ar(lags=1|2|8)", "var", "seasonal-mean", "drift"};
        assertThat(atFirstOrigin.apply(forecasts(small(changed).estimators(specs), "b")))
                .hasSize(5 * 2 * 5)
                .isEqualTo(atFirstOrigin.apply(forecasts(small(gappy).estimators(specs), "a")));
    }

    @Test
    void aGridChoosesWhatIsBestBeforeTheTestEvenIfItLosesThere() {
        Random random = new Random(1);
        Panel turning = Panel.of(
                Timeline.numbered(200),
                List.of("y"),
                (t, i) -> (t < 160 ? 5 * Math.sin(t / 3.0) : 0) + random.nextGaussian());
        Results results = Backtest.builder(turning)
                .estimators("ar(lags=0|3)")
                .window(80)
                .test(30)
                .validation(40)
                .horizons(1)
                .build()
                .run();
        assertThat(results.chosen()).containsEntry("ar(lags=0|3)", "ar(lags=3)");
        assertThat(results.score("ar(lags=0|3)", 1, "relative_mse")).isGreaterThan(1);
        assertThat(results.toString()).contains("chose ar(lags=3)");
    }

    @Test
    void badEstimatorsAreNamedAndTheOthersStand() {
        Map<String, Estimator> bad = Map.of(
                "flaky", history -> history.timeline().label(0).endsWith("-03") ? null : Fakes.fit("mean", history),
                "throws",
                        history -> {
                            throw new StackOverflowError();
                        },
                "nan", history -> horizon -> Forecast.after(history, horizon, (t, i) -> Double.NaN),
                "short", history -> horizon -> Forecast.after(history, 1, (t, i) -> 0));
        Results results = small(PANEL)
                .catalog(Fakes.with(bad))
                .estimators("flaky", "throws", "nan", "short", "ar")
                .build()
                .run();
        assertThat(results.ranking()).containsExactlyInAnyOrder("flaky", "ar", "mean");
        assertThat(results.score("ar", 1, "origins")).isEqualTo(18);
        assertThat(results.warnings().toString())
                .contains(
                        "flaky failed at 2 of 20",
                        "throws failed",
                        "StackOverflowError",
                        "NaN for \"y1\"",
                        "wrong shape",
                        "Not testable: flaky against mean, since the losses are identical");
    }

    @Test
    void anEstimatorThatHangsIsLeftOut() {
        Estimator hangs = history -> {
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            return Fakes.fit("mean", history);
        };
        Results results = small(PANEL)
                .catalog(Fakes.with(Map.of("hangs", hangs)))
                .estimators("hangs")
                .build()
                .run(Execution.defaults().timeLimit(Duration.ofSeconds(2)));
        assertThat(results.ranking()).containsExactly("mean");
        assertThat(results.warnings().toString()).contains("hangs is left out", "time limit");
    }

    @Test
    void oneOriginIsNotTestable() {
        assertThat(small(PANEL)
                        .estimators("ar")
                        .test(1)
                        .build()
                        .run()
                        .warnings()
                        .toString())
                .contains("Not testable", "only one origin", "the model confidence set at horizon");
    }

    @Test
    void theRaggedEdgeIsReplayedAndHorizonZeroIsTheNowcast() {
        Panel ragged = PANEL.withValues(
                (t, i) -> (i == 0 && (t % 3 != 2 || t > 96)) || (i == 1 && t > 98) ? Double.NaN : PANEL.get(t, i));
        List<String> lines = forecasts(
                Backtest.builder(ragged)
                        .estimators("naive")
                        .relativeTo("naive")
                        .ragged()
                        .window(60)
                        .test(9)
                        .targets(List.of("y1")),
                "run");
        // The last value, of row 95, is four rows before the end. So in row 95 the latest quarter known is that of row
        // 89.
        assertThat(lines).contains("naive,1997-12,0,1997-12,y1," + PANEL.get(89, 0) + "," + PANEL.get(95, 0));
    }

    @Test
    void forecastsAreScoredInLevelsOnRequest() {
        Panel levels = PANEL.withValues((t, i) -> t + PANEL.get(t, i));
        Transforms diff = Transforms.all(Transform.DIFF);
        Results mapped = small(diff.apply(levels))
                .levels(levels, diff)
                .estimators("mean")
                .build()
                .run();
        Results direct = small(levels).window(41).estimators("drift").build().run();
        assertThat(mapped.score("mean", 3, "mase")).isCloseTo(direct.score("drift", 3, "mase"), within(1e-10));
    }

    @Test
    void intervalScoresMatchTheTheoryOfANormalSeries() {
        Random random = new Random(1);
        Panel noise = Panel.of(
                Timeline.numbered(300),
                IntStream.range(0, 100).mapToObj(i -> "s" + i).toList(),
                (t, i) -> random.nextGaussian());
        Estimator byQuantiles = history -> horizon -> {
            Forecast plain = Fakes.fit("mean", history).forecast(horizon);
            return plain.withQuantiles(plain::quantile);
        };
        Results results = Backtest.builder(noise)
                .catalog(Fakes.with(Map.of("quantiles", byQuantiles)))
                .estimators("quantiles")
                .horizons(1)
                .test(100)
                .build()
                .run();
        assertThat(results.score("mean", 1, "coverage")).isCloseTo(0.9, within(0.01));
        assertThat(results.score("mean", 1, "crps")).isCloseTo(1 / Math.sqrt(Math.PI), within(0.01));
        assertThat(results.score("quantiles", 1, "crps")).isCloseTo(results.score("mean", 1, "crps"), within(0.001));
        assertThat(results.score("quantiles", 1, "pinball_loss"))
                .isCloseTo(results.score("mean", 1, "pinball_loss"), within(1e-9))
                .isBetween(0.30, 0.32);
    }

    @Test
    void covarianceScoresFollowTheirDefinitionsAndASingularForecastOnlyWarns() {
        Results results = Backtest.builder(PANEL)
                .covariance()
                .estimators("sample-covariance(window=4)")
                .window(40)
                .test(1)
                .portfolio("p", Map.of("y1", 1.0, "y2", -2.0))
                .build()
                .run();
        double[] spread = Vectors.of(100, t -> PANEL.get(t, 0) - 2 * PANEL.get(t, 1));
        double[] window = Arrays.copyOfRange(spread, 59, 99);
        double variance = Vectors.variance(window) * 40 / 39;
        double square = Math.pow(spread[99] - Vectors.mean(window), 2) / variance;
        assertThat(results.score("sample-covariance", 1, "bias_statistic", "(p)"))
                .isCloseTo(Math.sqrt(square), within(1e-9));
        assertThat(results.score("sample-covariance", 1, "log_likelihood", "(p)"))
                .isCloseTo(-(Math.log(2 * Math.PI * variance) + square) / 2, within(1e-9));
        assertThat(results.score("sample-covariance", 1, "q_statistic", "(p)"))
                .isCloseTo(square - Math.log(square), within(1e-9));
        assertThat(results.score("sample-covariance", 1, "joint_log_likelihood"))
                .isFinite();
        assertThat(results.score("sample-covariance(window=4)", 1, "joint_log_likelihood"))
                .isNaN();
        assertThat(results.warnings().toString()).contains("sample-covariance(window=4) is singular");
    }

    @Test
    void wrongSettingsAreRefusedWithWhatWouldWork() {
        assertThatThrownBy(() -> small(PANEL).window(90).build())
                .hasMessageContainingAll("Too few rows", "needs 112", "has 100");
        assertThatThrownBy(() -> small(PANEL).covariance().estimators("ar").build())
                .hasMessageContainingAll("ar gives no covariance", "ledoit-wolf");
        assertThatThrownBy(() -> small(PANEL)
                        .covariance()
                        .portfolio("p", Map.of("x1", 1.0))
                        .build())
                .hasMessageContaining("y1");
        assertThatThrownBy(
                        () -> small(PANEL).estimators("ar(window=41)").build().run())
                .hasMessageContainingAll("ar(window=41)", "Too few rows");
    }
}
