package dfm.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.kalman.Nowcast;
import dfm.kalman.NowcastData;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaggingSeriesTest {
    private static final int ROWS = 240;

    /** Levels of a monthly y2 and of noise, and in y1 a quarterly level that grows with y2. */
    private static Panel quarterly(double collapse) {
        Random random = new Random(1);
        double[] logs = new double[ROWS];
        for (int t = 1; t < ROWS; t++) {
            logs[t] = logs[t - 1] + 0.003 + 0.01 * random.nextGaussian() + (t == ROWS - 3 ? collapse : 0);
        }
        return RandomPanels.panel(1, ROWS, 5, 1)
                .withValues((t, i) -> i > 1
                        ? random.nextGaussian()
                        : i == 1
                                ? 50 * Math.exp(logs[t])
                                : t % 3 == 2
                                        ? 100
                                                * Math.exp((logs[t] + logs[t - 1] + logs[t - 2]) / 3
                                                        + 0.001 * random.nextGaussian())
                                        : Double.NaN);
    }

    private static AutoModel fit(Panel panel) {
        return AutoEstimator.builder().build().fit(panel);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, -0.2})
    void aQuarterlyLevelFollowsThePublishedMonths(double jump) {
        Panel all = quarterly(jump);
        Panel known = all.slice(0, ROWS - 1);
        AutoModel model = fit(known);
        double forecast = model.forecast(1).get(1, "y1");
        assertThat(forecast).isCloseTo(all.get(ROWS - 1, 0), withinPercentage(1.5));
        assertThat(Nowcast.builder(model, "y1").of(NowcastData.of(known)).value())
                .isCloseTo(forecast, within(1e-6));
        assertThat(AutoEstimator.builder()
                        .build()
                        .restore(model.state())
                        .forecast(6)
                        .mean())
                .isEqualTo(model.forecast(6).mean());
    }

    @Test
    void theNowcastOfAMonthThatNoSeriesHasIsTheForecast() {
        Panel panel = RandomPanels.panel(3, 80, 4, 1);
        AutoModel model = fit(panel);
        Nowcast nowcast = Nowcast.builder(model, "y1").of(NowcastData.of(panel));
        Forecast forecast = model.forecast(1);
        assertThat(nowcast.value()).isCloseTo(forecast.get(1, "y1"), within(1e-9));
        assertThat(nowcast.path().variance().orElseThrow().get(0, "y1"))
                .isCloseTo(forecast.variance().orElseThrow().get(0, "y1"), within(1e-9));
    }

    @Test
    void aQuarterlySeriesSharesItsIndicatorsShocks() {
        Forecast forecast = fit(quarterly(0)).forecast(3);
        double[] target = forecast.responses(0).orElseThrow().common().row(2);
        double[] indicator = forecast.responses(1).orElseThrow().common().row(1);
        Panel variance = forecast.variance().orElseThrow();
        assertThat(Vectors.dot(target, indicator) / Math.sqrt(variance.get(2, 0) * variance.get(1, 1)))
                .isGreaterThan(0.6);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aSeriesThatLagsFollowsOneThatIsOut(int lag) {
        Random random = new Random(2);
        double[] walk = new double[ROWS];
        for (int t = 1; t < ROWS; t++) {
            walk[t] = walk[t - 1] + (t == ROWS - 1 ? 3 : random.nextGaussian());
        }
        double[] own = new double[4];
        Panel all = RandomPanels.panel(1, ROWS, 4, 1)
                .withValues((t, i) -> 100 + (i < 2 ? walk[t] : 0) + (own[i] += 0.1 * random.nextGaussian()));
        Panel known = all.withValues((t, i) -> i == 0 && t >= ROWS - lag ? Double.NaN : all.get(t, i));
        Forecast forecast = fit(known).forecast(1);
        assertThat(forecast.responses(0).orElseThrow().unpublished().get(lag - 1))
                .isCloseTo(all.get(ROWS - 1, 0), within(0.8));
        assertThat(forecast.get(1, "y1")).isCloseTo(all.get(ROWS - 1, 0), within(1.0));
        assertThat(forecast.variance().orElseThrow().get(0, 0))
                .isLessThan(1.4 * forecast.variance().orElseThrow().get(0, 1));
    }
}
