package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.api.Panel;
import dfm.testing.SharedData;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FevBenchTableTest {
    /** The whole table is a command of its own. This holds the task's definition to the published scores. */
    @Test
    void naiveAndDriftGetTheirPublishedScores() {
        Panel levels = FevBenchTable.read(SharedData.path("data/fred-qd-2025Q2.csv"));
        List<String> benchmarks = List.of("naive", "drift");
        Map<String, Double> scores = FevBenchTable.scores(
                FevBenchTable.task(levels, benchmarks).build().run(), benchmarks);
        assertThat(levels.series())
                .isEqualTo(SharedData.rows("reference/fev-bench/macro-series.csv").stream()
                        .skip(1)
                        .map(row -> row.get(0))
                        .toList());
        assertThat(scores.get("naive")).isCloseTo(4.912, within(0.002));
        assertThat(scores.get("drift")).isCloseTo(4.374, within(0.002));
    }
}
