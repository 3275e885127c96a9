package dfm.cli.model;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.StructuralModel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.cli.shell.ColumnOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.StructuralShock;
import dfm.eval.options.SeriesValues;
import dfm.eval.options.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

    @Option(
            names = "--interval",
            paramLabel = "P",
            description = "Adds bootstrap bands to a structural shock's responses, as NAME_lower and NAME_upper.")
    @Nullable
    Double coverage;

    @Option(
            names = "--show",
            paramLabel = "WORD",
            description =
                    "responses, shares of the forecast errors' variance, or the shock's part in the history. Default: responses.")
    String show = "responses";

    @Option(
            names = "--cumulative",
            description =
                    "Sum a structural shock's responses once. --levels sums each series as often as it was differenced.")
    boolean cumulative;

    @Option(
            names = "--target",
            paramLabel = "A,B",
            description = "Print these series only. The estimator still sees all.")
    List<String> targets = new ArrayList<>();

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Writes a structural shock's responses with bands, as one page.")
    @Nullable
    Path report;

    @Mixin
    ColumnOptions output;

    @Mixin
    IdentificationOptions identification;

    @Mixin
    BootstrapOptions bootstrap;

    @Mixin
    ModelOptions options;

    private enum Result {
        RESPONSES,
        SHARES,
        HISTORY
    }

    /** The flags that mean nothing without an identified shock. */
    private static final List<String> STRUCTURAL =
            List.of("--interval", "--show", "--cumulative", "--report", "--unit-effect", "--draws");

    /** The coverage of a page's bands without --interval. */
    private static final double USUAL_COVERAGE = 0.9;

    @Override
    public Integer call() {
        Forecast.requireHorizon(horizon);
        output.check();
        Result result = Words.choice("--show", show, Result.class);
        if (ago < 0 || ago > 100_000) {
            throw new InputException("--ago must be from 0 to 100000, not " + ago + ".");
        } else if (coverage != null && !(coverage > 0 && coverage < 1)) {
            throw new InputException("--interval must lie between 0 and 1, such as 0.9, not " + coverage + ".");
        } else if (coverage != null && result != Result.RESPONSES && report == null) {
            throw new InputException("Only responses have bands. Leave out --interval or --show.");
        } else if (cumulative && options.data.inLevels) {
            throw new InputException("Give either --cumulative or --levels, not both.");
        }
        Optional.ofNullable(report).ifPresent(options::refuseToOverwrite);
        Map<String, Double> sizes = SeriesValues.parse("--shock", shocks);
        ModelOptions.Fitted<ShockResponder> fitted =
                options.model(this, ModelOptions.DEFAULT_SPEC, ShockResponder.class, "gives no shock responses");
        if (identification.identifies(fitted.model(), sizes.keySet())) {
            traceStructural(fitted, sizes, result);
        } else {
            traceSurprise(fitted, sizes);
        }
        return ExitCode.DONE;
    }

    private void traceSurprise(ModelOptions.Fitted<ShockResponder> fitted, Map<String, Double> sizes) {
        for (String flag : STRUCTURAL) {
            if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw new InputException(flag + " is for a structural shock. Identify one by --order or --instrument.");
            }
        }
        options.refuseLevels(fitted, "Shock responses");
        Panel response = fitted.model().response(sizes, ago, horizon);
        print("step", row -> row + 1, response.select(chosen(response.series())));
    }

    private void traceStructural(ModelOptions.Fitted<ShockResponder> fitted, Map<String, Double> sizes, Result result) {
        if (ago != 0) {
            throw new InputException("A structural shock's responses are the same at any time. Leave out --ago.");
        }
        StructuralModel model = ModelOptions.require(
                fitted.model(),
                "This estimator",
                plugins().estimators(),
                StructuralModel.class,
                "identifies no structural shocks");
        StructuralShock shock = identification
                .shock(model, sizes, this::warn)
                .cumulated(
                        options.data.inLevels
                                ? fitted.data().orElseThrow().transforms()
                                : Transforms.all(cumulative ? Transform.DIFF : Transform.NONE));
        List<String> series = chosen(model.data().series());
        err().println(shock + ".");
        Forecast responses = coverage == null && report == null
                ? Forecast.of(shock.responses(horizon)).withWarnings(shock.warnings())
                : bootstrap.execute(
                        this, execution -> shock.bands(horizon, bootstrap.draws, bootstrap.seed, execution));
        responses.warnings().forEach(this::warn);
        if (report != null) {
            shock.write(
                    report,
                    options.dataName(),
                    responses,
                    Objects.requireNonNullElse(coverage, USUAL_COVERAGE),
                    series);
        }
        Panel table =
                switch (result) {
                    case RESPONSES ->
                        new ForecastColumns(
                                        responses,
                                        series,
                                        Stream.ofNullable(coverage).toList(),
                                        List.of())
                                .wide();
                    case SHARES -> shock.varianceShares(horizon).select(series);
                    case HISTORY -> shock.history().select(series);
                };
        IntFunction<String> labels = table.timeline()::label;
        print(
                result == Result.HISTORY ? "date" : "step",
                result == Result.HISTORY ? labels : row -> Integer.valueOf(labels.apply(row)),
                table);
    }

    private List<String> chosen(List<String> all) {
        return targets.isEmpty() ? all : ModelOptions.targets(all, command);
    }

    private void print(String axis, IntFunction<?> labels, Panel table) {
        output.print(
                this, axis, IntStream.range(0, table.periods()).mapToObj(labels).toList(), table.series(), table::get);
    }
}
