package dfm.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.api.Panel;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.numerics.Vectors;
import dfm.testing.RandomPanels;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BridgeEstimatorTest {
    private static final int ROWS = 480;

    /** Twenty white indicators, and in y1 the sum of y2 over periods of some rows, with little noise. The last row but one may collapse. */
    private static Panel draw(AggregationRule rule, int stride, double collapse) {
        Random random = new Random(5);
        Panel x = RandomPanels.panel(1, ROWS, 21, 1)
                .withValues((t, i) -> random.nextGaussian() + (t == ROWS - 2 ? collapse : 0));
        double[] weights = Aggregations.weights(rule, stride);
        return x.withValues((t, i) -> i > 0
                ? x.get(t, i)
                : t % stride != stride - 1 || t < weights.length
                        ? Double.NaN
                        : 2
                                + 0.05 * random.nextGaussian()
                                + Vectors.dot(weights, Vectors.of(weights.length, lag -> x.get(t - lag, 1))));
    }

    private static Panel without(Panel all, int rows) {
        return all.slice(0, ROWS - rows).withValues((t, i) -> i == 0 && t == ROWS - 1 ? Double.NaN : all.get(t, i));
    }

    private static Nowcast nowcast(Panel data) {
        return Nowcast.builder(BridgeEstimator.builder().build().fit(data), "y1")
                .of(NowcastData.of(data));
    }

    @ParameterizedTest
    @CsvSource({"FLOW_CHANGE,3,0", "FLOW,3,0", "STOCK,3,0", "FLOW_CHANGE,12,0", "FLOW_CHANGE,3,-50"})
    void findsTheIndicatorAndItsAggregationAndFollowsACollapse(AggregationRule rule, int stride, double collapse) {
        Panel all = draw(rule, stride, collapse);
        assertThat(nowcast(without(all, 0)).value())
                .isCloseTo(all.get(ROWS - 1, 0), within(0.2 + 0.05 * Math.abs(collapse)));
    }

    @Test
    void theVarianceIsThatOfTheMonthsStillToCome() {
        Panel all = draw(AggregationRule.FLOW_CHANGE, 3, 0);
        assertThat(nowcast(without(all, 2)).path().variance().orElseThrow().get(0, 0))
                .isCloseTo((1 + 4) / 9.0, withinPercentage(20));
    }

    @Test
    void anotherQuarterlySeriesThatIsAlreadyOutIsUsed() {
        Random random = new Random(6);
        double[] shared = Vectors.of(ROWS, t -> 3 * random.nextGaussian());
        Panel all = RandomPanels.panel(1, ROWS, 4, 1)
                .withValues((t, i) -> i > 1
                        ? random.nextGaussian()
                        : t % 3 == 2 ? shared[t] + 0.1 * random.nextGaussian() : Double.NaN);
        Nowcast nowcast = nowcast(without(all, 0));
        assertThat(nowcast.value()).isCloseTo(shared[ROWS - 1], within(0.6));
        assertThat(nowcast.path().variance().orElseThrow().get(0, 0)).isLessThan(0.5);
    }

    @Test
    void aPanelWithoutIndicatorsGetsItsMeans() {
        Panel alone = draw(AggregationRule.STOCK, 3, 0).select(List.of("y1"));
        assertThat(BridgeEstimator.builder().build().fit(alone).forecast(3).get(3, "y1"))
                .isCloseTo(2, within(0.5));
    }
}
