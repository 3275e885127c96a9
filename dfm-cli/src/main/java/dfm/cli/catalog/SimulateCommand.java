package dfm.cli.catalog;

import dfm.api.Design;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Draws a panel from a design. */
@Command(name = "simulate", description = "Draws a panel from a design, as CSV. dfm list shows the designs.")
public final class SimulateCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "DESIGN", description = "A design, with settings as in 'factor(factors=2)'.")
    String design = "";

    @Option(names = "--series", paramLabel = "N", description = "The number of series. Default: ${DEFAULT-VALUE}.")
    int series = 30;

    @Option(names = "--periods", paramLabel = "T", description = "The number of periods. Default: ${DEFAULT-VALUE}.")
    int periods = 240;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(names = "--factors", paramLabel = "CSV", description = "Also writes the true factors to this file.")
    @Nullable
    Path factorFile;

    @Override
    public Integer call() throws IOException {
        Design.Draw draw = plugins().catalog().draw(design, series, periods, seed);
        if (factorFile != null) {
            WholeFile.write(factorFile, out -> Panels.write(draw.factors(), out));
        }
        Panels.write(draw.panel(), out());
        return ExitCode.DONE;
    }
}
