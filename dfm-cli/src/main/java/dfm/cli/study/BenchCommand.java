package dfm.cli.study;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Check;
import dfm.eval.Results;
import dfm.eval.Table;
import dfm.eval.backtest.StoredRun;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Backtests estimators, prints their ranking, and holds it against a baseline. */
@Command(
        name = "bench",
        description = "Backtests estimators and prints a ranking. Without DATA it uses a simulated panel.")
public final class BenchCommand extends Subcommand {
    static final String SETTINGS = "settings";

    @Mixin(name = SETTINGS)
    BacktestOptions settings;

    @Mixin
    RunOptions running;

    @Option(
            names = "--study",
            paramLabel = "JSON",
            description = "Runs a study file, which gives the settings of several panels.")
    @Nullable
    Path study;

    @Option(names = "--save-baseline", paramLabel = "FILE", description = "Stores the scores for --baseline.")
    @Nullable
    Path savedBaseline;

    @Option(names = "--baseline", paramLabel = "FILE", description = "Exits with 1 if a stored score has got worse.")
    @Nullable
    Path baseline;

    @Option(
            names = "--tolerance",
            paramLabel = "X",
            description = "The share by which a score may be worse. Default: 0.01.")
    double tolerance = 0.01;

    @Option(
            names = "--junit-xml",
            paramLabel = "FILE",
            description = "Writes the comparison with the baseline as JUnit XML.")
    @Nullable
    Path junitXml;

    @Override
    public Integer call() {
        Table.Format format = running.format();
        if (junitXml != null && baseline == null) {
            throw new InputException("--junit-xml reports the comparison with a baseline. Add --baseline FILE.");
        }
        Stream.of(savedBaseline, junitXml).filter(Objects::nonNull).forEach(settings.data::refuseToOverwrite);
        if (study != null) {
            refuse("--study", Set.of());
            if (baseline != null || savedBaseline != null || running.repeated != null || settings.data.isGiven()) {
                throw new InputException("--study names its own data, and takes no baseline or run to repeat.");
            }
            out().print(Table.format(Study.read(study).run(this, running), format));
            return ExitCode.DONE;
        }
        Backtest backtest = running.repeated()
                .map(this::repeat)
                .orElseGet(() -> settings.plan(this, DataSource.record(command, running.folder)));
        if (baseline != null) {
            backtest.requireComparable(baseline, tolerance);
            if (tolerance >= 1) {
                warn(new Warning(
                        "tolerance",
                        "--tolerance is a share, so " + tolerance + " lets a score get " + Math.round(100 * tolerance)
                                + "% worse. For 5%, write 0.05."));
            }
        }
        PrintWriter prose = format == Table.Format.TEXT ? out() : err();
        Results results = running.execute(this, running.folder, backtest::run);
        results.warnings().forEach(this::warn);
        backtest.describe().forEach(prose::println);
        out().print((format == Table.Format.TEXT ? "\n" : "") + Table.format(results.tables(), format));
        if (running.folder != null) {
            prose.println("\nreport: " + running.folder.resolve("report.html"));
        }
        return gate(results, prose);
    }

    private int gate(Results results, PrintWriter prose) {
        List<Check> checks = baseline == null ? List.of() : results.compare(baseline, tolerance);
        List<Check> failed = checks.stream().filter(check -> !check.passed()).toList();
        if (baseline != null) {
            prose.println(
                    "\nbaseline: " + failed.size() + " of " + checks.size() + " scores are worse beyond the tolerance");
            failed.forEach(check -> prose.println("worse: " + check));
        }
        if (junitXml != null) {
            JUnitXml.write(junitXml, "dfm bench", checks);
        }
        if (savedBaseline != null && failed.isEmpty()) {
            results.saveBaseline(savedBaseline);
            prose.println("saved baseline: " + savedBaseline);
        }
        return failed.isEmpty() ? ExitCode.DONE : ExitCode.CHECK_FAILED;
    }

    /** Refuses the settings that a file gives instead. */
    private void refuse(String option, Set<String> allowed) {
        Objects.requireNonNull(command.mixins().get(SETTINGS)).options().stream()
                .filter(given -> !given.stringValues().isEmpty() && !allowed.contains(given.longestName()))
                .findFirst()
                .ifPresent(given -> {
                    throw new InputException(
                            option + " takes its settings from the file. Leave out " + given.longestName() + ".");
                });
    }

    /** Takes the recorded data arguments, unless the user gives data. */
    private Backtest repeat(Path file) {
        DataOptions recorded = new DataOptions();
        StoredRun stored = StoredRun.read(file);
        CommandSpec parsed = DataSource.parse(recorded, stored.header().source(), file);
        boolean anew = settings.data.isGiven() && !recorded.isGiven();
        refuse("--repeat", anew ? parsed.optionsMap().keySet() : Set.of());
        Catalog catalog = plugins().catalog();
        DataOptions data = anew ? settings.data : recorded;
        data.files = settings.data.isGiven() ? settings.data.files : data.files;
        if (!data.isGiven()) {
            long seed = stored.plan().seed();
            return Backtest.builder(BacktestOptions.simulated(catalog, seed))
                    .catalog(catalog)
                    .repeat(file);
        }
        Data loaded = BacktestOptions.load(data, this, stored::rowsBeforeFirstForecast);
        return BacktestOptions.builder(loaded, data)
                .catalog(catalog)
                .source(DataSource.record(anew ? command : parsed, running.folder))
                .repeat(file);
    }
}
