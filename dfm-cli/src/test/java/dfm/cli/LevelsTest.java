package dfm.cli;

import static dfm.cli.Run.dfm;
import static org.assertj.core.api.Assertions.assertThat;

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
}
