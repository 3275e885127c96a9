package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Timeline;
import dfm.numerics.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KnownAndOutsideTest {
    private static final Random RANDOM = new Random(1);
    private static final Panel PANEL = Panel.of(
            Timeline.starting(Frequency.MONTHLY, "2000-01", 80),
            List.of("y", "x", "z"),
            (t, i) -> RANDOM.nextGaussian());

    @TempDir
    Path folder;

    /** Forecasts the sum of all that it is shown: the last row, and the future. */
    private record Greedy(List<String> series) implements Estimator {
        @Override
        public Optional<Estimator> withKnown(List<String> known) {
            return Optional.of(new Greedy(known));
        }

        @Override
        public Forecaster fit(Panel history) {
            return new RegressionForecaster() {
                @Override
                public List<String> known() {
                    return series;
                }

                @Override
                public Forecast forecast(Panel future) {
                    return Forecast.after(
                            history,
                            future.periods(),
                            (t, i) -> Vectors.sum(history.row(history.periods() - 1)) + Vectors.sum(future.row(t)));
                }
            };
        }
    }

    private static Results run(Panel panel) {
        return Backtest.builder(Sample.builder(panel).known(List.of("x")).build())
                .estimator("greedy", new Greedy(List.of()))
                .horizons(2)
                .test(10)
                .build()
                .run();
    }

    @Test
    void anEstimatorGetsTheFutureOfTheKnownSeriesAndOfNoOther() {
        Results results = run(PANEL);
        double forecast = results.forecasts("greedy", 2, "y")[0];
        assertThat(forecast).isCloseTo(Vectors.sum(PANEL.row(68)) + PANEL.get(70, "x"), within(1e-12));
        Panel changed = PANEL.withValues((t, i) -> t > (i == 1 ? 70 : 68) ? 99 + t : PANEL.get(t, i));
        assertThat(run(changed).forecasts("greedy", 2, "y")[0]).isEqualTo(forecast);
        assertThat(results.toString()).contains("got the past only: mean.");
        assertThatThrownBy(() -> results.score("greedy", 2, "mase", "x")).hasMessageContaining("Unknown series");
        assertThatThrownBy(() -> run(PANEL.withValues((t, i) -> t == 75 && i == 1 ? Double.NaN : PANEL.get(t, i))))
                .hasMessageContainingAll("\"x\"", "2006-04");
    }

    private static Backtest.Builder plain() {
        return Backtest.builder(PANEL).estimators("ar").horizons(1, 2).test(30);
    }

    @Test
    void ourOwnForecastsFromAFileGetTheSameScores() {
        plain().quantiles(0.25, 0.75).build().run(Execution.defaults().into(folder));
        Results results =
                plain().forecasts(folder.resolve("forecasts.csv")).build().run();
        for (String metric :
                List.of("relative_mse", "dm_p_value", "coverage", "scaled_quantile_loss", "calibration_0.3")) {
            assertThat(results.score("ar (forecasts.csv)", 2, metric))
                    .isCloseTo(results.score("ar", 2, metric), within(1e-9));
        }
    }

    @Test
    void allAreScoredOnTheOutcomesThatAnOutsiderCovers() throws IOException {
        Path file = Files.writeString(
                folder.resolve("survey.csv"),
                "estimator,origin,horizon,series,forecast\nsurvey,2006-01,1,y,0\nsurvey,2006-02,1,y,1\n");
        Results results = plain().forecasts(file).relativeTo("naive").build().run();
        double error =
                Math.abs(PANEL.get(73, "y") - PANEL.get(72, "y")) + Math.abs(PANEL.get(74, "y") - PANEL.get(73, "y"));
        assertThat(results.score("naive", 1, "mean_absolute_error")).isCloseTo(error / 2, within(1e-12));
        assertThat(results.score("survey", 2, "relative_mse")).isNaN();
        assertThat(results.score("ar", 2, "mcs_p_value")).isBetween(0.0, 1.0);
        assertThat(results.warnings().toString()).contains("2 of 30 outcomes");
        Files.writeString(file, "origin,horizon,series,forecast\n2001-01,1,y,0\n");
        assertThatThrownBy(() -> plain().forecasts(file).build())
                .hasMessageContainingAll("survey.csv, row 2", "\"2001-01\" is no origin");
    }

    @Test
    void theScaledScoresFollowTheirDefinitionsAndCanRank() {
        Panel line = Panel.of(PANEL.timeline(), List.of("y"), (t, i) -> t);
        Function<Double, Estimator> uniform = shift -> history -> steps -> {
            Forecast mean = Forecast.after(history, steps, (t, i) -> history.get(history.periods() - 1, 0) + 1.5);
            return mean.withQuantiles(
                    p -> mean.mean().withValues((t, i) -> mean.mean().get(t, i) + shift + p - 0.5));
        };
        Results results = Backtest.builder(line)
                .estimator("far", uniform.apply(5.0))
                .estimator("near", uniform.apply(0.0))
                .horizons(1)
                .season(4)
                .rankBy("scaled_quantile_loss")
                .build()
                .run();
        // Decile p lies p above the outcome, so the mean pinball loss is that of p (1 - p), 1.65 / 9. The scale is 4.
        assertThat(results.score("near", 1, "scaled_quantile_loss")).isCloseTo(2 * 1.65 / 9 / 4, within(1e-12));
        assertThat(results.score("near", 1, "seasonal_mase")).isCloseTo(0.5 / 4, within(1e-12));
        assertThat(results.score("near", 1, "calibration_0.1")).isEqualTo(1);
        assertThat(results.ranking()).containsExactly("near", "far", "mean");
        assertThatThrownBy(() -> plain().rankBy("crsp").build()).hasMessageContaining("Did you mean \"crps\"");
    }
}
