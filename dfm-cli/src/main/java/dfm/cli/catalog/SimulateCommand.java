package dfm.cli.catalog;

import dfm.api.Design;
import dfm.api.InputException;
import dfm.cli.shell.ColumnOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.JsonResult;
import dfm.cli.shell.Subcommand;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

    @Option(
            names = "--vintages",
            paramLabel = "DIR",
            description = "Also writes 17 weekly vintages to this folder, for dfm nowcast --vintages.")
    @Nullable
    Path vintageFolder;

    @Mixin
    ColumnOptions output;

    @Override
    public Integer call() {
        output.check();
        Design.Draw draw = plugins().catalog().draw(design, series, periods, seed);
        if (factorFile != null) {
            WholeFile.write(factorFile, out -> Panels.write(draw.factors(), out));
        }
        if (vintageFolder != null) {
            writeVintages(vintageFolder);
        }
        if (output.isJson()) {
            printJson(JsonResult.columns(draw.panel()));
        } else {
            Panels.write(draw.panel(), out());
        }
        return ExitCode.DONE;
    }

    /** A folder of vintages may hold real ones, so no file that differs is replaced. */
    private void writeVintages(Path folder) {
        Map<Path, String> files = new TreeMap<>();
        plugins().catalog().drawVintages(design, series, periods, seed).forEach((day, panel) -> {
            StringWriter text = new StringWriter();
            Panels.write(panel, text);
            files.put(folder.resolve(day + ".csv"), text.toString());
        });
        try (Stream<Path> present = Files.list(Files.createDirectories(folder))) {
            for (Path file : present.sorted().toList()) {
                if (!files.containsKey(file) || !Files.readString(file).equals(files.get(file))) {
                    throw new InputException(
                            folder + " already holds " + file.getFileName() + ". Give --vintages a new folder.");
                }
            }
        } catch (IOException e) {
            throw new InputException(
                    folder + " cannot be used as a folder (" + e + "). Give --vintages another name.", e);
        }
        files.forEach((file, text) -> WholeFile.write(file, out -> out.write(text)));
    }
}
