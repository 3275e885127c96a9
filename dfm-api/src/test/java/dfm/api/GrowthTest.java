package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class GrowthTest {
    private static final Transforms ANNUALIZED = Transforms.all(Transform.NONE).with("y", Growth.ANNUALIZED);

    /** A quarterly series in a monthly panel, which grows by 1% a quarter. */
    private static final Panel LEVELS = Panel.of(
            Timeline.starting(Frequency.MONTHLY, "2000-01", 24),
            List.of("y"),
            (t, i) -> t % 3 == 2 ? 50 * Math.pow(1.01, (t - 2) / 3.0) : Double.NaN);

    @Test
    void growthIsCompoundedOverTheSeriesOwnPeriods() {
        assertThat(ANNUALIZED.apply(LEVELS).get(23, 0)).isCloseTo(4.060401, within(1e-9));
        assertThat(ANNUALIZED.with("y", Growth.PERCENT).apply(LEVELS).get(23, 0))
                .isCloseTo(1, within(1e-9));
        assertThat(ANNUALIZED.with("y", Transform.DIFF).nameOf("y")).isEqualTo("diff");
    }

    @Test
    void ratesMapBackToLevelsWithTheirErrors() {
        Forecast rates =
                Forecast.after(ANNUALIZED.apply(LEVELS), 6, (t, i) -> 4.060401).withVariance((t, i) -> 1);
        Forecast levels = ANNUALIZED.invert(rates, LEVELS);
        double last = LEVELS.get(23, 0);
        assertThat(levels.get(6, "y")).isCloseTo(last * 1.01 * 1.01, within(1e-9));
        assertThat(levels.upper(3, "y", 0.8))
                .isCloseTo(last * Math.pow(1 + rates.upper(3, "y", 0.8) / 100, 0.25), within(2e-3));
    }
}
