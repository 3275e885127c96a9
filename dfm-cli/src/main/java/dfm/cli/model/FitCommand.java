package dfm.cli.model;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.data.FactorSummary;
import dfm.cli.data.Levels;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.Table;
import dfm.io.Models;
import dfm.io.SavedModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits an estimator, prints a summary, and saves the model. */
@Command(name = "fit", description = "Fits an estimator and prints a summary.")
public final class FitCommand extends Subcommand {
    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description = "The estimator. dfm list shows all. Default: ${DEFAULT-VALUE}.")
    String spec = ModelOptions.DEFAULT_SPEC;

    @Option(names = "--out", paramLabel = "MODEL", description = "Saves the model as JSON, for --model.")
    @Nullable
    Path saved;

    @Option(
            names = "--export",
            paramLabel = "DIR",
            description = "Writes factors.csv, loadings.csv, common.csv and filled.csv.")
    @Nullable
    Path folder;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes the summary with charts, as one page.")
    @Nullable
    Path report;

    @Option(names = "--all", description = "List the R^2 of every series, not only the highest and lowest.")
    boolean all;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        Estimators estimators = plugins().estimators();
        Spec parsed = Spec.parse(spec);
        Estimator estimator = estimators.create(parsed);
        Stream.of(saved, report).filter(Objects::nonNull).forEach(options::refuseToOverwrite);
        if (folder != null) {
            FactorFiles.in(folder).forEach(options::refuseToOverwrite);
        }
        Data data = options.load(this::warn);
        Forecaster model = estimator.fit(data.panel());
        model.warnings().forEach(this::warn);
        if (model instanceof FactorModel) {
            Levels.untransformed(options, data).ifPresent(this::warn);
        }
        List<String> facts = new ArrayList<>();
        facts.add("estimator: " + (model instanceof Storable storable ? storable.spec() : parsed));
        facts.add("data: " + data.panel());
        Optional<FactorSummary> summary = model instanceof FactorModel factors
                ? Optional.of(new FactorSummary(factors, data.panel()))
                : Optional.empty();
        summary.ifPresent(found -> facts.addAll(found.facts()));
        model.details().forEach((label, value) -> facts.add(label + ": " + value));
        List<String> written = new ArrayList<>();
        if (folder != null) {
            FactorFiles.write(
                    ModelOptions.require(
                            model, parsed.name(), estimators, FactorModel.class, "has no factors to export"),
                    folder);
            written.add("exported: " + folder);
        }
        if (saved != null) {
            Storable storable =
                    ModelOptions.require(model, parsed.name(), estimators, Storable.class, "cannot be saved");
            Models.save(new SavedModel(storable, data.transformsByName()), saved);
            written.add("saved: " + saved);
        }
        if (report != null) {
            FitReport.of(parsed.name(), facts, model, summary, data.panel()).write(report);
            written.add("report: " + report);
        }
        facts.forEach(out()::println);
        summary.ifPresent(found ->
                out().append('\n').print(Table.format(List.of(found.factors(), found.fits(all)), Table.Format.TEXT)));
        written.forEach(out()::println);
        return ExitCode.DONE;
    }
}
