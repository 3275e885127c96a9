package dfm.cli.catalog;

import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.Check;
import dfm.eval.Conformance;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Runs the conformance checks on an estimator. */
@Command(name = "check", description = "Runs the checks that every estimator should pass.")
public final class CheckCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "SPEC", description = "The estimator.")
    String spec = "";

    @Override
    public Integer call() {
        List<Check> checks = Conformance.check(plugins().estimators(), spec);
        checks.forEach(check -> out().println(check.passed() ? "pass  " + check.name() : "FAIL  " + check));
        return checks.stream().allMatch(Check::passed) ? ExitCode.DONE : ExitCode.CHECK_FAILED;
    }
}
