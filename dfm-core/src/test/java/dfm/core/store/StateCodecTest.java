package dfm.core.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Warning;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.testing.RandomPanels;
import java.lang.invoke.MethodHandles;
import java.util.List;
import net.jqwik.api.Example;

class StateCodecTest {
    record Stored(
            int count, boolean flag, Frequency kind, List<Dense> blocks, List<Warning> warnings, Scaling scaling) {}

    @Example
    void aRecordSurvivesItsStateAndDamageIsNamed() {
        StateCodec codec = new StateCodec(MethodHandles.lookup());
        Scaling scaling = Scaling.of(RandomPanels.panel(1, 9, 3, 1));
        ModelState state = codec.write(new Stored(
                3, true, Frequency.DAILY, List.of(Dense.identity(2)), List.of(new Warning("a", "b")), scaling));
        Stored back = codec.read(state, Stored.class);
        assertThat(List.of(back.count(), back.flag(), back.kind(), back.warnings()))
                .containsExactly(3, true, Frequency.DAILY, List.of(new Warning("a", "b")));
        assertThat(back.blocks().get(0).data()).containsExactly(1, 0, 0, 1);
        assertThat(back.scaling().scale()).isEqualTo(scaling.scale());
        assertThatThrownBy(() -> codec.read(state.with("kind", "X"), Stored.class))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("kind");
    }
}
