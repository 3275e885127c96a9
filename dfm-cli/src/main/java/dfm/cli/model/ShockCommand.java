package dfm.cli.model;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.options.SeriesValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the responses to a shock as CSV. */
@Command(name = "shock", description = "Traces a shock through all series. Prints CSV: step, then the series.")
public final class ShockCommand extends Subcommand {
    @Option(
            names = "--shock",
            required = true,
            paramLabel = "A=-1,B=2",
            description = "The shocks, in standard deviations. May be repeated.")
    List<String> shocks = new ArrayList<>();

    @Option(
            names = "--horizon",
            paramLabel = "H",
            description = "The number of periods ahead. Default: ${DEFAULT-VALUE}.")
    int horizon = 12;

    @Option(
            names = "--ago",
            paramLabel = "J",
            description = "How many periods before the last row the shock came. Default: ${DEFAULT-VALUE}.")
    int ago;

    @Mixin
    ModelOptions options;

    @Override
    public Integer call() {
        Forecast.requireHorizon(horizon);
        if (ago < 0 || ago > 100_000) {
            throw new InputException("--ago must be from 0 to 100000, not " + ago + ".");
        }
        Map<String, Double> shock = SeriesValues.parse("--shock", shocks);
        ModelOptions.Fitted<ShockResponder> fitted =
                options.model(this, ModelOptions.DEFAULT_SPEC, ShockResponder.class, "gives no shock responses");
        options.refuseLevels(fitted, "Shock responses");
        Panel response = fitted.model().response(shock, ago, horizon);
        printHeader("step", response.series());
        IntStream.range(0, response.periods())
                .forEach(row -> printCsv(Integer.toString(row + 1), Arrays.stream(response.row(row))));
        return ExitCode.DONE;
    }
}
