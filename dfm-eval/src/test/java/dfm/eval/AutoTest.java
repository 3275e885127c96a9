package dfm.eval;

import static dfm.testing.Close.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Frequency;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoTest {
    private static Forecaster fit(Panel panel) {
        return Estimators.installed().create("auto").fit(panel);
    }

    private static Panel monthly(int periods, int series, Matrix.Cells values) {
        return Panel.of(
                Timeline.starting(Frequency.MONTHLY, "1980-01", periods),
                IntStream.rangeClosed(1, series).mapToObj(i -> "y" + i).toList(),
                values);
    }

    private static Results backtest(Panel panel, String rival) {
        return Backtest.builder(panel)
                .estimators("auto")
                .relativeTo(rival)
                .horizons(1, 6)
                .window(100)
                .test(25)
                .step(7)
                .build()
                .run();
    }

    @Test
    void whiteNoiseCostsLittleAgainstTheMean() {
        Random random = new Random(1);
        Results results = backtest(monthly(300, 12, (t, i) -> random.nextGaussian()), "mean");
        assertThat(results.score("auto", 1, "relative_mse")).isLessThan(1.02);
        assertThat(results.score("auto", 6, "relative_mse")).isLessThan(1.02);
        assertThat(results.score("auto", 1, "coverage")).isBetween(0.86, 0.94);
    }

    @Test
    void aSmoothSeasonIsLearntFromFewCyclesOfWeeks() {
        Random random = new Random(5);
        Panel weeks = Panel.of(
                Timeline.starting(Frequency.WEEKLY, "2020-01-06", 450),
                List.of("a", "b", "c", "d"),
                (t, i) -> 3 * Math.sin(2 * Math.PI * t / 52 + i) + random.nextGaussian());
        Results results = Backtest.builder(weeks)
                .estimators("auto")
                .relativeTo("seasonal-mean")
                .horizons(13)
                .window(110)
                .test(40)
                .step(8)
                .build()
                .run();
        // The mean of two years has 1.5 times the noise's variance as its MSE, and the true curve 1.
        assertThat(results.score("auto", 13, "relative_mse")).isLessThan(0.9);
    }

    @Test
    void aLeadingSeriesIsFound() {
        Random random = new Random(2);
        double[] leader = Vectors.of(301, t -> random.nextGaussian());
        Panel panel = monthly(
                300,
                8,
                (t, i) -> i == 0
                        ? leader[t + 1]
                        : i == 1 ? leader[t] + 0.5 * random.nextGaussian() : random.nextGaussian());
        assertThat(backtest(panel, "ar").score("auto", 1, "relative_mse", "y2")).isLessThan(0.5);
    }

    @Test
    void seasonalGrowthIsTakenInLogDifferencesAndMappedBack() {
        Random random = new Random(3);
        double[] walk = new double[6];
        IntToDoubleFunction expected = t -> 0.01 * t + 0.2 * Math.sin(Math.PI * t / 6);
        Panel panel = monthly(240, 6, (t, i) -> {
            walk[i] += 0.01 * random.nextGaussian();
            return 100 * Math.exp(expected.applyAsDouble(t) + walk[i]);
        });
        Forecaster model = fit(panel);
        assertThat(model.details().toString()).contains("6 in log differences", "seasonal means=6 series");
        assertClose(
                model.forecast(12).mean().column(0),
                Vectors.of(12, step -> 100 * Math.exp(expected.applyAsDouble(240 + step) + walk[0])),
                0.02);
        assertThat(Math.sqrt(model.forecast(9).variance().orElseThrow().get(8, 0))
                        / model.forecast(9).get(9, "y1"))
                .isBetween(0.02, 0.045);
    }

    @Test
    void oneExtremePeriodHardlyMovesTheForecasts() {
        Panel plain = RandomPanels.panel(4, 200, 10, 2);
        Panel summed = plain.withValues((t, i) -> Vectors.sum(Arrays.copyOf(plain.column(i), t + 1)));
        Forecast calm = fit(summed).forecast(1);
        Forecast shocked = fit(summed.withValues((t, i) -> summed.get(t, i) - (t == 185 ? 300 : 0)))
                .forecast(1);
        for (int i = 0; i < 10; i++) {
            assertThat(shocked.mean().get(0, i))
                    .isCloseTo(
                            calm.mean().get(0, i),
                            within(Math.sqrt(calm.variance().orElseThrow().get(0, i))));
        }
    }

    @Test
    void oddSeriesAndShortPanelsGiveFiniteForecasts() {
        Random random = new Random(5);
        Panel odd = monthly(60, 8, (t, i) -> switch (i) {
            case 0 -> t;
            case 1 -> t % 12;
            case 2 -> t == 30 ? 1 : 0;
            case 3 -> t % 3 == 2 ? random.nextGaussian() : Double.NaN;
            case 4 -> t % 2 == 0 ? Double.NaN : 1e9 + random.nextGaussian();
            case 5 -> Math.pow(1.2, t);
            case 6 -> t < 20 ? random.nextGaussian() : Double.NaN;
            default -> 1e-9 * Math.exp(3 * random.nextGaussian());
        });
        for (int rows : new int[] {3, 9, 20, 60}) {
            Forecast forecast = fit(odd.slice(0, rows)).forecast(30);
            assertThat(Windows.values(forecast.mean()).norm()
                            + Windows.values(forecast.variance().orElseThrow()).norm())
                    .as("%d rows", rows)
                    .isFinite();
        }
        assertClose(
                fit(odd).forecast(3).mean().select(List.of("y1", "y2")),
                Panel.ofRows(new double[][] {{60, 0}, {61, 1}, {62, 2}}),
                1e-3);
    }

    @Test
    void covariancesFollowTheVolatilityAndStayRegularOnAWidePanel() {
        Panel calm = RandomPanels.panel(6, 60, 90, 2);
        double[] means = Scaling.of(calm).mean();
        Panel stormy = calm.withValues((t, i) -> means[i] + (t < 52 ? 1 : 4) * (calm.get(t, i) - means[i]));
        CovarianceForecaster model = (CovarianceForecaster) fit(stormy);
        assertThat(model.covariance(1).isSingular()).isFalse();
        assertThat(model.covariance(1).get(3, 3))
                .isGreaterThan(model.covariance(40).get(3, 3))
                .isGreaterThan(
                        4 * ((CovarianceForecaster) fit(calm)).covariance(1).get(3, 3));
    }
}
