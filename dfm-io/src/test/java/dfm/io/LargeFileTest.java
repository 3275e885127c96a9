package dfm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A text file beyond 16 MB is read from disk as a stream. */
class LargeFileTest {
    private static final int ROWS = 40_000;
    private static final String NAME = "Zürich ".repeat(60);

    @Test
    void itIsReadToItsEndAndABadByteThereIsFound(@TempDir Path folder) throws IOException {
        Stream<String> rows = IntStream.range(0, ROWS)
                .mapToObj(k -> LocalDate.ofEpochDay(k / 20) + "," + NAME + k % 20 + "," + k + ".5");
        Path file = Files.write(
                folder.resolve("long.csv"),
                Stream.concat(Stream.of("date,series,value"), rows).toList());
        assertThat(Files.size(file)).isGreaterThan(1 << 24);

        Panel panel = Panels.read(file);
        assertThat(panel.series()).hasSize(20);
        assertThat(panel.column(NAME + 19))
                .containsExactly(IntStream.range(0, ROWS / 20)
                        .mapToDouble(t -> 20 * t + 19.5)
                        .toArray());

        Files.write(file, new byte[] {(byte) 0xfc, '\n'}, StandardOpenOption.APPEND);
        assertThatThrownBy(() -> Panels.read(file)).hasMessageContaining("line " + (ROWS + 2) + ": this is not UTF-8");
    }
}
