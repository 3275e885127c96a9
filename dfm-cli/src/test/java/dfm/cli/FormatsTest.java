package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The results that programs read. The names here are promised. */
class FormatsTest {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    @TempDir
    static Path folder;

    @BeforeAll
    static void simulate() throws IOException {
        Files.writeString(
                folder.resolve("DATA"),
                Run.dfm("simulate", "factor", "--series", 5, "--periods", 90).result());
        Files.writeString(
                folder.resolve("ECONOMY"),
                Run.dfm("simulate", "economy", "--series", 5, "--periods", 90).result());
    }

    private static Run run(String command, String format) {
        return Run.dfm(Stream.concat(
                        Arrays.stream(command.split(" ", -1))
                                .map(word -> word.matches("DATA|ECONOMY") ? folder.resolve(word) : word),
                        Stream.of("--format", format))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "list | /tables/0/rows/0/summary",
                "list pca | /tables/0/rows/0/default",
                "check mean | /tables/0/rows/0/result",
                "inspect DATA | /tables/0/rows/4/mean",
                "fit DATA -e pca | /tables/0/rows/0/share",
                "nowcast ECONOMY --target gdp -e two-step | /standard_error",
                "forecast DATA -e ar | /series/4/forecast/11",
                "forecast DATA -e ar --paths 2 | /paths/1/series/4/values/11",
                "covariance DATA | /series/4/values/4",
                "covariance DATA --weights equal | /steps/0",
                "shock DATA --shock y1=1 | /series/4/values/11",
                "shock DATA -e pca --shock y1=1 --order y1 --show history | /dates/0",
                "simulate factor | /series/29/values/239"
            })
    void aCommandPrintsOneObjectWithItsKindAndVersion(String command, String pointer) throws IOException {
        JsonNode result = JSON.readTree(run(command, "json").result());
        assertThat(result.get("kind").asText()).isEqualTo("dfm " + command.split(" ", -1)[0]);
        assertThat(result.get("format").asInt()).isEqualTo(1);
        assertThat(result.get("warnings").isArray()).isTrue();
        assertThat(result.at(pointer).asText("")).isNotEmpty();
        run(command, "yaml").assertRefused("--format", "json");
    }

    @ParameterizedTest
    @CsvSource({"bench DATA -e ar, estimator", "montecarlo -e ar --replications 3, mse", "reproduce, source"})
    void aStudyPrintsAnArrayOfTablesThatEachHaveTheVersion(String command, String column) throws IOException {
        JsonNode table = JSON.readTree(run(command, "json").result()).get(0);
        assertThat(table.get("format").asInt()).isEqualTo(1);
        assertThat(table.at("/rows/0").has(column)).isTrue();
    }

    @Test
    void jsonAndCsvHoldTheSameNumbers() throws IOException {
        List<List<String>> rows = run("covariance DATA", "csv").rows();
        assertThat(JSON.readTree(run("covariance DATA", "json").result())
                        .at("/series/3/values/1")
                        .asDouble())
                .isEqualTo(Double.parseDouble(rows.get(2).get(4)));
        Run fit = run("fit DATA -e pca", "csv");
        assertThat(fit.rows().get(0)).startsWith("factor", "share");
        assertThat(fit.err()).contains("variance explained");
        assertThat(JSON.readTree(run("fit DATA -e pca", "json").result())
                        .at("/tables/0/rows/0/share")
                        .asDouble())
                .isEqualTo(Double.parseDouble(fit.rows().get(1).get(1)));
    }

    @Test
    void everyCommandHasTheFlag() {
        assertThat(Main.commandLine().getSubcommands().values())
                .allMatch(command -> command.getCommandSpec().optionsMap().containsKey("--format"));
    }
}
