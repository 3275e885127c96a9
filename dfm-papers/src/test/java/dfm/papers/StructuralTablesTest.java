package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.testing.SharedData;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StructuralTablesTest {
    @ParameterizedTest
    @ValueSource(strings = {"favar", "stock-watson-2016"})
    void theTableIsMatched(String name) {
        PublishedTable.Reproduction result = PublishedTables.named(name)
                .run(new PublishedTable.Request(
                        Optional.of(SharedData.path("reference/" + name)), OptionalInt.empty(), 1, 2));
        assertThat(result.passed()).as(result.tables().toString()).isTrue();
        assertThat(result.tables().get(0).rows()).hasSizeGreaterThanOrEqualTo(10);
    }
}
