package dfm.eval;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Metric;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignificanceTest {
    private final Random random = new Random(1);

    @Test
    void metricsMatchScikitLearn() {
        Dense pairs = Dense.ofRows(SharedData.numbers("reference/metrics/pairs.csv", 0));
        List<List<String>> expected = SharedData.rows("reference/metrics/scikit-learn.csv");
        for (List<String> row : expected.subList(1, 10)) {
            Metric metric = StandardMetrics.all().stream()
                    .filter(named -> named.name().equals(row.get(0)))
                    .findFirst()
                    .orElseThrow();
            for (int column = 1; column <= 2; column++) {
                assertThat(metric.score(pairs.column(0), pairs.column(column)))
                        .isCloseTo(Double.parseDouble(row.get(column)), withinPercentage(1e-8));
            }
        }
        assertThat(StandardMetrics.all().get(9).score(pairs.column(0), pairs.column(1)))
                .isCloseTo(
                        new org.apache.commons.math3.stat.correlation.PearsonsCorrelation()
                                .correlation(pairs.column(0), pairs.column(1)),
                        within(1e-12));
        assertThat(StandardMetrics.all().get(10).score(new double[] {1, 2}, new double[] {4, 3}))
                .isEqualTo(2);
    }

    @Test
    void dieboldMarianoMatchesTheRPackageForecast() {
        double[][] pairs = SharedData.numbers("reference/metrics/pairs.csv", 0);
        for (List<String> row :
                SharedData.rows("reference/metrics/diebold-mariano.csv").subList(1, 9)) {
            IntFunction<double[]> losses = column -> Vectors.of(
                    pairs.length,
                    t -> Math.pow(Math.abs(pairs[t][0] - pairs[t][column]), Double.parseDouble(row.get(1))));
            Significance.Result result = Significance.dieboldMariano(
                    losses.apply(1),
                    losses.apply(2),
                    Integer.parseInt(row.get(0)),
                    row.get(2).equals("acf") ? Significance.Kernel.UNIFORM : Significance.Kernel.BARTLETT);
            assertClose(
                    new double[] {result.statistic(), result.pValue()},
                    new double[] {Double.parseDouble(row.get(3)), Double.parseDouble(row.get(4))},
                    1e-9);
        }
    }

    /** Squared errors that overlap as those of forecasts {@code horizon} steps ahead do. */
    private double[] losses(int origins, int horizon, double scale) {
        double[] shocks = Vectors.of(origins + horizon, t -> random.nextGaussian());
        return Vectors.of(origins, t -> Math.pow(scale * Vectors.sum(Arrays.copyOfRange(shocks, t, t + horizon)), 2));
    }

    private static double share(int draws, java.util.function.BooleanSupplier event) {
        return IntStream.range(0, draws).filter(draw -> event.getAsBoolean()).count() / (double) draws;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void dieboldMarianoHasItsSizeAndPower(int horizon) {
        DoubleFunction<Double> rejects = scale -> share(
                2000,
                () -> Significance.dieboldMariano(
                                        losses(100, horizon, 1),
                                        losses(100, horizon, scale),
                                        horizon,
                                        Significance.Kernel.UNIFORM)
                                .pValue()
                        < 0.05);
        assertThat(rejects.apply(1)).isBetween(0.035, 0.07);
        assertThat(rejects.apply(1.6)).isGreaterThan(0.8);
    }

    /** The large model is an autoregression, fitted to a rolling window; the small one forecasts zero. */
    @Test
    void clarkWestHasItsSizeAndPower() {
        DoubleFunction<Double> rejects = root -> share(1000, () -> {
            double[] y = new double[201];
            Arrays.setAll(y, t -> random.nextGaussian() + (t == 0 ? 0 : root * y[t - 1]));
            double[] large = Vectors.of(
                    150, t -> y[t + 51] - y[t + 50] * Vectors.dot(y, t, y, t + 1, 50) / Vectors.dot(y, t, y, t, 50));
            return Significance.clarkWest(Arrays.copyOfRange(y, 51, 201), large, 1)
                            .pValue()
                    < 0.05;
        });
        assertThat(rejects.apply(0)).isBetween(0.02, 0.065);
        assertThat(rejects.apply(0.35)).isGreaterThan(0.8);
    }

    @Test
    void theConfidenceSetKeepsEqualModelsAndDropsABadOne() {
        assertThat(share(
                        300,
                        () -> Vectors.sorted(Significance.modelConfidenceSet(
                                        new double[][] {losses(120, 1, 1), losses(120, 1, 1), losses(120, 1, 1)},
                                        1,
                                        1))[0]
                                < 0.1))
                .isBetween(0.06, 0.17);
        double[] good = losses(120, 1, 1);
        double[] pValues = Significance.modelConfidenceSet(new double[][] {good, losses(120, 1, 2), good}, 1, 1);
        assertThat(pValues[1]).isLessThan(0.01);
        assertThat(new double[] {pValues[0], pValues[2]}).containsOnly(1);
    }

    /** Two forecasts are equally noisy views of the signal, so the ranking should seldom mark a difference. */
    @Test
    void theRankingsTestOverManySeriesHasItsSize() {
        Function<Integer, Estimator> noisy = seed -> history -> horizon -> {
            Random own = new Random(Double.hashCode(history.get(history.periods() - 1, 0)) * 31L + 1_000_003L * seed);
            double common = own.nextGaussian();
            return Forecast.after(history, horizon, (t, i) -> (i + 1) * 0.4 * (common + own.nextGaussian()));
        };
        Catalog catalog = Fakes.with(Map.of("a", noisy.apply(1), "b", noisy.apply(2)));
        assertThat(share(
                        150,
                        () -> Backtest.builder(Panel.of(
                                                Timeline.numbered(64),
                                                List.of("x", "y", "z"),
                                                (t, i) -> (i + 1) * random.nextGaussian()))
                                        .catalog(catalog)
                                        .estimators("a")
                                        .relativeTo("b")
                                        .horizons(1)
                                        .window(3)
                                        .test(60)
                                        .build()
                                        .run()
                                        .score("a", 1, "dm_p_value")
                                < 0.1))
                .isBetween(0.04, 0.18);
    }
}
