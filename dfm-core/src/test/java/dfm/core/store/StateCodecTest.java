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
import java.util.Optional;
import net.jqwik.api.Example;

class StateCodecTest {
    record Older(int count) {}

    record Part(@IfAbsent(2) double scale) {}

    record Newer(
            int count,
            @IfAbsent(1) int stride,
            @IfAbsent boolean flag,
            @IfAbsent Frequency kind,
            @IfAbsent String name,
            @IfAbsent int[] picks,
            @IfAbsent List<Warning> warnings,
            @IfAbsent Dense slopes,
            @IfAbsent Part part,
            Optional<Part> more) {}

    @Example
    void aFileThatLacksNewerFieldsOpensWithTheirDefaults() {
        StateCodec codec = new StateCodec(MethodHandles.lookup());
        ModelState older = codec.write(new Older(3));
        Newer read = codec.read(older, Newer.class);
        assertThat(List.of(
                        read.count(),
                        read.stride(),
                        read.flag(),
                        read.kind(),
                        read.name(),
                        read.warnings(),
                        read.part(),
                        read.more()))
                .containsExactly(3, 1, false, Frequency.YEARLY, "", List.of(), new Part(2), Optional.empty());
        assertThat(read.picks()).isEmpty();
        assertThat(read.slopes().data()).isEmpty();
        assertThat(codec.read(codec.write(read).with("more", codec.write(new Part(5))), Newer.class)
                        .more())
                .contains(new Part(5));
        assertThatThrownBy(() -> codec.read(ModelState.empty(), Newer.class)).hasMessageContaining("count");
    }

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
