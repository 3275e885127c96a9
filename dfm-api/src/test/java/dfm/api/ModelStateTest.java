package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ModelStateTest {
    @Test
    void keepsAPanelAndTheSeasonsOfASlice() {
        Timeline days =
                Timeline.starting(Frequency.TRADING_DAYS, "2020-01-02", 9).slice(3, 9);
        Panel panel = Panel.of(days, List.of("a", "b"), (t, i) -> t == i ? Double.NaN : t / 7.0 + i);
        Panel restored = ModelState.empty().with("rows", panel).panel("rows");
        assertThat(restored).isEqualTo(panel);
        assertThat(restored.timeline().season(0, 5)).isEqualTo(3);
        assertThat(ModelState.empty().with("t", Timeline.numbered(7, 2)).timeline("t"))
                .isEqualTo(Timeline.numbered(7, 2));
    }

    @Test
    void sharesNoArrayWithItsCaller() {
        double[] values = {1};
        ModelState state = ModelState.empty().with("v", values);
        values[0] = 2;
        state.numbers("v")[0] = 3;
        assertThat(state.numbers("v")).containsExactly(1);
    }

    @Test
    void namesAnEntryThatIsAbsentOrOfAnotherKind() {
        ModelState state = ModelState.empty().with("lags", 2.5).withTexts("names", List.of("a"));
        assertThatThrownBy(() -> state.integer("lags")).hasMessageContainingAll("damaged", "lags", "whole number");
        assertThatThrownBy(() -> state.children("names")).hasMessageContainingAll("damaged", "names");
        assertThatThrownBy(() -> state.text("absent")).hasMessageContainingAll("damaged", "absent");
    }
}
