package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.io.Panels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scenarios, paths, structural shocks and standard errors from the command line. */
class ScenarioCommandsTest {
    @TempDir
    Path folder;

    private Path data;

    /** Six series of 2000 to 2019 that follow one persistent factor. */
    @BeforeEach
    void writeData() throws IOException {
        Random random = new Random(3);
        StringBuilder text = new StringBuilder("date,A,B,C,D,E,F\n");
        double factor = 0;
        for (int t = 0; t < 240; t++) {
            factor = 0.7 * factor + random.nextGaussian();
            text.append(java.time.YearMonth.of(2000, 1).plusMonths(t));
            for (int i = 0; i < 6; i++) {
                text.append(',').append(factor + 0.5 * random.nextGaussian());
            }
            text.append('\n');
        }
        data = file("data.csv", text.toString());
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static double number(List<List<String>> rows, int row, String column) {
        return Double.parseDouble(rows.get(row).get(rows.get(0).indexOf(column)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "em(factors=1)", "pca(factors=1)"})
    void aScenarioHoldsItsValuesAndMovesTheOthers(String spec) throws IOException {
        Run run = Run.dfm(
                "forecast", data, "-e", spec, "--given", file("s.csv", "date,A\n2020-03,3\n"), "--interval", 0.9);
        List<List<String>> rows = run.rows();
        assertThat(List.of(number(rows, 3, "A"), number(rows, 3, "A_lower"), number(rows, 3, "A_upper")))
                .containsOnly(3.0);
        assertThat(number(rows, 3, "B")).isGreaterThan(number(rows, 3, "B_unconditional") + 1);
        assertThat(number(rows, 3, "B_unconditional"))
                .isEqualTo(number(Run.dfm("forecast", data, "-e", spec).rows(), 3, "B"));
        assertThat(run.err()).contains("scenario: 1 assumed value");
    }

    @Test
    void pathsAreSeededAndKeepTheScenario() throws IOException {
        Path scenario = file("s.csv", "date,A\n2020-02,3\n");
        IntFunction<List<List<String>>> draw = seed -> Run.dfm(
                        "forecast", data, "-e", "em", "--given", scenario, "--horizon", 2, "--paths", 5, "--seed", seed)
                .rows();
        List<List<String>> rows = draw.apply(1);
        assertThat(rows).hasSize(1 + 5 * 6 * 2).isEqualTo(draw.apply(1)).isNotEqualTo(draw.apply(2));
        assertThat(rows.get(0)).containsExactly("path", "series", "date", "step", "value");
        assertThat(rows.stream()
                        .filter(row -> row.get(1).equals("A") && row.get(3).equals("2")))
                .hasSize(5)
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get(4))).isCloseTo(3, within(1e-9)));
    }

    @Test
    void aBadScenarioIsRefused() throws IOException {
        Run.dfm("forecast", data, "-e", "pca", "--given", file("s.csv", "date,Z\n2020-03,3\n"))
                .assertRefused("\"Z\"");
        Run.dfm("forecast", data, "-e", "pca", "--given", file("s.csv", "date,A\n2019-12,3\n"))
                .assertRefused("not in the future");
        Run.dfm("forecast", data, "--given", folder.resolve("s.csv"), "--out", folder.resolve("s.csv"))
                .assertRefused("is the scenario");
    }

    @Test
    void aStructuralShockHasItsUnitEffectAndTheSameBandsOnAnyThreads() {
        IntFunction<Run> on = threads -> Run.dfm(
                "shock",
                data,
                "-e",
                "pca(factors=1)",
                "--shock",
                "A=2",
                "--order",
                "A",
                "--unit-effect",
                "--interval",
                0.9,
                "--draws",
                40,
                "--threads",
                threads,
                "--report",
                folder.resolve("shock.html"));
        List<List<String>> rows = on.apply(1).rows();
        assertThat(rows).isEqualTo(on.apply(2).rows());
        assertThat(rows.get(1).get(0)).isEqualTo("0");
        assertThat(number(rows, 1, "A")).isCloseTo(2, within(1e-9));
        assertThat(number(rows, 2, "B"))
                .isStrictlyBetween(number(rows, 2, "B_lower"), number(rows, 2, "B_upper"))
                .isCloseTo(1.4, within(0.3));
        assertThat(folder.resolve("shock.html")).content().contains("90% interval from the bootstrap");
    }

    @Test
    void aShockThatIsNotIdentifiedIsRefused() throws IOException {
        Run.dfm("shock", data, "-e", "pca", "--shock", "A=1", "--interval", 0.9)
                .assertRefused("--order or --instrument");
        Run.dfm("shock", data, "-e", "pca(factors=1)", "--shock", "B=1", "--order", "A")
                .assertRefused("B");
        Run.dfm(
                        "shock",
                        data,
                        "-e",
                        "pca(factors=1)",
                        "--shock",
                        "A=1",
                        "--instrument",
                        file("z.csv", "date,z\n1990-01,1\n1990-02,2\n"))
                .assertRefused("instrument");
    }

    @Test
    void aFitExportsItsResidualsAndStandardErrors() {
        assertThat(Run.dfm("fit", data, "-e", "pca(factors=1)", "--standard-errors", "--export", folder)
                        .result())
                .contains("Ljung-Box", "standard error");
        assertThat(Panels.read(folder.resolve("residuals.csv")).get(9, "A"))
                .isCloseTo(
                        Panels.read(data).get(9, "A")
                                - Panels.read(folder.resolve("common.csv")).get(9, "A"),
                        within(1e-12));
        assertThat(Panels.read(folder.resolve("se-factors.csv")).get(9, 0)).isBetween(0.01, 0.5);
        assertThat(Run.dfm("fit", data, "-e", "em(factors=1)", "--standard-errors", "--draws", 20)
                        .result())
                .contains("loading of A on f1");
    }
}
