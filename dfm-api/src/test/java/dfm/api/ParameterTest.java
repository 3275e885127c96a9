package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParameterTest {
    private static final Parameter<Integer> LAGS = Parameter.integer("lags", 6, 1, 24, "Lags.");
    private static final Parameter<Optional<Double>> CLIP = Parameter.number(
                    "outliers", 10, 0.5, Double.POSITIVE_INFINITY, "Clip.")
            .or("off");

    @ParameterizedTest
    @ValueSource(strings = {"0", "25", "2.5", "six", "", "99999999999999999999"})
    void aWrongValueGetsTheRange(String text) {
        assertThatThrownBy(() -> LAGS.parse(text)).hasMessageContaining("lags must be a whole number from 1 to 24");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "Infinity", "1e999", "1d", "0x1p3", "0.4"})
    void aNumberIsFiniteAndPlain(String text) {
        assertThatThrownBy(() -> CLIP.parse(text)).hasMessageContaining("a number of at least 0.5, or off");
    }

    @Test
    void valuesReadBackAsTheyAreWritten() {
        for (Optional<Double> value :
                List.of(Optional.<Double>empty(), Optional.of(3.0), Optional.of(1e21), Optional.of(2 / 3.0))) {
            assertThat(CLIP.parse(CLIP.format(value))).isEqualTo(value);
        }
        assertThat(Parameter.choice("calendar", Frequency.DAILY, "Calendar.").parse("trading-days"))
                .isEqualTo(Frequency.TRADING_DAYS);
        assertThat(Parameter.flag("scale", true, "Scale.").parse("off")).isFalse();
    }

    @Test
    void aSpecSetsSomeValuesAndTheRestHaveTheirDefaults() {
        Parameters values = Parameters.of(Spec.parse("a(outliers=4)"), List.of(LAGS, CLIP));
        assertThat(values.get(LAGS)).isEqualTo(6);
        assertThat(values.get(CLIP)).contains(4.0);
        assertThat(values.isGiven(LAGS)).isFalse();
        assertThatThrownBy(() -> values.with(LAGS, 0)).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> Parameters.of(Spec.parse("a(lgas=4)"), List.of(LAGS)))
                .hasMessageContaining("Did you mean \"lags\"");
    }
}
