package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import dfm.io.Panels;
import dfm.testing.RandomPanels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitCommandTest {
    @TempDir
    Path folder;

    private Path data() throws IOException {
        Panel drawn = RandomPanels.panel(1, 120, 24, 2);
        List<String> names = new ArrayList<>(drawn.series());
        names.set(1, "=<b>x");
        StringBuilder text = new StringBuilder();
        Panels.write(
                Panel.of(drawn.timeline(), names, (t, i) -> i == 0 && t % 3 != 2 ? Double.NaN : drawn.get(t, i)), text);
        return Files.writeString(folder.resolve("filled.csv"), text);
    }

    @Test
    void summarizesExportsAndReportsEveryFactorModel() throws IOException {
        for (String name : List.of("pca", "static-covariance", "spectral", "em")) {
            Path out = folder.resolve(name);
            Path page = folder.resolve(name + ".html");
            assertThat(dfm("fit", data(), "-e", name + "(factors=2)", "--export", out, "--report", page)
                            .result())
                    .contains("sample: ", "variance explained: 0.", "strongest series", "R^2 of the common components");
            assertThat(Panels.read(out.resolve("factors.csv")).series()).containsExactly("f1", "f2");
            assertThat(Panels.read(out.resolve("filled.csv")).complete().seriesCount())
                    .isEqualTo(24);
            assertThat(Files.readAllLines(out.resolve("loadings.csv")))
                    .hasSize(25)
                    .anyMatch(line -> line.startsWith("'=<b>x,"));
            assertThat(Files.exists(out.resolve("monthly.csv"))).isEqualTo(name.equals("pca"));
            assertThat(Files.readString(page))
                    .contains("Scree plot", "Loadings on f2")
                    .doesNotContain("<b>x");
        }
    }

    @Test
    void aModelWithoutFactorsHasAReportAndNoExport() throws IOException {
        assertThat(dfm("fit", data(), "-e", "ar", "--report", folder.resolve("ar.html"))
                        .result())
                .contains("report: ");
        dfm("fit", data(), "-e", "ar", "--export", folder.resolve("ar")).assertRefused("no factors", "pca");
        dfm("fit", data(), "-e", "pca", "--export", folder).assertRefused("is the data file");
    }

    @Test
    void inspectSuggestsTheNumberOfFactors() throws IOException {
        assertThat(dfm("inspect", data()).result()).contains("eigenvalue", "2 by eigenvalue ratio");
    }

    @Test
    void reproduceListsItsTablesAndAsksForData() {
        assertThat(dfm("reproduce").result()).contains("stock-watson");
        dfm("reproduce", "stock-watson").assertRefused("--data");
        dfm("reproduce", "stock-watsen").assertRefused("Did you mean");
    }
}
