package dfm.cli.model;

import dfm.cli.shell.Subcommand;
import dfm.cli.study.ProgressDisplay;
import dfm.eval.Execution;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The options of a bootstrap. */
final class BootstrapOptions {
    @Option(
            names = "--draws",
            paramLabel = "N",
            description = "The number of bootstrap draws. Default: ${DEFAULT-VALUE}.")
    int draws = 500;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the draws. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The number of draws at once. Default: all processors.")
    int threads = Runtime.getRuntime().availableProcessors();

    /** Runs a bootstrap with a progress bar if there is a terminal. */
    <T> T execute(Subcommand command, Function<Execution, T> bootstrap) {
        try (ProgressDisplay progress = new ProgressDisplay(command.err(), ProgressDisplay.isTerminal())) {
            return bootstrap.apply(Execution.defaults().threads(threads).reportingTo(progress));
        }
    }
}
