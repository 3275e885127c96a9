package dfm.cli.model;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.Matrix;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.StructuralModel;
import dfm.api.Warning;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.data.SpecificationFile;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.eval.FitReport;
import dfm.eval.ParameterErrors;
import dfm.eval.SpectralReport;
import dfm.eval.Table;
import dfm.io.Models;
import dfm.io.SavedModel;
import dfm.pca.PcaModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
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
            description = "The estimator. dfm list shows all. Default: " + ModelOptions.DEFAULT_SPEC
                    + ", or with --spec that of dfm nowcast.")
    @Nullable
    String named;

    @Option(names = "--spec", paramLabel = "CSV", description = SpecificationFile.HELP)
    @Nullable
    Path specificationFile;

    @Option(names = "--out", paramLabel = "MODEL", description = "Saves the model as JSON, for --model.")
    @Nullable
    Path saved;

    @Option(
            names = "--export",
            paramLabel = "DIR",
            description =
                    "Writes factors.csv, loadings.csv, common.csv, filled.csv and residuals.csv; for the spectral family also bands.csv, leads.csv and index.csv.")
    @Nullable
    Path folder;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes the summary with charts, as one page.")
    @Nullable
    Path report;

    @Option(names = "--all", description = "List every row of the tables, not only the highest, lowest or latest.")
    boolean all;

    @Option(names = "--known", paramLabel = "A,B", description = "Series known in advance, which become regressors.")
    List<String> known = new ArrayList<>();

    @Option(
            names = "--standard-errors",
            description =
                    "Lists the parameters with standard errors: Bai's for pca, which --export writes too, and else a bootstrap's.")
    boolean standardErrors;

    @Mixin
    ReportOptions format;

    @Mixin
    SpectralOptions spectral;

    @Mixin
    BootstrapOptions bootstrap;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        ReportOptions.Report output = format.start(this);
        Estimators estimators = plugins().estimators();
        Optional<SpecificationFile> specification =
                Optional.ofNullable(specificationFile).map(file -> SpecificationFile.read(file, options));
        String spec = Objects.requireNonNullElse(
                named, specification.isPresent() ? SpecificationFile.DEFAULT_SPEC : ModelOptions.DEFAULT_SPEC);
        Spec parsed = Spec.parse(spec);
        Estimator estimator = estimators.create(
                specification.map(file -> file.content().withBlocks(parsed)).orElse(parsed));
        Stream.of(saved, report).filter(Objects::nonNull).forEach(options::refuseToOverwrite);
        if (folder != null) {
            FactorFiles.in(folder).forEach(options::refuseToOverwrite);
            SpectralReport.files(folder).forEach(options::refuseToOverwrite);
        }
        options.known(known);
        Data data = specification
                .map(file -> file.load(options, this::warn))
                .orElseGet(() -> options.loadFor(estimator, this::warn));
        data.sample().lastRowsWarning().ifPresent(this::warn);
        Forecaster model = data.sample().fit(estimator);
        if (!known.isEmpty() && estimator.withKnown(data.sample().known()).isEmpty()) {
            warn(Warning.about(
                    "past-only",
                    parsed.name() + " cannot use series known in advance, and gets the past only of",
                    data.sample().known()));
        }
        model.warnings().forEach(this::warn);
        if (model instanceof FactorModel) {
            data.sample().levelsWarning().ifPresent(this::warn);
        }
        FitReport found = spectral.report(model, data.panel())
                .map(chosen -> FitReport.of(spec, model, data.panel(), chosen))
                .orElseGet(() -> FitReport.of(spec, model, data.panel()));
        Optional<Table> parameters = standardErrors
                ? Optional.of(parameters(ModelOptions.require(
                        model, parsed.name(), estimators, StructuralModel.class, "has no standard errors")))
                : Optional.empty();
        List<String> written = new ArrayList<>();
        if (folder != null) {
            // The filter of moving spectra has no factors, and yet something to export.
            if (model instanceof FactorModel || found.spectral().isEmpty()) {
                FactorFiles.write(
                        ModelOptions.require(
                                model, parsed.name(), estimators, FactorModel.class, "has no factors to export"),
                        data.panel(),
                        folder);
            }
            if (found.spectral().isPresent()) {
                found.spectral().get().export(folder);
            }
            if (standardErrors && model instanceof PcaModel pca) {
                FactorFiles.write(pca.standardErrors(), folder);
            }
            written.add("exported: " + folder);
        }
        if (saved != null) {
            Storable storable =
                    ModelOptions.require(model, parsed.name(), estimators, Storable.class, "cannot be saved");
            Models.save(
                    specification
                            .map(file -> file.with(storable))
                            .orElseGet(
                                    () -> SavedModel.of(storable, data.panel().series(), data.transforms())),
                    saved);
            written.add("saved: " + saved);
        }
        if (report != null) {
            found.write(report, options.name());
            written.add("report: " + report);
        }
        found.facts().forEach(output::line);
        output.field("details", model.details());
        Stream.concat(found.tables(all || !output.isText()).stream(), parameters.stream())
                .forEach(table -> {
                    output.line("");
                    output.table(table);
                });
        written.forEach(output::line);
        output.finish();
        return ExitCode.DONE;
    }

    private Table parameters(StructuralModel model) {
        if (!(model instanceof PcaModel pca)) {
            return bootstrap
                    .execute(this, execution -> ParameterErrors.of(model, bootstrap.draws, bootstrap.seed, execution))
                    .table();
        }
        Matrix loadings = pca.loadings();
        Matrix errors = pca.standardErrors().loadings();
        List<String> series = pca.data().series();
        List<String> factors = pca.factors().series();
        return new Table(
                "Loadings",
                List.of("series", "factor", "estimate", "standard error"),
                IntStream.range(0, series.size())
                        .boxed()
                        .flatMap(i -> IntStream.range(0, factors.size())
                                .mapToObj(k -> List.of(
                                        Table.Cell.of(series.get(i)),
                                        Table.Cell.of(factors.get(k)),
                                        Table.Cell.of(loadings.get(i, k)),
                                        Table.Cell.of(errors.get(i, k)))))
                        .toList(),
                List.of("After Bai (2003), for the factors as they are reported."));
    }
}
