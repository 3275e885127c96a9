package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dfm.io.Panels;
import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectralCommandsTest {
    private static final int PERIODS = 180;

    @TempDir
    Path folder;

    private List<String> lines = List.of();

    @BeforeEach
    void simulate() {
        lines = dfm("simulate", "moving-spectra(shocks=1)", "--series", 8, "--periods", PERIODS)
                .result()
                .lines()
                .toList();
    }

    /** Writes some of the rows, which start in 2000-01. */
    private Path rows(int from, int to) throws IOException {
        return Files.write(
                folder.resolve(from + "-" + to + ".csv"),
                Stream.concat(Stream.of(lines.get(0)), lines.subList(from + 1, to + 1).stream())
                        .toList());
    }

    private Path saved(String spec, String transform, int periods) throws IOException {
        Path model = folder.resolve("model-" + periods + ".json");
        dfm("fit", rows(0, periods), "-e", spec, "--transform", transform, "--out", model)
                .result();
        return model;
    }

    @ParameterizedTest
    @ValueSource(strings = {"spectral", "spectral-plus", "spectral-filter", "lmdfm", "gdfm"})
    void theWholeFamilyPrintsExportsAndDrawsBandsLeadsAndAnIndex(String name) throws IOException {
        Path out = folder.resolve("out");
        Path page = folder.resolve("page.html");
        assertThat(dfm(
                                "fit",
                                rows(0, PERIODS),
                                "-e",
                                name,
                                "--band",
                                "slow=12..",
                                "--band",
                                "2..12",
                                "--reference",
                                "y2",
                                "--index",
                                "y3",
                                "--export",
                                out,
                                "--report",
                                page)
                        .result())
                .contains("slow: cycles of 12 periods or more", "Leads over y2", "long run of y3");
        assertThat(Files.readAllLines(out.resolve("bands.csv")))
                .startsWith("band,series,common_share,variance_share")
                .hasSize(17);
        assertThat(Files.readAllLines(out.resolve("leads.csv")))
                .startsWith("band,reference,series,lead,coherence,moves")
                .hasSize(17)
                .anyMatch(line -> line.startsWith("slow,y2,y2,0"));
        assertThat(Panels.read(out.resolve("index.csv")).series()).containsExactly("observed", "index", "two-sided");
        boolean filter = name.equals("spectral-filter");
        assertThat(Stream.of("choices", "spectrum", "loadings"))
                .allMatch(part -> Files.exists(out.resolve("filter-" + part + ".csv")) == filter);
        String html = Files.readString(page);
        assertThat(html).contains("Index of y3", "Leads and lags", "Common share of the variance");
        assertThat(html.contains("Rate of forgetting")).isEqualTo(filter);
    }

    @Test
    void jsonNamesTheCellsOfEveryTable() throws IOException {
        JsonNode tables = new JsonMapper()
                .readTree(dfm("fit", rows(0, PERIODS), "-e", "spectral-filter", "--format", "json")
                        .result())
                .get("tables");
        assertThat(List.of(
                        "/0/rows/7/short run",
                        "/1/rows/0/coherence",
                        "/2/rows/134/index",
                        "/3/rows/134/forgetting",
                        "/4/rows/134/frequency 0"))
                .allMatch(cell -> tables.at(cell).isNumber());
    }

    @Test
    void csvHoldsEveryTableWhole() throws IOException {
        List<List<String>> cells = dfm("fit", rows(0, PERIODS), "-e", "spectral-filter", "--format", "csv")
                .rows();
        assertThat(cells)
                .contains(
                        List.of("series", "lead", "coherence", "moves"),
                        List.of("date", "observed", "index", "two-sided"),
                        List.of("date", "forgetting", "components"));
        assertThat(cells).filteredOn(row -> row.get(0).equals("y8")).hasSize(2);
        assertThat(cells).filteredOn(row -> row.get(0).equals("2010-01")).hasSize(3);
    }

    @Test
    void onFredMdStockPricesLeadProductionAndLongUnemploymentLagsIt() {
        List<String> ranked = dfm(
                        "fit",
                        SharedData.path("data/fred-md-2024-03.csv"),
                        "--to",
                        "2019-12",
                        "-e",
                        "spectral-filter",
                        "--reference",
                        "INDPRO",
                        "--format",
                        "csv")
                .rows()
                .stream()
                .dropWhile(row -> !row.contains("coherence"))
                .map(row -> row.get(0))
                .toList();
        assertThat(ranked).containsSubsequence("S&P 500", "CLAIMSx", "INDPRO", "UEMP27OV");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spectral-filter | --band | 18..400 | cycles of 2 to 90 periods",
                "spectral | --band | 1..6 | the shortest that data can show has 2",
                "spectral | --band | 9..6 | must end at a longer cycle",
                "spectral | --band | slow | is no band",
                "gdfm | --index-cutoff | 400 | cycles of 2 to 96 periods",
                "gdfm | --spectrum-lags | 400 | 2 to 90 lags",
                "spectral-filter | --reference | gdp | Unknown series \"gdp\"",
                "gdfm | --index | gdp | Unknown series \"gdp\"",
                "pca | --reference | y1 | spectral family"
            })
    void aBadChoiceIsRefusedWithTheBoundOrTheName(String name, String flag, String value, String message)
            throws IOException {
        Path out = folder.resolve("out");
        dfm("fit", rows(0, PERIODS), "-e", name, flag, value, "--export", out).assertRefused(message);
        assertThat(out).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"none, 0", "diff, 1"})
    void updatesSaveTheSameFileAsAFitToAllRows(String transform, int overlap) throws IOException {
        Path model = saved("spectral-filter", transform, 100);
        dfm("update", rows(100 - overlap, 101), "--model", model, "--out", model)
                .result();
        assertThat(dfm("update", rows(0, PERIODS), "--model", model, "--out", model, "--format", "json")
                        .result())
                .contains("\"rows\" : 79");
        assertThat(model).hasSameTextualContentAs(saved("spectral-filter", transform, PERIODS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spectral(window=60)", "spectral-plus(window=60)", "pca(window=60)"})
    void anUpdateMovesTheWindowOfAModelThatHasOne(String spec) throws IOException {
        Path model = saved(spec, "none", 100);
        dfm("update", rows(100, 110), "--model", model, "--out", model).result();
        assertThat(dfm("forecast", "--model", model).result())
                .isEqualTo(dfm("forecast", "--model", saved(spec, "none", 110)).result());
    }

    @Test
    void anUpdateThatCannotFollowIsRefusedAndLeavesTheModel() throws IOException {
        Path model = saved("spectral-filter", "diff", 96);
        String before = Files.readString(model);
        dfm("update", rows(99, 110), "--model", model, "--out", model).assertRefused("2007-12", "2008-04");
        dfm("update", rows(0, 96), "--model", model, "--out", model).assertRefused("no row after", "2007-12");
        dfm("update", rows(96, 110), "--model", model, "--out", model).assertRefused("diff", "the row of 2007-12");
        assertThat(model).hasContent(before);
        dfm("update", rows(0, 110), "--model", saved("mean", "none", 100), "--out", model)
                .assertRefused("takes no updates", "spectral-filter");
    }
}
