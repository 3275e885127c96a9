package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what 1.1.0 stored for each kind of run and model that it added. The files stand for users' own, and never change. */
class StoredFilesTest {
    private static final Path STORED = Sources.ROOT.resolve("dfm-cli/src/test/stored-1.1.0");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"vintages", "known", "outside", "levels", "montecarlo"})
    void aRunRepeatsWithItsResults(String name) throws IOException {
        Path run = STORED.resolve(name);
        if (name.equals("montecarlo")) {
            Run.dfm("montecarlo", "--repeat", run.resolve("run.json"), "--out", folder)
                    .result();
        } else {
            Run.dfm(
                            "bench",
                            "--repeat",
                            run.resolve("run.json"),
                            "--out",
                            folder,
                            "--baseline",
                            run.resolve("baseline.json"))
                    .result();
        }
        List<Path> tables = Sources.under(run, ".csv");
        assertThat(tables).isNotEmpty();
        for (Path table : tables) {
            assertSameCells(Files.readString(folder.resolve(table.getFileName())), table);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "auto, forecast economy.csv --horizon 2 --quantiles 0.1",
        "auto-covariance, covariance economy.csv",
        "auto-levels, forecast levels.csv --levels --horizon 2 --interval 0.9",
        "auto-hours, forecast hours.csv --horizon 2 --quantiles 0.9 --to 2024-03-20T23:00",
        "known, forecast economy.csv --to 2005-06 --horizon 2 --interval 0.9",
        "two-seasons, forecast hours.csv --horizon 2 --interval 0.9",
        "specification, nowcast levels.csv --target gdp --format csv",
    })
    void aModelGivesItsResults(String name, String command) throws IOException {
        Path model = STORED.resolve("models/" + name + ".json");
        Stream<Object> words =
                Stream.of(command.split(" ", -1)).map(word -> word.endsWith(".csv") ? STORED.resolve(word) : word);
        assertSameCells(
                Run.dfm(Stream.concat(words, Stream.of("--model", model)).toArray())
                        .result(),
                model.resolveSibling(name + ".csv"));
    }

    /** It was saved within a block of rows, with a gap in most rows of gdp. */
    @Test
    void aFilterGoesOnFromWhereItWasSaved() throws IOException {
        Path updated = folder.resolve("updated.json");
        Run.dfm(
                        "update",
                        STORED.resolve("economy.csv"),
                        "--model",
                        STORED.resolve("models/filter.json"),
                        "--out",
                        updated)
                .result();
        assertSameCells(
                Run.dfm("forecast", "--model", updated, "--horizon", 2, "--interval", 0.9)
                        .result(),
                STORED.resolve("models/filter.csv"));
    }

    private static void assertSameCells(String text, Path stored) throws IOException {
        String[] cells = text.split("[,\n]", -1);
        String[] expected = Files.readString(stored).split("[,\n]", -1);
        assertThat(cells).as("%s", stored).hasSameSizeAs(expected);
        for (int k = 0; k < cells.length; k++) {
            if (!cells[k].equals(expected[k])) {
                double value = Double.parseDouble(expected[k]);
                assertThat(Double.parseDouble(cells[k]))
                        .as("%s, cell %d", stored, k)
                        .isCloseTo(value, within(1e-8 * (1 + Math.abs(value))));
            }
        }
    }
}
