package dfm.cli.study;

import dfm.cli.plugins.Plugins;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.eval.Execution;
import dfm.eval.Table;
import dfm.eval.run.RunFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a study runs, and how its tables are printed. None of it changes a result. */
final class RunOptions {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Writes the CSV files, run.json and report.html. A killed run goes on from there.")
    @Nullable
    Path folder;

    @Option(names = "--overwrite", description = "Replace another run in that folder.")
    boolean overwrite;

    @Option(names = "--repeat", paramLabel = "RUN.JSON", description = "Repeats a run with its own settings.")
    @Nullable
    Path repeated;

    @Mixin
    ReportOptions format;

    @Option(names = "--threads", paramLabel = "N", description = "The number of fits at once. Default: all processors.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "The time that one fit may take. Default: 300.")
    double timeLimit = 300;

    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            description = "Runs the fits on Apache Spark, as in local[2] or spark://host:7077. An add-on.")
    @Nullable
    String master;

    Table.Format format() {
        return format.format();
    }

    /** Returns the run.json to repeat, which may be named by its folder. */
    Optional<Path> repeated() {
        return Optional.ofNullable(repeated)
                .map(path -> Files.isDirectory(path) ? path.resolve(RunFolder.MANIFEST) : path);
    }

    /** Runs a study with a progress bar if there is a terminal. */
    <T> T execute(Subcommand command, Function<Execution, T> study) {
        try (ProgressDisplay progress = new ProgressDisplay(command.err(), ProgressDisplay.isTerminal())) {
            Execution execution = Execution.defaults()
                    .threads(threads)
                    .timeLimit(Duration.ofMillis((long) Math.ceil(1000 * timeLimit)))
                    .reportingTo(progress);
            execution = folder == null ? execution : execution.into(folder);
            if (master != null) {
                execution =
                        execution.onSpark(master, command.plugins().paths(), paths -> Plugins.load(paths, warning -> {})
                                .catalog());
            }
            return study.apply(overwrite ? execution.overwriting() : execution);
        }
    }
}
