package dfm.cli.study;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Flags;
import dfm.cli.shell.Subcommand;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Check;
import dfm.eval.Results;
import dfm.eval.Sample;
import dfm.eval.Table;
import dfm.eval.options.BacktestKeys;
import dfm.eval.study.Study;
import dfm.eval.study.StudyResults;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Backtests estimators, prints their ranking, and holds it against a baseline. */
@Command(
        name = "bench",
        description = "Backtests estimators and prints a ranking. Without DATA it uses a simulated panel.")
public final class BenchCommand extends Subcommand {

    @Mixin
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
            return runStudy(study, format);
        }
        Backtest backtest = plan();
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
        Results results = running.execute(this, backtest::run);
        results.warningsByCause().forEach(this::warn);
        backtest.describe().forEach(prose::println);
        // A program that reads the CSV expects no further table in it.
        Optional<Table> calm = results.withoutExtremePeriods();
        List<Table> tables = Stream.concat(
                        results.tables().stream(), calm.stream().filter(table -> format != Table.Format.CSV))
                .toList();
        out().print((format == Table.Format.TEXT ? "\n" : "") + Table.format(tables, format));
        calm.filter(table -> format == Table.Format.CSV).ifPresent(prose::print);
        if (running.folder != null) {
            prose.println("\nreport: " + running.folder.resolve("report.html"));
        }
        prose.println("\n" + results.verdict());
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

    private Backtest plan() {
        Catalog catalog = plugins().catalog();
        Optional<Path> folder = Optional.ofNullable(running.folder);
        Backtest backtest = running.repeated()
                .map(file -> BacktestKeys.repeat(file, settings.given(), catalog, folder))
                .orElseGet(() -> BacktestKeys.plan(settings.given(), catalog, folder));
        if (!settings.data.isGiven() && settings.vintages.isEmpty() && running.repeated == null) {
            err().println("No data file is given, so this is a simulated panel of the design factor.");
        }
        Sample sample = backtest.sample();
        sample.warnings().forEach(this::warn);
        sample.decisions().stream().map(Flags::in).forEach(err()::println);
        sample.levelsWarning().ifPresent(this::warn);
        return backtest;
    }

    private int runStudy(Path file, Table.Format format) {
        if (baseline != null || savedBaseline != null || running.repeated != null || settings.data.isGiven()) {
            throw new InputException("--study names its own data, and takes no baseline or run to repeat.");
        }
        settings.given().values().keySet().stream().findFirst().ifPresent(key -> {
            throw new InputException("--study takes its settings from the file. Leave out --" + key + ".");
        });
        StudyResults results = running.execute(this, Study.read(file, plugins().catalog())::run);
        results.warnings().forEach(this::warn);
        out().print(results.format(format));
        return ExitCode.DONE;
    }
}
