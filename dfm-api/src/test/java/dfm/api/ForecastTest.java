package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dfm.testing.RandomPanels;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastTest {
    private final Forecast points = Forecast.after(RandomPanels.panel(1, 12, 1, 1), 3, (row, i) -> row + 1);
    private final Forecast spread = points.withVariance((row, i) -> 4);

    @Test
    void startsAfterTheHistory() {
        assertThat(points.mean().timeline()).hasToString("1991-01 to 1991-03, monthly");
        assertThat(points.get(2, "y1")).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"0.5,0.6744897501960817", "0.9,1.6448536269514722", "0.95,1.959963984540054", "0.999,3.2905267314919255"
    })
    void intervalsHaveTheTabulatedNormalQuantiles(double coverage, double z) {
        assertThat(spread.upper(coverage).get(0, 0)).isCloseTo(1 + 2 * z, within(1e-9));
        assertThat(spread.lower(coverage).get(0, 0)).isCloseTo(1 - 2 * z, within(1e-9));
    }

    @Test
    void sumsUseTheCovarianceBetweenStepsOrSayThatTheyLackIt() {
        Forecast related = spread.withStepCovariance(i -> Matrix.of(3, 3, (a, b) -> a == b ? 4 : 1))
                .cumulative();
        assertThat(related.mean().column(0)).containsExactly(1, 3, 6);
        assertThat(related.variance().orElseThrow().column(0)).containsExactly(4, 10, 18);
        assertThat(related.warnings()).isEmpty();
        assertThat(spread.cumulative().variance().orElseThrow().column(0)).containsExactly(4, 8, 12);
        assertThat(spread.cumulative().warnings()).map(Warning::kind).containsExactly("independent-steps");
    }

    @Test
    void boundsByStepCountAsThePointsDo() {
        assertThat(spread.lower(2, "y1", 0.9)).isCloseTo(spread.get(2, "y1") - 2 * 1.6448536269514722, within(1e-9));
        assertThat(spread.upper(1, "y1", 0.9)).isEqualTo(spread.upper(0.9).get(0, "y1"));
        assertThat(spread.quantile(3, "y1", 0.5)).isEqualTo(3);
    }

    @Test
    void responsesGiveTheVariancesAndTheSums() {
        Forecast joint = points.withResponses(i -> new Responses(
                Matrix.of(3, 1, (step, k) -> 1), Matrix.of(3, 3, (step, k) -> step == k ? 2 : 0), List.of()));
        assertThat(joint.variance().orElseThrow().column(0)).containsExactly(5, 5, 5);
        assertThat(joint.stepCovariance(0).orElseThrow().row(0)).containsExactly(5, 1, 1);
        assertThat(joint.cumulative().variance().orElseThrow().column(0)).containsExactly(5, 12, 21);
        assertThat(joint.cumulative().isJoint()).isTrue();
    }

    @Test
    void aSumCountsEachQuarterOnce() {
        Panel quarterly = RandomPanels.panel(1, 24, 1, 1).withValues((t, i) -> t % 3 == 2 ? t : Double.NaN);
        Forecast year = Forecast.after(quarterly, 12, (row, i) -> 2)
                .withVariance((row, i) -> 1)
                .cumulative();
        assertThat(year.get(12, "y1")).isEqualTo(8);
        assertThat(year.variance().orElseThrow().get(11, 0)).isEqualTo(4);
    }

    @Test
    void anAbsurdForecastIsNamedAndATrendIsNot() {
        Panel history = RandomPanels.panel(1, 30, 2, 1).withValues((t, i) -> i == 0 ? t : t % 2);
        Forecast onward = Forecast.after(history, 60, (row, i) -> i == 0 ? 30 + row : 0.5);
        assertThat(onward.checkedAgainst(history).warnings()).isEmpty();
        assertThat(Forecast.after(history, 2, (row, i) -> 9)
                        .checkedAgainst(history)
                        .warnings())
                .singleElement()
                .asString()
                .contains("auto")
                .endsWith(": y2.");
    }

    @Test
    void refusesIntervalsThatDoNotExist() {
        assertThatThrownBy(() -> points.lower(0.9)).hasMessageContaining("no variances");
        assertThatThrownBy(() -> spread.lower(90)).hasMessageContaining("such as 0.9");
        assertThatThrownBy(() -> Forecast.requireHorizon(0)).isInstanceOf(InputException.class);
    }
}
