package dfm.papers;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Scenario;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.kalman.EmEstimator;
import dfm.kalman.KalmanModel;
import dfm.kalman.Noise;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scenarios and paths, for every estimator and against plain Gaussian conditioning. */
class ScenarioProperties {
    private static final Panel PANEL = ReleasedResultsTest.Kind.QUARTERLY.panel();

    static Stream<String> names() {
        return EveryEstimatorProperties.names();
    }

    private static Forecast forecast(String spec, Panel panel, int horizon) {
        return Estimators.installed().create(spec).fit(panel).forecast(horizon);
    }

    private static Panel assuming(Forecast forecast, Matrix.Cells values) {
        return forecast.mean().withValues(values);
    }

    @Property(tries = 10)
    void forEmAScenarioIsSmoothingWithTheValuesAppended(@ForAll long seed, @ForAll Noise noise) {
        Random random = new Random(seed);
        KalmanModel model = EmEstimator.builder()
                .factors(2)
                .noise(noise)
                .iterations(10)
                .build()
                .fit(PANEL);
        Forecast base = model.forecast(6);
        Panel assumed = assuming(
                base,
                (t, i) -> (i < 4 || t % 3 == 2) && (t + i == 0 || random.nextInt(4) == 0)
                        ? base.mean().get(t, i) + random.nextGaussian()
                        : Double.NaN);
        Forecast given = base.given(assumed).forecast();
        KalmanModel appended = model.update(assumed);
        assertClose(given.mean(), appended.filled().last(6), 1e-7);
        assertClose(given.variance().orElseThrow(), appended.filledVariances().last(6), 1e-7);
    }

