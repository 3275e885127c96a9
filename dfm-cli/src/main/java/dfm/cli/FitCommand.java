package dfm.cli;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.io.Models;
import dfm.io.SavedModel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits an estimator, prints a summary, and saves the model. */
@Command(name = "fit", description = "Fits an estimator and prints a summary.")
final class FitCommand extends Subcommand {
    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description = "The estimator. dfm list shows all. Default: ${DEFAULT-VALUE}.")
    String spec = ModelOptions.DEFAULT_SPEC;

    @Option(names = "--out", paramLabel = "MODEL", description = "Saves the model as JSON, for --model.")
    @Nullable
    Path saved;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        Estimators estimators = plugins().estimators();
        Spec parsed = Spec.parse(spec);
        Estimator estimator = estimators.create(parsed);
        if (saved != null) {
            options.refuseToOverwrite(saved);
        }
        Data data = options.load(this::warn);
        Forecaster model = estimator.fit(data.panel());
        model.warnings().forEach(this::warn);
        if (saved != null) {
            Storable storable =
                    ModelOptions.require(model, parsed.name(), estimators, Storable.class, "cannot be saved");
            Models.save(new SavedModel(storable, data.transformsByName()), saved);
        }
        out().println("estimator: " + (model instanceof Storable storable ? storable.spec() : parsed));
        out().println("data: " + data.panel());
        model.details().forEach((label, value) -> out().println(label + ": " + value));
        if (saved != null) {
            out().println("saved: " + saved);
        }
        return Main.DONE;
    }
}
