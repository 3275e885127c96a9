package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleTest {
    private static final Panel SHAPE = RandomPanels.panel(1, 100, 3, 1);
    private static final Panel GROWING = SHAPE.withValues((t, i) -> Math.exp(t / 20.0 + Math.sin(t * t + i) / 50));

    /** Forecasts the last value that it is handed. */
    private record Last(boolean takesLevels) implements Estimator {
        @Override
        public Forecaster fit(Panel history) {
            return horizon -> Forecast.after(history, horizon, (t, i) -> history.get(history.periods() - 1, i));
        }
    }

    private static Sample inDifferences() {
        return Sample.builder(GROWING)
                .transforms(Transforms.all(Transform.DIFF))
                .build();
    }

    @Test
    void earlierRowsServeTheTransformAndGappedSeriesAreDropped() {
        Sample sample = Sample.builder(GROWING.withValues((t, i) -> i == 1 && t == 20 ? Double.NaN : GROWING.get(t, i)))
                .from("1991")
                .to("1992")
                .complete()
                .transforms(Transforms.all(Transform.DIFF))
                .build();
        assertThat(sample.panel().get(0, "y3")).isEqualTo(GROWING.get(12, 2) - GROWING.get(11, 2));
        assertThat(sample.levels()).isEqualTo(GROWING.slice(12, 36).select(List.of("y1", "y3")));
        assertThat(sample.decisions()).containsExactly("Sample.Builder.complete() drops 1 series with gaps: y2.");
    }

    @Test
    void aBacktestChoosesTransformsOnTheRowsBeforeItsFirstForecast() {
        Sample sample = Sample.builder(GROWING.withValues((t, i) -> t == 70 ? -1 : GROWING.get(t, i)))
                .chooseTransforms()
                .build();
        Sample used = Backtest.builder(sample)
                .estimators("mean")
                .horizons(1)
                .test(40)
                .build()
                .sample();
        assertThat(sample.transforms().of("y1")).isIn(Transform.NONE, Transform.DIFF);
        assertThat(used.transforms().of("y1")).isEqualTo(Transform.LOGDIFF);
        assertThat(used.warnings().toString()).contains("become gaps", "1990-01 to 1994-12", "logdiff for 3 series");
    }

    @Test
    void anEstimatorThatTakesLevelsIsHandedThem() {
        double last = GROWING.get(99, 0);
        assertThat(inDifferences().forecastLevels(new Last(true), 1).get(1, "y1"))
                .isEqualTo(last);
        assertThat(inDifferences().forecastLevels(new Last(false), 1).get(1, "y1"))
                .isCloseTo(2 * last - GROWING.get(98, 0), within(1e-10));
    }

    @Test
    void soItIsInABacktestButNotInARepeatOfTheFirstRelease(@TempDir Path folder) throws IOException {
        Supplier<Backtest.Builder> builder = () -> Backtest.builder(inDifferences())
                .levels()
                .estimator("last", new Last(true))
                .horizons(1)
                .test(1);
        Results now = builder.get().build().run(Execution.defaults().into(folder));
        assertThat(now.forecasts("last", 1, "y1")).containsExactly(GROWING.get(98, 0));
        now.saveBaseline(folder.resolve("baseline.json"));
        Path run = folder.resolve("run.json");
        Files.writeString(run, Files.readString(run).replaceFirst(",\\s*\"handsLevels\" : true", ""));
        Results then = builder.get().repeat(run).run();
        assertThat(then.forecasts("last", 1, "y1")[0])
                .isCloseTo(2 * GROWING.get(98, 0) - GROWING.get(97, 0), within(1e-10));
        assertThat(then.compare(folder.resolve("baseline.json"), 1e9))
                .isNotEmpty()
                .allMatch(Check::passed);
    }

    @Test
    void rSquaredIsThatOfTheCommonComponent() {
        FactorModel model = (FactorModel) Fakes.fit("pca(factors=1)", SHAPE);
        double[] values = SHAPE.column(0);
        double[] errors =
                Vectors.of(100, t -> values[t] - model.commonComponents().get(t, 0));
        FactorSummary summary = FactorSummary.of(model, SHAPE);
        assertThat(summary.rSquared("y1"))
                .isCloseTo(1 - Vectors.variance(errors) / Vectors.variance(values), within(1e-10));
        assertThat(summary.varianceExplained())
                .isCloseTo(Sample.builder(SHAPE).build().factorCount().share(1), within(1e-10));
    }
}
