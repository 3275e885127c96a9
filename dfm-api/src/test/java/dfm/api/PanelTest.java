package dfm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.testing.RandomPanels;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PanelTest {
    private final Panel panel = RandomPanels.panel(1, 24, 3, 1);

    @Test
    void sharesNoArrayWithItsCaller() {
        double[][] rows = {{1, 2}, {3, 4}};
        Panel made = Panel.ofRows(rows);
        rows[0][0] = 9;
        made.column(0)[0] = 9;
        made.row(0)[0] = 9;
        assertThat(made.get(0, "y1")).isEqualTo(1);
    }

    @Test
    void slicesJoinUpAgainWithSeriesMatchedByName() {
        assertThat(panel.slice(0, 10).append(panel.slice(10, 24).select(List.of("y3", "y1", "y2"))))
                .isEqualTo(panel);
        assertThat(panel.between("1991", "1991")).isEqualTo(panel.last(12));
        assertThatThrownBy(() -> panel.slice(0, 10).append(panel.slice(11, 24)))
                .hasMessageContaining("must start right after");
    }

    @Test
    void aSliceCannotReachBeyondItself() {
        assertThatThrownBy(() -> panel.slice(0, 10).get(10, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void findsGapsAndQuarterlySeries() {
        Panel mixed = panel.withValues((t, i) -> (i == 0 && t % 3 != 2) || (i == 1 && t == 5) ? Double.NaN : 1);
        assertThat(IntStream.range(0, 3).map(mixed::stride)).containsExactly(3, 1, 1);
        assertThat(IntStream.range(0, 3).map(mixed::gaps)).containsExactly(16, 1, 0);
        assertThat(mixed.complete().series()).containsExactly("y3");
    }

    @Test
    void namesWhatIsWrong() {
        assertThatThrownBy(() -> panel.withValues((t, i) -> t == 2 && i == 1 ? Double.POSITIVE_INFINITY : 0))
                .hasMessageContainingAll("y2", "1990-03", "infinite");
        assertThatThrownBy(() -> panel.select(List.of("y1", "y1"))).hasMessageContaining("repeated");
        assertThatThrownBy(() -> panel.column("Y2")).hasMessageContaining("Did you mean \"y2\"");
        assertThatThrownBy(() -> Panel.ofRows(new double[][] {{1, 2}, {3}}))
                .hasMessageContaining("1 values for 2 series");
    }
}
