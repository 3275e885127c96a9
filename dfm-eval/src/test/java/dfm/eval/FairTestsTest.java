package dfm.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.io.text.Csv;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ranking, its tests and its chart, on panels whose series are discontinued, constant or quarterly. */
class FairTestsTest {
    private static final int ORIGINS = 60;
    private static final int WINDOW = 3;
    private static final int RUNS = Integer.getInteger("dfm.runs", 200);

    /** Forecasts the true mean of 0 with noise of its own, so that no two of these differ in accuracy. */
    private static Estimator noisy(int seed, double noise) {
        return history -> horizon -> {
            SplittableRandom own =
                    new SplittableRandom(Double.doubleToLongBits(history.get(history.periods() - 1, 0)) * 31 + seed);
            return Forecast.after(
                    history,
                    horizon,
                    (t, i) -> history.get(0, i) == 0.1 ? 0.1 + seed * 1e-16 : noise * own.nextGaussian());
        };
    }

    /** Three whole series, and series that end after 1, 3 and 15 outcomes, are quarterly, and are constant. */
    private static Panel awkward(long seed) {
        Random random = new Random(seed);
        return Panel.of(
                Timeline.numbered(WINDOW + ORIGINS),
                List.of("a", "b", "c", "one", "three", "fifteen", "quarterly", "constant"),
                (t, i) -> {
                    boolean gap =
                            switch (i) {
                                case 3 -> t >= WINDOW + 1;
                                case 4 -> t >= WINDOW + 3;
                                case 5 -> t >= WINDOW + 15;
                                case 6 -> t % 3 != 2;
                                default -> false;
                            };
                    return gap ? Double.NaN : i == 7 ? 0.1 : random.nextGaussian();
                });
    }

    private static final Catalog NONE = new Catalog(Estimators.of(List.of()), List.of(), List.of());

    private static Backtest.Builder rivals(long seed) {
        return Backtest.builder(awkward(seed))
                .catalog(NONE)
                .estimator("a", noisy(1, 0.7))
                .estimator("b", noisy(2, 0.7))
                .relativeTo("b")
                .horizons(1)
                .window(WINDOW)
                .test(ORIGINS);
    }

    private static double share(List<Results> runs, Predicate<Results> rejects) {
        return runs.stream().filter(rejects).count() / (double) runs.size();
    }

    private static List<Results> runs(LongFunction<Backtest.Builder> backtest) {
        return LongStream.range(0, RUNS)
                .mapToObj(seed -> backtest.apply(new SplittableRandom(seed).nextLong())
                        .build()
                        .run(Execution.defaults().threads(1)))
                .toList();
    }

    /** Each upper bound lies three standard errors of 200 runs above the nominal size. */
    private static void assertSizes(List<String> targets) {
        List<Results> equal = runs(seed -> rivals(seed).targets(targets));
        List<Results> nested = runs(seed ->
                rivals(seed).targets(targets).estimator("true", noisy(3, 0)).relativeTo("true"));
        double dieboldMariano = share(equal, run -> run.score("a", 1, "dm_p_value") < 0.05);
        double clarkWest = share(nested, run -> run.score("a", 1, "cw_p_value") < 0.05);
        double confidenceSet =
                share(equal, run -> Math.min(run.score("a", 1, "mcs_p_value"), run.score("b", 1, "mcs_p_value")) < 0.1);
        if (Integer.getInteger("dfm.runs") != null) {
            System.out.println(targets + ": " + List.of(dieboldMariano, clarkWest, confidenceSet));
        }
        assertThat(dieboldMariano).isBetween(0.01, 0.096);
        assertThat(clarkWest).isBetween(0.01, 0.096);
        assertThat(confidenceSet).isBetween(0.04, 0.164);
        assertThat(share(nested, run -> run.score("a", 1, "dm_p_value") < 0.05))
                .as("power")
                .isGreaterThan(0.8);
    }

    @Test
    void theTestsHaveTheirSizeOnWholeSeries() {
        assertSizes(List.of("a", "b", "c"));
    }

    @Test
    void theyKeepItBesideDiscontinuedConstantAndQuarterlySeries() {
        assertSizes(awkward(1).series());
    }

