package dfm.api.support;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CellLimitTest {
    @Test
    void aHeapOfFourTimesTheirSizeAdmitsAMillionSeries() {
        long cells = 1_000_000L * 250;
        assertThat(CellLimit.forHeap(4 * cells * Double.BYTES)).isGreaterThanOrEqualTo(cells);
        assertThat(CellLimit.forHeap(1 << 28)).isEqualTo(100_000_000);
        assertThat(CellLimit.forHeap(Long.MAX_VALUE)).isLessThan(Integer.MAX_VALUE);
    }
}
