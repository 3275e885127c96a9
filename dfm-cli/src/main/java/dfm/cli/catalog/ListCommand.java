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
import dfm.cli.shell.Subcommand;
import dfm.eval.Table.Cell;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Lists the estimators, designs and metrics, or the parameters of one. */
@Command(name = "list", description = "Lists the estimators, or the parameters of one.")
public final class ListCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "NAME", arity = "0..1", description = "An estimator or a simulation design.")
    @Nullable
    String name;

    @Override
    public Integer call() {
        Estimators estimators = plugins().estimators();
        if (name == null) {
            printAll(estimators);
            return ExitCode.DONE;
        }
        List<Design> designs = plugins().designs().stream()
                .filter(design -> design.name().equals(name))
                .toList();
        if (estimators.has(name) || designs.isEmpty()) {
            EstimatorProvider provider = estimators.provider(name);
            out().println(provider.name() + ": " + provider.summary());
            out().println("gives: " + abilities(provider.modelType()));
            print(provider.parameters());
        }
        for (Design design : designs) {
            out().println((estimators.has(name) ? "\n" : "") + "design " + design.name() + ": " + design.summary());
            print(design.parameters());
        }
        return ExitCode.DONE;
    }

    private void printAll(Estimators estimators) {
        printTable(
                List.of("estimator", "summary"),
                estimators.providers().stream()
                        .map(provider -> List.of(Cell.of(provider.name()), Cell.of(provider.summary()))));
        if (!plugins().designs().isEmpty()) {
            out().println();
            printTable(
                    List.of("design", "summary"),
                    plugins().designs().stream()
                            .map(design -> List.of(Cell.of(design.name()), Cell.of(design.summary()))));
        }
        if (!plugins().metrics().isEmpty()) {
            out().println("\nmetrics: "
                    + plugins().metrics().stream().map(Metric::name).collect(Collectors.joining(", ")));
        }
        out().println("\ndfm list NAME shows the parameters.");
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

    private void print(List<Parameter<?>> parameters) {
        out().println(parameters.isEmpty() ? "It has no parameters." : "\nParameters, with their defaults:");
        for (Parameter<?> parameter : parameters) {
            out().println("  " + parameter + "  (" + parameter.range() + ")");
            out().println("      " + parameter.help());
        }
    }
}
