package dfm.auto;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.forecast.Normal;
import dfm.numerics.Vectors;
import dfm.periodic.BlockDfmEstimator;
import dfm.periodic.ParEstimator;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long and double seasons, and quantiles. */
class SeasonsTest {
    private static final AutoEstimator AUTO = AutoEstimator.builder().build();

    /** A daily peak that is absent at weekends, with noise of variance 1. */
    private static Panel hours(int weeks) {
        Random random = new Random(1);
        return Panel.of(
                Timeline.starting(Frequency.HOURLY, "2024-01-01T00:00", 168 * weeks),
                List.of("a", "b"),
                (t, i) -> pattern(t) + random.nextGaussian());
    }

    private static double pattern(int hour) {
        return 20 + (hour % 168 < 120 ? 10 * Math.max(0, Math.sin(Math.PI * (hour % 24 - 6) / 12)) : 0);
    }

    private static double distanceFromPattern(Forecast forecast) {
        return Vectors.mean(Vectors.of(168, step -> Math.pow(forecast.mean().get(step, 0) - pattern(step), 2)));
    }

    /** The mean of each hour of the week over w weeks would be 1 / w away. */
    @ParameterizedTest
    @CsvSource({"4, 0.5", "8, 0.25", "30, 0.15"})
    void quietWeekendsAreLearnt(int weeks, double most) {
        assertThat(distanceFromPattern(AUTO.fit(hours(weeks)).forecast(168))).isLessThan(most);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"periodic(long-period=168)", "block-dfm(long-period=168)", "par(long-period=168,asinh=true)"})
    void thePeriodicFamilyTakesThemToo(String spec) {
        Storable model = (Storable) Families.estimators().create(spec).fit(hours(12));
        Forecast forecast = model.forecast(168);
        assertThat(distanceFromPattern(forecast)).isLessThan(0.2);
        assertThat(forecast.upper(3, "a", 0.9) - forecast.lower(3, "a", 0.9)).isBetween(2.5, 4.2);
        assertThat(((Storable.Restorer) Families.estimators().create(spec))
                        .restore(model.state())
                        .forecast(168)
                        .upper(0.9))
                .isEqualTo(forecast.upper(0.9));
    }

    @Test
    void theBuildersSetWhatTheSpecsDo() {
        Panel panel = hours(4);
        assertThat(ParEstimator.builder()
                        .longPeriod(168)
                        .asinh(true)
                        .build()
                        .fit(panel)
                        .forecast(2)
                        .mean())
                .isEqualTo(Families.estimators()
                        .create("par(long-period=168,asinh=true)")
                        .fit(panel)
                        .forecast(2)
                        .mean());
        assertThat(BlockDfmEstimator.builder()
                        .longPeriod(168)
                        .asinh(true)
                        .build()
                        .fit(panel)
                        .forecast(2)
                        .mean())
                .isEqualTo(Families.estimators()
                        .create("block-dfm(long-period=168,asinh=true)")
                        .fit(panel)
                        .forecast(2)
                        .mean());
    }

    @Test
    void dailyDataHasItsWeekAndItsYear() {
        Random random = new Random(2);
        Timeline days = Timeline.starting(Frequency.DAILY, "2019-01-01", 4 * 365 + 120);
        IntToDoubleFunction expected = t -> 5 * Math.sin(2 * Math.PI * t / 365.25) + (t % 7 == 3 ? 4 : 0);
        Panel past = Panel.of(days, List.of("a"), (t, i) -> expected.applyAsDouble(t) + random.nextGaussian())
                .slice(0, 4 * 365);
        double[] forecasts = AUTO.fit(past).forecast(120).mean().column(0);
        assertThat(Vectors.mean(
                        Vectors.of(120, step -> Math.pow(forecasts[step] - expected.applyAsDouble(4 * 365 + step), 2))))
                .isLessThan(0.15);
    }

    @Test
    void aKnownSeriesEntersTheDayAheadRegressionsAndTheModelIsSaved() {
        Panel plain = hours(20);
        Panel driven = plain.withValues(
                (t, i) -> i == 0 ? plain.get(t, 0) + 5 * (plain.get(t, 1) - pattern(t)) : plain.get(t, 1) - pattern(t));
        Storable.Restorer estimator =
                (Storable.Restorer) AUTO.withKnown(List.of("b")).orElseThrow();
        Storable model = (Storable) estimator.fit(driven.slice(0, 19 * 168));
        Forecast forecast = ((RegressionForecaster) model).forecast(driven.last(168));
        // Without the known series the mean squared error is 26.
        assertThat(Vectors.mean(Vectors.of(
                        168,
                        step -> Math.pow(
                                forecast.mean().get(step, 0) - driven.last(168).get(step, 0), 2))))
                .isLessThan(2);
        assertThat(((RegressionForecaster) estimator.restore(model.state()))
                        .forecast(driven.last(168))
                        .upper(0.9))
                .isEqualTo(forecast.upper(0.9));
        assertThat(forecast.cumulative().variance().orElseThrow().get(23, 0)).isGreaterThan(10);
    }

    /** No linear regression sees either effect, since both are even in the known series. */
    @Test
    void aKnownSeriesBendsTheForecastAndSetsItsSpread() {
        Random random = new Random(4);
        Panel plain = hours(40);
        double[] load = Vectors.of(plain.periods(), t -> random.nextGaussian());
        Panel driven = plain.withValues((t, i) -> i == 1
                ? load[t]
                : pattern(t) + 2 * Math.abs(load[t]) + (0.3 + 0.5 * Math.abs(load[t])) * random.nextGaussian());
        RegressionForecaster model = (RegressionForecaster)
                AUTO.withKnown(List.of("b")).orElseThrow().fit(driven);
        Panel future = Panel.of(plain.timeline().next(24), List.of("b"), (step, i) -> step == 2 ? 2 : 0);
        Forecast forecast = model.forecast(future);
        IntToDoubleFunction width = step -> forecast.upper(step, "a", 0.8) - forecast.lower(step, "a", 0.8);
        assertThat(forecast.get(3, "a") - forecast.get(5, "a")).isBetween(3.0, 5.0);
        assertThat(width.applyAsDouble(3) / width.applyAsDouble(5)).isGreaterThan(1.5);
    }

    @Test
    void quantilesFollowSkewedErrorsAndNeverCross() {
        Random random = new Random(3);
        Panel skewed = RandomPanels.panel(1, 400, 8, 1).withValues((t, i) -> -Math.exp(0.5 * random.nextGaussian()));
        Forecast forecast = AUTO.fit(skewed).forecast(2);
        double[] probabilities = {0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999};
        double[] found = Arrays.stream(probabilities)
                .map(p -> Vectors.mean(forecast.quantile(p).row(0)))
                .toArray();
        assertThat(found).isSorted();
        assertClose(
                Arrays.copyOfRange(found, 1, 6),
                Vectors.of(5, k -> -Math.exp(-0.5 * Normal.quantile(probabilities[k + 1]))),
                0.06);
    }
}
