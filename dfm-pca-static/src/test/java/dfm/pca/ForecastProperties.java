package dfm.pca;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ForecastProperties {
    private static final PcaEstimator.Builder TEXTBOOK =
            PcaEstimator.builder().factors(2).shrinkage(0).keepOutliers();

    @Property(tries = 10)
    void theTextbookFormIsLeastSquaresOnTheObservedTargets(@ForAll long seed, @ForAll boolean lateStart) {
        Panel whole = RandomPanels.panel(seed, 80, 9, 2);
        Panel panel = whole.withValues((t, i) -> lateStart && i == 0 && t < 20 ? Double.NaN : whole.get(t, i));
        PcaModel model = TEXTBOOK.lags(2).ownLags(3).build().fit(panel);
        Panel f = model.factors();
        double[] y = model.filled().column(0);
        Dense x = Dense.of(
                78, 8, (t, k) -> k == 0 ? 1 : k < 5 ? f.get(t + 2 - (k - 1) / 2, (k - 1) % 2) : y[t + 2 - (k - 5)]);
        int first = lateStart ? 14 : 0;
        Dense slopes =
                Regression.leastSquares(x.rowRange(first, 74), Dense.of(74 - first, 1, (t, k) -> y[first + t + 6]));
        assertThat(model.forecast(4).get(4, "y1")).isCloseTo(Vectors.dot(slopes.data(), x.row(77)), within(1e-7));
    }

    @Property(tries = 6)
    void intervalsOfStepsAndOfSumsCover(@ForAll long seed, @ForAll PcaEstimator.Method method) {
        Panel panel = RandomPanels.panel(seed, 1600, 8, 2);
        PcaModel model = PcaEstimator.builder()
                .method(method)
                .factors(2)
                .ownLags(1)
                .build()
                .fit(panel.slice(0, 600));
        double squares = 0;
        for (int origin = 600; origin < 1600; origin += 10) {
            Forecast sum =
                    model.applyTo(panel.slice(origin - 20, origin)).forecast(6).cumulative();
            for (int i = 0; i < 8; i++) {
                squares += Math.pow(
                                Vectors.sum(panel.slice(origin, origin + 6).column(i))
                                        - sum.mean().get(5, i),
                                2)
                        / sum.variance().orElseThrow().get(5, i);
            }
        }
        assertThat(squares / 800).isBetween(0.6, 1.6);
    }

    @Property(tries = 6)
    void aSeriesThatEndsEarlyIsForecastForTheRightDatesAndLessSurely(
            @ForAll long seed, @ForAll PcaEstimator.Method method) {
        Panel base = RandomPanels.panel(seed, 300, 30, 2);
        Random random = new Random(~seed);
        Panel whole = base.withValues(
                (t, i) -> i == 0 ? 10 * Math.sin(t * Math.PI / 4) + 0.3 * random.nextGaussian() : base.get(t, i));
        PcaEstimator estimator =
                PcaEstimator.builder().factors(2).method(method).shrinkage(0.1).build();
        Forecast early = estimator
                .fit(whole.withValues((t, i) -> i == 0 && t > 296 ? Double.NaN : whole.get(t, i)))
                .forecast(4);
        assertClose(early.mean().column(0), Vectors.of(4, step -> 10 * Math.sin((300 + step) * Math.PI / 4)), 0.25);
        // A wave is as predictable from four periods back as from one. A sum of shocks is not.
        Panel summed =
                base.withValues((t, i) -> i == 0 ? Vectors.sum(Arrays.copyOf(base.column(0), t + 1)) : base.get(t, i));
        ToDoubleFunction<Panel> variance =
                data -> estimator.fit(data).forecast(1).variance().orElseThrow().get(0, 0);
        assertThat(variance.applyAsDouble(
                        summed.withValues((t, i) -> i == 0 && t > 296 ? Double.NaN : summed.get(t, i))))
                .isGreaterThan(1.5 * variance.applyAsDouble(summed));
    }

    /** Beyond an eighth of the window, the own lags are left out. */
    @Property(tries = 20)
    void aSeriesThatEndsEarlyIsRegressedOnTheLagsThatItHas(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 14) int delay) {
        Panel whole = RandomPanels.panel(seed, 80, 20, 2);
        PcaModel model = TEXTBOOK.lags(1)
                .ownLags(2)
                .build()
                .fit(whole.withValues((t, i) -> i == 0 && t >= 80 - delay ? Double.NaN : whole.get(t, i)));
        int first = delay <= 10 ? delay + 1 : 0;
        Panel factors = model.factors();
        Dense x = Dense.of(
                80 - first,
                delay <= 10 ? 5 : 3,
                (row, k) -> k == 0
                        ? 1
                        : k < 3 ? factors.get(first + row, k - 1) : whole.get(first + row - delay - (k - 3), 0));
        int pairs = 79 - delay - first;
        Dense slopes = Regression.leastSquares(
                x.rowRange(0, pairs), Dense.of(pairs, 1, (row, k) -> whole.get(first + row + 1, 0)));
        assertThat(model.forecast(1).get(1, "y1"))
                .isCloseTo(Vectors.dot(slopes.data(), x.row(x.rows() - 1)), withinPercentage(1e-4));
    }

    @Property(tries = 5)
    void bicDropsLagsThatDoNothing(@ForAll long seed) {
        Panel panel = RandomPanels.panel(seed, 500, 60, 2);
        assertThat(TEXTBOOK.method(PcaEstimator.Method.ITERATED)
                        .lags(5)
                        .lagRule(PcaEstimator.LagRule.BIC)
                        .build()
                        .fit(panel)
                        .details())
                .containsEntry("lags", "1 (chosen by BIC)");
        Panel small = TEXTBOOK.lags(1)
                .ownLags(0)
                .build()
                .fit(panel.last(497))
                .forecast(1)
                .mean();
        Panel chosen = TEXTBOOK.lags(4)
                .ownLags(4)
                .lagRule(PcaEstimator.LagRule.BIC)
                .build()
                .fit(panel)
                .forecast(1)
                .mean();
        Panel all = TEXTBOOK.lags(4).ownLags(4).build().fit(panel).forecast(1).mean();
        assertThat(Windows.values(chosen).minus(Windows.values(small)).norm())
                .isLessThan(Windows.values(all).minus(Windows.values(small)).norm());
    }

    @Example
    void refusesAnAggregationThatCannotApply() {
        assertThatThrownBy(() -> Estimators.installed().create("pca(aggregation=y1)"))
                .hasMessageContaining("SERIES:RULE");
        assertThatThrownBy(() -> TEXTBOOK.aggregation(Map.of("y1", Aggregation.FLOW))
                        .build()
                        .fit(RandomPanels.panel(1, 60, 6, 2)))
                .hasMessageContaining("lower frequency");
    }
}
