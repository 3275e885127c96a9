package dfm.eval.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Warning;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredFieldsTest {
    private static final Path FILE = Path.of("run.json");

    record Part(int first, @Absent("0.5") double later) {}

    record Whole(List<Part> parts, @Absent("[\"a\"]") List<String> later) {}

    @Test
    void anAbsentFieldTakesItsStatedValue() {
        assertThat(Json.settings(
                        FILE,
                        Map.of("parts", List.of(Map.of("first", 1), Map.of("first", 2, "later", 3))),
                        Whole.class))
                .isEqualTo(new Whole(List.of(new Part(1, 0.5), new Part(2, 3)), List.of("a")));
    }

    @Test
    void aLostOrUnknownFieldIsRefused() {
        assertThatThrownBy(() -> Json.settings(FILE, Map.of("later", 1), Part.class))
                .hasMessageContainingAll("damaged", "first");
        assertThatThrownBy(() -> Json.settings(FILE, Map.of("first", 1, "newest", 1), Part.class))
                .hasMessageContainingAll("newest", "newer dfm");
    }

    @Test
    void aFileSystemWithoutLocksGivesAWarning() {
        List<Warning> warnings = new ArrayList<>();
        assertThat(RunFolder.lock(
                        Path.of("share"),
                        () -> {
                            throw new IOException("No locks available");
                        },
                        warnings::add))
                .isTrue();
        assertThat(warnings.toString()).contains("share cannot be locked (No locks available)");
        assertThat(RunFolder.lock(Path.of("share"), () -> null, warnings::add)).isFalse();
    }
}
