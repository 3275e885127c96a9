package dfm.cli.catalog;

import dfm.api.CovarianceForecaster;
import dfm.api.Design;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.Metric;
import dfm.api.Parameter;
import dfm.api.ShockResponder;
import dfm.api.Storable;
import dfm.api.Updatable;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.ReportOptions.Report;
import dfm.cli.shell.Subcommand;
import dfm.eval.Table.Cell;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists the estimators, designs and metrics, or the parameters of one. */
@Command(name = "list", description = "Lists the estimators, or the parameters of one.")
public final class ListCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "NAME", arity = "0..1", description = "An estimator or a simulation design.")
    @Nullable
    String name;

    @Mixin
    ReportOptions format;

    @Override
    public Integer call() {
        Report output = format.start(this);
        Estimators estimators = plugins().estimators();
        if (name == null) {
            printAll(output, estimators);
            output.finish();
            return ExitCode.DONE;
        }
        List<Design> designs = plugins().designs().stream()
                .filter(design -> design.name().equals(name))
                .toList();
        if (estimators.has(name) || designs.isEmpty()) {
            EstimatorProvider provider = estimators.provider(name);
            output.line(provider.name() + ": " + provider.summary());
            output.line("gives: " + abilities(provider.modelType()));
            print(output, provider.parameters());
        }
        for (Design design : designs) {
            output.line((estimators.has(name) ? "\n" : "") + "design " + design.name() + ": " + design.summary());
            print(output, design.parameters());
        }
        output.finish();
        return ExitCode.DONE;
    }

    private static void list(Report output, List<String> header, Stream<List<Cell>> rows) {
        output.table(table(header, rows));
    }

    private void printAll(Report output, Estimators estimators) {
        list(
                output,
                List.of("estimator", "summary"),
                estimators.providers().stream()
                        .map(provider -> List.of(Cell.of(provider.name()), Cell.of(provider.summary()))));
        if (!plugins().designs().isEmpty()) {
            output.line("");
            list(
                    output,
                    List.of("design", "summary"),
                    plugins().designs().stream()
                            .map(design -> List.of(Cell.of(design.name()), Cell.of(design.summary()))));
        }
        if (!plugins().metrics().isEmpty()) {
            output.line("\nmetrics: "
                    + plugins().metrics().stream().map(Metric::name).collect(Collectors.joining(", ")));
        }
        output.line("\ndfm list NAME shows the parameters.");
    }

    private static String abilities(Class<?> model) {
        return Stream.of(
                        Map.entry(Forecaster.class, "forecasts"),
                        Map.entry(FactorModel.class, "factors"),
                        Map.entry(CovarianceForecaster.class, "covariances"),
                        Map.entry(ShockResponder.class, "shock responses"),
                        Map.entry(Updatable.class, "updates"),
                        Map.entry(Storable.class, "saved models"))
                .filter(ability -> ability.getKey().isAssignableFrom(model))
                .map(Map.Entry::getValue)
                .collect(Collectors.joining(", "));
    }

    private static void print(Report output, List<Parameter<?>> parameters) {
        if (!output.isText()) {
            list(
                    output,
                    List.of("parameter", "default", "values", "meaning"),
                    parameters.stream().map(parameter -> Stream.of(
                                    parameter.name(),
                                    parameter
                                            .toString()
                                            .substring(parameter.name().length() + 1),
                                    parameter.range(),
                                    parameter.help())
                            .map(Cell::of)
                            .toList()));
            return;
        }
        output.line(parameters.isEmpty() ? "It has no parameters." : "\nParameters, with their defaults:");
        for (Parameter<?> parameter : parameters) {
            output.line("  " + parameter + "  (" + parameter.range() + ")");
            output.line("      " + parameter.help());
        }
    }
}
