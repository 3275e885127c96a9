package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dfm.eval.Execution;
import dfm.eval.Table;
import dfm.testing.SharedData;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** The whole table is a command of its own. This holds the tasks' definitions to the published scores. */
class FevBenchTableTest {
    @Test
    void naiveAndDriftGetTheirPublishedScoresOnFredQd() {
        Map<String, FevTask.Score> scores = FevTask.FRED_QD.run(
                List.of(SharedData.path("data/fred-qd-2025Q2.csv")), List.of("naive", "drift"), Execution.defaults());
        assertThat(FevTask.MACRO)
                .isEqualTo(SharedData.rows("reference/fev-bench/macro-series.csv").stream()
                        .skip(1)
                        .map(row -> row.get(0))
                        .toList());
        assertThat(scores.getOrDefault("naive", FevTask.Score.NONE).mase()).isCloseTo(4.912, within(0.002));
        assertThat(scores.getOrDefault("drift", FevTask.Score.NONE).mase()).isCloseTo(4.374, within(0.002));
    }

    @Test
    void oneFileRunsItsTask() {
        PublishedTable.Reproduction found = new FevBenchTable("seasonal-naive")
                .run(new PublishedTable.Request(
                        Optional.of(SharedData.path("data/fev/epf-np.csv")), OptionalInt.empty(), 1, 2));
        List<Table.Cell> row = found.tables().get(0).rows().get(0);
        assertThat(found.passed()).isTrue();
        assertThat(row.get(0).text()).isEqualTo("epf_np");
        // The leaderboard's Seasonal Naive. Its intervals are normal too, from a variance that is estimated a little
        // differently.
        assertThat(row.get(2).value().orElseThrow()).isCloseTo(1.7613, within(0.002));
        assertThat(row.get(1).value().orElseThrow()).isCloseTo(1.5298, withinPercentage(2));
    }
}
