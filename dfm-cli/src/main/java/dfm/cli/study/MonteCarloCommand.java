package dfm.cli.study;

import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.MonteCarlo;
import dfm.eval.Table;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares estimators on panels drawn from a design. */
@Command(name = "montecarlo", description = "Compares estimators on simulated panels, over a grid of sizes.")
public final class MonteCarloCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "DESIGN", arity = "0..1", description = "A design. Default: ${DEFAULT-VALUE}.")
    String design = "factor";

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description = "An estimator. May be repeated. Default: spectral, pca and ar.")
    String[] estimators = {"spectral", "pca", "ar"};

    @Option(names = "--relative-to", paramLabel = "SPEC", description = "The benchmark. Default: ${DEFAULT-VALUE}.")
    String benchmark = "mean";

    @Option(names = "--series", paramLabel = "N", split = ",", description = "The numbers of series. Default: 30.")
    int[] series = {30};

    @Option(names = "--periods", paramLabel = "T", split = ",", description = "The numbers of periods. Default: 200.")
    int[] periods = {200};

    @Option(names = "--horizons", paramLabel = "H", split = ",", description = "The steps to score. Default: 1.")
    int[] horizons = {1};

    @Option(
            names = "--replications",
            paramLabel = "N",
            description = "The panels of each size. Default: ${DEFAULT-VALUE}.")
    int replications = 100;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Mixin
    RunOptions running;

    @Override
    public Integer call() {
        Table.Format format = running.format();
        MonteCarlo.Builder builder = MonteCarlo.builder(design)
                .catalog(plugins().catalog())
                .estimators(estimators)
                .relativeTo(benchmark)
                .series(series)
                .periods(periods)
                .horizons(horizons)
                .replications(replications)
                .seed(seed);
        MonteCarlo study = running.repeated().map(builder::repeat).orElseGet(builder::build);
        MonteCarlo.Summary summary = running.execute(this, study::run);
        summary.warnings().forEach(this::warn);
        out().print(Table.format(List.of(summary.table()), format));
        return ExitCode.DONE;
    }
}
