package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dfm.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LevelsTest {
    @TempDir
    Path folder;

    private Path simulated(String design) throws IOException {
        return Files.writeString(
                folder.resolve("panel.csv"),
                dfm("simulate", design, "--series", 6, "--periods", 200).result());
    }

    @Test
    void wanderingSeriesGetAWarningWhereTheyMislead() throws IOException {
        Path data = simulated("factor(factors=1,persistence=0.999,noise=0.0001)");
        assertThat(dfm("forecast", data, "-e", "spectral").err()).contains("Most series wander", "--transform auto");
        assertThat(dfm("covariance", data, "-e", "ewma").err()).contains("Most series wander");
        assertThat(dfm("bench", data, "-e", "ar", "--test", 3).err()).contains("Most series wander");
        assertThat(dfm("forecast", data, "-e", "spectral", "--transform", "none")
                        .err())
                .doesNotContain("wander");
        Run unnamed = dfm("forecast", data);
        assertThat(unnamed.err()).doesNotContain("wander");
        assertThat(unnamed.result())
                .isEqualTo(dfm("forecast", data, "-e", "auto").result());
    }

    @Test
    void stationarySeriesGetNone() throws IOException {
        Run run = dfm("forecast", simulated("factor"), "-e", "spectral");
        assertThat(run.result()).isNotEmpty();
        assertThat(run.err()).doesNotContain("wander");
    }

    /** Mapped back from second differences, release 1.0.0 forecast money of 2e11 for an outcome of 19,291. */
    @Test
    void autoIsHandedTheLevelsAndSoIsItsSavedModel() {
        Path data = SharedData.path("cases/results/fred-small.csv");
        Path model = folder.resolve("model.json");
        Run forecast = dfm("forecast", data, "--to", "2020-05", "--levels", "--interval", 0.9);
        assertThat(Double.parseDouble(forecast.rows().get(12).get(1))).isBetween(10_000.0, 30_000.0);
        assertThat(forecast.result())
                .isEqualTo(dfm("forecast", data, "--to", "2020-05", "--transform", "none", "--interval", 0.9)
                        .result());
        dfm("fit", data, "--to", "2020-05", "-e", "auto", "--transform", "logdiff", "--levels", "--out", model)
                .result();
        assertThat(dfm("forecast", "--model", model, "--interval", 0.9).result())
                .isEqualTo(forecast.result());
        Run loaded = dfm("forecast", data, "--to", "2020-05", "--model", model, "--transform", "logdiff", "--levels");
        assertThat(Double.parseDouble(loaded.rows().get(12).get(1)))
                .isCloseTo(Double.parseDouble(forecast.rows().get(12).get(1)), within(1e-6));
    }

    @Test
    void aSavedAutoOfTransformedSeriesWarnsInLevels() throws IOException {
        Path data = simulated("factor");
        Path model = folder.resolve("model.json");
        dfm("fit", data, "-e", "auto", "--transform", "diff", "--out", model).result();
        assertThat(dfm("forecast", data, "--model", model, "--levels").err()).contains("fit it again with --levels");
    }
}
