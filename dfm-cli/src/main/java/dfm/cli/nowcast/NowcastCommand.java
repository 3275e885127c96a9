package dfm.cli.nowcast;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.cli.data.DataOptions;
import dfm.cli.data.SpecificationFile;
import dfm.cli.model.ModelOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.ReportOptions;
import dfm.cli.shell.Subcommand;
import dfm.eval.NowcastHistory;
import dfm.eval.NowcastReport;
import dfm.eval.Table;
import dfm.eval.run.DataName;
import dfm.io.Models;
import dfm.io.SavedModel;
import dfm.io.text.Csv;
import dfm.kalman.Nowcast;
import dfm.kalman.NowcastData;
import dfm.kalman.NowcastSpecification;
import dfm.kalman.Nowcaster;
import dfm.kalman.calendar.VintagePair;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Estimates the first period of a series that is not yet published, and says which releases moved it. */
@Command(name = "nowcast", description = "Estimates a series' first unpublished period, and the news that moved it.")
public final class NowcastCommand extends Subcommand {

    @Option(names = "--target", paramLabel = "SERIES", required = true, description = "The series to nowcast.")
    String target = "";

    @Option(
            names = "--previous",
            paramLabel = "OLDER",
            description =
                    "An older vintage. The model is fitted to it, and the change is split into revisions and news.")
    @Nullable
    Path previous;

