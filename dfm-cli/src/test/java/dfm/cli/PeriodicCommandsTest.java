package dfm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PeriodicCommandsTest {
    @Test
    void inspectFindsThePeriodOfASimulatedDesign(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("dgp1.csv"),
                Run.dfm("simulate", "dgp1", "--periods", 800).result());
        assertThat(Run.dfm("inspect", file).result()).contains("period: 4 (spectral coherence");
        assertThat(Run.dfm("fit", file, "-e", "periodic").result()).contains("factors: 3", "nonzero parameters");
        Run.dfm("fit", file, "-e", "periodic(loadings=grouped,groups=1-2;3)").assertRefused("no group holds 4");
    }
}