    @Test
    void whatIsLeftOutIsNamedAndStaysOutOfTheRankingToo() {
        Results results = rivals(1).build().run();
        assertThat(results.warnings().toString()).contains("too few outcomes: one, three.", "without error: constant.");
        double product = Stream.of("a", "b", "c", "fifteen", "quarterly")
                .mapToDouble(series -> results.score("a", 1, "relative_mse", series))
                .reduce(1, (x, y) -> x * y);
        assertThat(results.score("a", 1, "relative_mse")).isCloseTo(Math.pow(product, 1.0 / 5), within(1e-12));
    }

    @Test
    void aThirdEstimatorLeavesAPairAsItWas() {
        Panel panel = awkward(1);
        Estimator knowsOneSeries = history -> horizon -> Forecast.after(
                history,
                horizon,
                (t, i) -> i == 1
                        ? panel.get(
                                panel.timeline().rowsThrough(history.timeline().label(WINDOW - 1)), 1)
                        : history.gaps(i) == WINDOW - 1 ? Double.NaN : 0);
        Results pair = rivals(1).build().run();
        Results three = rivals(1).estimator("third", knowsOneSeries).build().run();
        assertThat(three.score("third", 1, "relative_mse", "b")).isZero();
        for (String metric : List.of("relative_mse", "dm_p_value", "cw_p_value")) {
            assertThat(three.score("a", 1, metric)).isFinite().isEqualTo(pair.score("a", 1, metric));
        }
    }

    @Test
    void theLossesGiveTheRunsOwnFigureAndTests() {
        Results results = rivals(1).build().run();
        double[][] losses = results.losses(1, "a", "b");
        assertThat(Math.exp(Vectors.mean(losses[0]) - Vectors.mean(losses[1])))
                .isCloseTo(results.score("a", 1, "relative_mse"), within(1e-12));
        assertThat(Significance.dieboldMariano(losses[0], losses[1], 1, Significance.Kernel.UNIFORM)
                        .pValue())
                .isEqualTo(results.score("a", 1, "dm_p_value"));
        assertThat(Significance.modelConfidenceSet(losses, 1, 1))
                .containsExactly(results.score("a", 1, "mcs_p_value"), results.score("b", 1, "mcs_p_value"));
    }

    /** Reads the last point of the first line of the page's chart over the origins. */
    private static double endOfChart(Path folder) {
        String page = Fakes.read(folder.resolve("report.html"));
        Matcher line = Pattern.compile("origin&quot;.*?values&quot;:\\[[^\\]]*,([^,\\]]+)\\]")
                .matcher(page);
        assertThat(line.find()).isTrue();
        return Double.parseDouble(line.group(1));
    }

    @Test
    void theChartEndsAtTheRankingsFigure(@TempDir Path folder) {
        Results points = rivals(1)
                .estimator("best", noisy(3, 0))
                .build()
                .run(Execution.defaults().into(folder));
        assertThat(endOfChart(folder)).isLessThan(1).isCloseTo(points.score("best", 1, "relative_mse"), within(1e-6));
        Results risks = Backtest.builder(RandomPanels.panel(1, 100, 4, 1))
                .covariance()
                .estimators("ewma")
                .relativeTo("sample-covariance(window=5)")
                .build()
                .run(Execution.defaults().into(folder).overwriting());
        assertThat(risks.ranking()).startsWith("ewma");
        assertThat(endOfChart(folder)).isCloseTo(risks.score("ewma", 1, "log_likelihood"), within(1e-6));
    }

    @Test
    void aBaselineOfTheFirstReleaseIsHeldToTheMeanOverAllSeries(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("baseline.json");
        Results results = rivals(1).build().run();
        results.saveBaseline(file);
        double overAll = Math.exp(awkward(1).series().stream()
                .mapToDouble(series -> Math.log(results.score("a", 1, "relative_mse", series)))
                .average()
                .orElseThrow());
        String first = Files.readString(file).replaceFirst(",\\s*\"enoughOutcomesOnly\" : true", "");
        for (double factor : new double[] {1, 0.999}) {
            Files.writeString(
                    file,
                    first.replace(Csv.number(results.score("a", 1, "relative_mse")), Csv.number(factor * overAll)));
            assertThat(results.compare(file, 0).stream().allMatch(Check::passed))
                    .isEqualTo(factor == 1);
        }
    }
}
