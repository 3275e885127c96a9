package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.eval.Table;
import dfm.testing.SharedData;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class UsGdpTableTest {
    /** The scoreboard's errors come from its own first releases and its own AR(1), so this checks the whole way through the vintages. */
    @Test
    void ourAutoregressionHasTheScoreboardsErrors() {
        Table table = new UsGdpTable(List.of("mean"))
                .run(new PublishedTable.Request(
                        Optional.of(SharedData.path("data/us-real-time")), OptionalInt.empty(), 1, 2))
                .tables()
                .get(0);
        Function<String, List<String>> row = name -> table.rows().stream()
                .filter(cells -> cells.get(0).text().equals(name))
                .flatMap(cells -> cells.subList(1, 4).stream())
                .map(Table.Cell::text)
                .toList();
        assertThat(row.apply("ar(lags=1)")).isEqualTo(row.apply("AR(1)")).containsExactly("2.23", "2.01", "1.96");
        assertThat(row.apply("Survey of Professional Forecasters")).containsExactly("", "1.35", "");
    }
}