    @ParameterizedTest
    @MethodSource("names")
    void everyEstimatorMeetsAScenarioInItsIntervalsAndPaths(String name) {
        Forecast base = forecast(name, PANEL, 3);
        double high = base.quantile(2, "y1", 0.99);
        Scenario scenario = base.given(assuming(base, (t, i) -> t == 1 && i == 0 ? high : Double.NaN));
        assertThat(scenario.probability()).isCloseTo(0.02, within(0.001));
        assertThat(scenario.forecast().lower(2, "y1", 0.9)).isEqualTo(high);
        assertThat(scenario.forecast().paths(3, 1))
                .allSatisfy(path -> assertThat(path.get(1, 0)).isCloseTo(high, within(1e-6)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"pca", "auto", "em", "var", "cva", "periodic", "spectral", "combine", "favar"})
    void aScenarioMovesTheSeriesThatShareItsFactorMonthlyOrQuarterly(String spec) {
        Random random = new Random(1);
        double[] factor = Vectors.of(240, t -> random.nextGaussian());
        Panel panel = RandomPanels.panel(1, 240, 8, 1).withValues((t, i) -> factor[t] + 0.3 * random.nextGaussian());
        Forecast base = forecast(spec.equals("combine") ? "combine(pca,em)" : spec, panel, 1);
        assertThat(base.given(assuming(base, (t, i) -> i == 0 ? 2 : Double.NaN))
                        .forecast()
                        .get(1, "y2"))
                .isBetween(1.3, 2.2);
        if (spec.equals("pca") || spec.equals("em")) {
            Forecast mixed = forecast(
                    spec + "(quarterly=stock)",
                    panel.withValues((t, i) -> i == 1 && t % 3 != 2 ? Double.NaN : panel.get(t, i)),
                    3);
            assertThat(mixed.given(assuming(mixed, (t, i) -> i == 0 && t == 2 ? 2 : Double.NaN))
                            .forecast()
                            .get(3, "y2"))
                    .isBetween(1.3, 2.2);
        }
    }

    @Test
    void pathsHaveTheStatedMeansAndCovariancesAndRepeat() {
        KalmanModel model = EmEstimator.builder().factors(2).build().fit(ReleasedResultsTest.Kind.STATIONARY.panel());
        Forecast forecast = model.forecast(3);
        List<Panel> paths = forecast.paths(20_000, 5);
        Dense atTwo = Dense.of(paths.size(), 6, (k, i) -> paths.get(k).get(1, i));
        Dense overSteps = Dense.of(paths.size(), 3, (k, step) -> paths.get(k).get(step, 3));
        assertClose(atTwo.columnMeans(), forecast.mean().row(1), 0.005);
        assertClose(
                atTwo.centred().gram().scaled(1.0 / paths.size()).toArray(),
                model.covariance(2).toMatrix().toArray(),
                0.03);
        assertClose(
                overSteps.centred().gram().scaled(1.0 / paths.size()).toArray(),
                forecast.stepCovariance(3).orElseThrow().toArray(),
                0.03);
        assertThat(forecast.paths(4, 5)).isEqualTo(forecast.paths(4, 5)).isNotEqualTo(forecast.paths(4, 6));
    }

    @Test
    void aScenarioInLevelsIsOneInTheirLogarithms() {
        Panel levels = ReleasedResultsTest.Kind.LEVELS.panel().select(List.of("y2", "y3", "y5"));
        Transforms growth = Transforms.all(Transform.LOGDIFF);
        Forecast changes = forecast("var", growth.apply(levels), 3);
        Panel ofChanges = assuming(changes, (t, i) -> i == 0 && t < 2 ? 0.03 : Double.NaN);
        Forecast expected = growth.invert(changes.given(ofChanges).forecast(), levels);
        Scenario scenario = growth.invert(changes, levels)
                .given(assuming(
                        changes, (t, i) -> i == 0 && t < 2 ? expected.mean().get(t, 0) : Double.NaN));
        assertClose(scenario.forecast().mean(), expected.mean(), 1e-8);
        assertClose(scenario.forecast().upper(0.9), expected.upper(0.9), 1e-8);
        assertThat(scenario.distance()).isCloseTo(changes.given(ofChanges).distance(), withinPercentage(1e-4));
    }

    @Test
    void theSurpriseIsChiSquared() {
        Forecast base = forecast("mean", ReleasedResultsTest.Kind.STATIONARY.panel(), 1);
        for (int count = 1; count <= 5; count++) {
            int assumed = count;
            Scenario scenario = base.given(assuming(
                    base,
                    (t, i) -> i < assumed ? base.quantile(0.9772498680518208).get(0, i) : Double.NaN));
            assertThat(scenario.probability())
                    .isCloseTo(
                            1 - new ChiSquaredDistribution(null, count).cumulativeProbability(4 * count), within(1e-9));
        }
    }

    @Test
    void aQuarterMayBeGivenInAnyOfItsMonthsOrByName() {
        Forecast base = forecast("em", PANEL, 6);
        Panel expected = base.given(assuming(base, (t, i) -> i == 4 && t == 5 ? 9 : Double.NaN))
                .forecast()
                .mean();
        assertThat(base.given(assuming(base, (t, i) -> i == 4 && t == 3 ? 9 : Double.NaN))
                        .forecast()
                        .mean())
                .isEqualTo(expected);
        Timeline quarter = Timeline.starting(Frequency.QUARTERLY, "1998-Q2", 1);
        assertThat(base.given(Panel.of(quarter, List.of("y5"), (t, i) -> 9))
                        .forecast()
                        .mean())
                .isEqualTo(expected);
        assertThatThrownBy(() -> base.given(Panel.of(quarter, List.of("y1"), (t, i) -> 9)))
                .hasMessageContainingAll("y1", "quarterly");
        assertThatThrownBy(() -> base.given(assuming(base, (t, i) -> i == 4 && t < 2 ? t : Double.NaN)))
                .hasMessageContainingAll("contradicts", "y5", "1998-03");
    }

    @Test
    void badScenariosNameTheirCause() {
        Forecast base = forecast("pca", PANEL, 2);
        BiFunction<String, String, Panel> one =
                (date, name) -> Panel.of(Timeline.starting(Frequency.MONTHLY, date, 1), List.of(name), (t, i) -> 1);
        assertThatThrownBy(() -> base.given(one.apply("1998-01", "x"))).hasMessageContaining("Unknown series");
        assertThatThrownBy(() -> base.given(one.apply("1997-12", "y1")))
                .hasMessageContainingAll("1997-12", "not in the future");
        assertThatThrownBy(() -> base.given(one.apply("1998-03", "y1"))).hasMessageContainingAll("1998-03", "horizon");
        assertThatThrownBy(() -> Forecast.of(base.mean()).paths(5, 1)).hasMessageContainingAll("joint", "pca");
    }
}
