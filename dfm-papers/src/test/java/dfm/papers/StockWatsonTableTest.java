package dfm.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.testing.SharedData;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class StockWatsonTableTest {
    private static PublishedTable.Reproduction run(Path file) {
        return PublishedTables.named("stock-watson")
                .run(new PublishedTable.Request(Optional.of(file), OptionalInt.empty(), 1, 2));
    }

    @Test
    void matchesTheReferenceOnTheVintageOf1999() {
        PublishedTable.Reproduction result = run(SharedData.path("data/fred-md-1999-08.csv"));
        assertThat(result.passed()).as("%s", result.tables()).isTrue();
        assertThat(result.notes().toString()).contains("100 series", "336 origins", "Leading indicators");
    }

    @Test
    void refusesAFileThatIsNotFredMd() {
        Path rivers = SharedData.path("data/colorado-river.csv");
        assertThatThrownBy(() -> run(rivers)).isInstanceOf(InputException.class).hasMessageContaining("INDPRO");
    }
}
