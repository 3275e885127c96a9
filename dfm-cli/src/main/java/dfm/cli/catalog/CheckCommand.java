package dfm.cli.catalog;

import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.eval.Check;
import dfm.eval.Conformance;
import dfm.eval.Table.Cell;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Runs the conformance checks on an estimator. */
@Command(name = "check", description = "Runs the checks that every estimator should pass.")
public final class CheckCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "SPEC", description = "The estimator.")
    String spec = "";

    @Mixin
    ReportOptions format;

    @Override
    public Integer call() {
        ReportOptions.Report output = format.start(this);
        List<Check> checks = Conformance.check(plugins().estimators(), spec);
        if (output.isText()) {
            checks.forEach(check -> output.line(check.passed() ? "pass  " + check.name() : "FAIL  " + check));
        } else {
            output.table(
                    table(List.of("check", "result", "fault"), checks.stream().map(check -> Stream.of(
                                    check.name(),
                                    check.passed() ? "pass" : "fail",
                                    check.failure().orElse(""))
                            .map(Cell::of)
                            .toList())));
        }
        output.finish();
        return checks.stream().allMatch(Check::passed) ? ExitCode.DONE : ExitCode.CHECK_FAILED;
    }
}
