package dfm.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.api.Warning;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
    @TempDir
    Path folder;

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = folder.resolve("new/model.json");
        WholeFile.write(file, out -> out.write("old"));
        assertThatThrownBy(() -> WholeFile.write(file, out -> {
                    out.write("x".repeat(200_000));
                    throw new IOException("No space left");
                }))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("model.json", "No space left");
        assertThat(file).hasContent("old");
        assertThat(file.getParent().toFile().list()).containsExactly("model.json");
    }

    @Test
    void permissionsThatCannotBeSetGiveAWarning() throws IOException {
        List<Warning> warnings = new ArrayList<>();
        WholeFile.keepPermissions(
                Files.writeString(folder.resolve("run.json"), "old"), folder.resolve("absent"), warnings::add);
        assertThat(warnings.toString()).contains("refuses to set permissions", "run.json");
    }

    @Test
    void aSmallTableReadsBackInAnyEncoding() throws IOException {
        List<String> names = List.of("=sum(A1)", "a,\"b\"", "Z\u00FCrich");
        Path file = Files.writeString(
                folder.resolve("t.csv"),
                Csv.line(names.stream().map(Csv::text).toList()) + "\n\n1,2\n",
                StandardCharsets.UTF_16);
        assertThat(Csv.rows(file)).containsExactly(names, List.of("1", "2", ""));
    }

    /** Before version 19, Java's own text for 2e23 is 1.9999999999999998E23. */
    @Test
    void numbersHaveTheirShortestText() {
        assertThat(DoubleStream.of(Double.parseDouble("2e23"), 0.1, Double.NaN).mapToObj(Csv::number))
                .containsExactly("2.0E23", "0.1", "");
    }
}