    @Option(names = "--spec", paramLabel = "CSV", description = SpecificationFile.HELP)
    @Nullable
    Path specificationFile;

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description =
                    "auto, bridge, em or two-step, with settings. Default: " + SpecificationFile.DEFAULT_SPEC + ".")
    @Nullable
    String spec;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "A model saved with --out, here or by dfm fit, in place of -e and --spec.")
    @Nullable
    Path saved;

    @Option(
            names = "--horizon",
            paramLabel = "H",
            description = "The number of the target's periods, from the nowcast on. Default: ${DEFAULT-VALUE}.")
    int horizon = 1;

    @Option(names = "--interval", paramLabel = "P", description = "The interval's coverage. Default: ${DEFAULT-VALUE}.")
    double coverage = 0.9;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also writes the nowcast and its news as an HTML page.")
    @Nullable
    Path report;

    @Option(
            names = "--vintages",
            paramLabel = "PATH",
            arity = "1..*",
            description =
                    "In place of DATA: folders or zips of dated files, or tables of vintages. Follows one period through them.")
    List<Path> vintages = new ArrayList<>();

    @Option(
            names = "--period",
            paramLabel = "PERIOD",
            description =
                    "The period, such as 2016-Q4. Default: the first that is unpublished, with --vintages in the last but one.")
    @Nullable
    String period;

    @Option(
            names = "--refit",
            paramLabel = "N",
            description = "With --vintages: fits anew after every N of them. Default: never.")
    @Nullable
    Integer refit;

    @Option(
            names = "--out",
            paramLabel = "MODEL",
            description = "Saves the model with its transforms or specification, for --model.")
    @Nullable
    Path out;

    @Mixin
    ReportOptions format;

    @Mixin
    DataOptions options;

    @Override
    public Integer call() {
        format.format();
        refuseConflicts();
        Estimators estimators = plugins().estimators();
        Optional<SavedModel> stored = Optional.ofNullable(saved).map(file -> Models.open(file, estimators));
        Optional<SpecificationFile> file = stored.flatMap(model -> SpecificationFile.of(model, options))
                .or(() -> Optional.ofNullable(specificationFile).map(path -> SpecificationFile.read(path, options)));
        Optional<NowcastSpecification> specification = file.map(SpecificationFile::content);
        Spec parsed = stored.map(model -> model.model().spec())
                .orElseGet(() -> Spec.parse(Objects.requireNonNullElse(spec, SpecificationFile.DEFAULT_SPEC)));
        Estimator estimator = estimators.create(
                specification.map(content -> content.withBlocks(parsed)).orElse(parsed));
        Function<Panel, Nowcaster> fit = panel -> ModelOptions.require(
                stored.isPresent() ? stored.get().model() : estimator.fit(panel),
                parsed.name(),
                estimators,
                Nowcaster.class,
                "gives no nowcasts");
        VintageTransforms data = new VintageTransforms(options, file, stored, this::warn);
        Nowcaster model = vintages.isEmpty() ? nowcast(data, fit, specification) : follow(data, fit, specification);
        if (out != null) {
            Models.save(data.with(model), out);
        }
        return ExitCode.DONE;
    }

    private void refuseConflicts() {
        if (options.inLevels) {
            throw new InputException("A nowcast is that of the transformed series. Leave out --levels.");
        } else if (saved != null && (spec != null || specificationFile != null || refit != null)) {
            throw new InputException("A saved model has its own settings and transforms. Leave out -e and --spec"
                    + (refit == null ? "" : " and --refit") + ", or --model.");
        } else if (!vintages.isEmpty() && (options.isGiven() || previous != null || horizon != 1)) {
            throw new InputException(
                    "--vintages follows one period through its own files. Leave out DATA, --previous and --horizon.");
        } else if (vintages.isEmpty() && refit != null) {
            throw new InputException("--refit counts vintages. Give it with --vintages.");
        }
        List<Path> inputs = Stream.concat(
                        Stream.of(previous, specificationFile).filter(Objects::nonNull), vintages.stream())
                .map(path -> path.toAbsolutePath().normalize())
                .toList();
        Stream.of(report, out).filter(Objects::nonNull).forEach(output -> {
            options.refuseToOverwrite(output);
            if (inputs.contains(output.toAbsolutePath().normalize())) {
                throw new InputException(output + " is an input file. Give the output another name.");
            }
        });
    }

    private Nowcaster follow(
            VintageTransforms data, Function<Panel, Nowcaster> fit, Optional<NowcastSpecification> specification) {
        NowcastHistory.Builder builder =
                NowcastHistory.builder(options.vintages(vintages), target, fit).transform(data::of);
        Optional.ofNullable(period).ifPresent(builder::period);
        Optional.ofNullable(refit).ifPresent(builder::refitEvery);
        NowcastHistory history = builder.run();
        history.warnings().forEach(this::warn);
        Table table = history.table(coverage);
        if (report != null) {
            history.write(report, DataName.of(vintages), coverage, specification);
        }
        ReportOptions.Report output = heading(target, history.period());
        output.line("");
        output.table(table);
        output.finish();
        return history.model();
    }

    private Nowcaster nowcast(
            VintageTransforms data, Function<Panel, Nowcaster> fit, Optional<NowcastSpecification> specification) {
        NowcastData newer = data.read(options.files);
        Optional<NowcastData> older =
                Optional.ofNullable(previous).map(List::of).map(data::read);
        if (!newer.panel().series().contains(target)) {
            throw InputException.unknown("series", target, newer.panel().series())
                    .at(
                            specification.isPresent()
                                    ? "--target must be a series of the specification with Model 1"
                                    : "--target");
        }
        older.ifPresent(vintage -> VintagePair.requireOrdered(vintage.panel(), newer.panel()));
        Nowcaster model = fit.apply(older.orElse(newer).panel());
        Nowcast.Builder builder = Nowcast.builder(model, target).periods(horizon);
        Optional.ofNullable(period).ifPresent(builder::period);
        Nowcast nowcast = older.map(vintage -> builder.between(vintage, newer)).orElseGet(() -> builder.of(newer));
        NowcastReport found = NowcastReport.of(nowcast, coverage);
        if (report != null) {
            specification.map(found::describedBy).orElse(found).write(report, options.name(), model, newer.panel());
        }
        nowcast.path().warnings().forEach(this::warn);
        List<Table> tables = new ArrayList<>(found.tables());
        if (!newer.sharedChanges().isEmpty()) {
            tables.add(sharedChanges(newer));
        }
        print(nowcast, tables);
        return model;
    }

    private static Table sharedChanges(NowcastData data) {
        List<List<Table.Cell>> rows = new ArrayList<>();
        data.sharedChanges()
                .forEach((series, values) -> values.forEach((row, value) ->
                        rows.add(List.of(Table.Cell.of(series), Table.Cell.of(row), Table.Cell.of(value)))));
        return new Table("", List.of("series", "period", "share of the published change"), rows, List.of());
    }

    private void print(Nowcast nowcast, List<Table> tables) {
        Forecast path = nowcast.path();
        Map<String, Double> lines = new LinkedHashMap<>();
        lines.put("nowcast", nowcast.value());
        lines.put("standard error", Math.sqrt(path.variance().orElseThrow().get(0, 0)));
        lines.put("coverage", coverage);
        lines.put("lower", path.lower(coverage).get(0, 0));
        lines.put("upper", path.upper(coverage).get(0, 0));
        nowcast.news().ifPresent(news -> {
            lines.put("previous", news.previous());
            lines.put("revisions", news.revisions());
            lines.put("news", news.impact());
        });
        ReportOptions.Report output = heading(nowcast.target(), nowcast.period());
        if (output.isText()) {
            lines.forEach((label, value) -> output.line(label + ": " + Csv.number(value)));
            tables.forEach(table -> out().append('\n').print(table));
            return;
        }
        Table summary = new Table(
                "",
                Stream.concat(Stream.of("target", "period"), lines.keySet().stream())
                        .toList(),
                List.of(Stream.concat(
                                Stream.of(nowcast.target(), nowcast.period()).map(Table.Cell::of),
                                lines.values().stream().map(Table.Cell::of))
                        .toList()),
                List.of());
        lines.forEach((label, value) -> output.field(label.replace(' ', '_'), value));
        output.table(summary);
        tables.forEach(output::table);
        output.finish();
    }

    private ReportOptions.Report heading(String series, String label) {
        ReportOptions.Report output = format.start(this);
        output.field("target", series);
        output.field("period", label);
        if (output.isText()) {
            output.line("target: " + series);
            output.line("period: " + label);
        }
        return output;
    }
}
