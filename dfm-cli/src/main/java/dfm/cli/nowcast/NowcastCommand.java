package dfm.cli.nowcast;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.model.ModelOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.NowcastReport;
import dfm.eval.Sample;
import dfm.io.Dataset;
import dfm.io.Models;
import dfm.io.SavedModel;
import dfm.io.text.Csv;
import dfm.kalman.KalmanModel;
import dfm.kalman.Nowcast;
import dfm.kalman.NowcastSpecification;
import dfm.kalman.calendar.VintagePair;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Estimates the first period of a series that is not yet published, and says which releases moved it. */
@Command(name = "nowcast", description = "Estimates a series' first unpublished period, and the news that moved it.")
public final class NowcastCommand extends Subcommand {
    private static final String DEFAULT_SPEC = "em(lags=1,noise=ar1,tolerance=1e-6)";

    @Option(names = "--target", paramLabel = "SERIES", required = true, description = "The series to nowcast.")
    String target = "";

    @Option(
            names = "--previous",
            paramLabel = "OLDER",
            description =
                    "An older vintage. The model is fitted to it, and the change is split into revisions and news.")
    @Nullable
    Path previous;

    @Option(
            names = "--spec",
            paramLabel = "CSV",
            description = "Each series' frequency, blocks and transform, as in the New York Fed's specification file.")
    @Nullable
    Path specificationFile;

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description = "em or two-step, with settings. Default: " + DEFAULT_SPEC + ".")
    @Nullable
    String spec;

    @Option(
            names = "--model",
            paramLabel = "MODEL",
            description = "A model from dfm fit --out, in place of -e and --spec.")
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
            paramLabel = "FILE",
            description = "Also writes the nowcast and its news as an HTML page.")
    @Nullable
    Path report;

    @Mixin
    DataOptions options;

    /** The transformed data, and the older vintage if there is one. */
    private record Inputs(Panel newer, Optional<Panel> older) {}

    @Override
    public Integer call() {
        if (options.inLevels) {
            throw new InputException("A nowcast is that of the transformed series. Leave out --levels.");
        }
        Optional.ofNullable(report).ifPresent(options::refuseToOverwrite);
        Nowcast nowcast = saved == null ? fitAndNowcast() : fromSavedModel(saved);
        Forecast path = nowcast.path();
        path.warnings().forEach(this::warn);
        Panel lower = path.lower(coverage);
        Panel upper = path.upper(coverage);
        out().println("target: " + nowcast.target());
        out().println("period: " + nowcast.period());
        print("nowcast", nowcast.value());
        print("standard error", Math.sqrt(path.variance().orElseThrow().get(0, 0)));
        print("coverage", coverage);
        print("lower", lower.get(0, 0));
        print("upper", upper.get(0, 0));
        nowcast.news().ifPresent(news -> {
            print("previous", news.previous());
            print("revisions", news.revisions());
            print("news", news.impact());
        });
        NowcastReport.of(nowcast, coverage).tables().forEach(table -> out().append('\n')
                .print(table));
        return ExitCode.DONE;
    }

    private Nowcast fitAndNowcast() {
        Optional<NowcastSpecification> specification =
                Optional.ofNullable(specificationFile).map(this::readSpecification);
        Spec parsed = Spec.parse(Objects.requireNonNullElse(spec, DEFAULT_SPEC));
        Estimators estimators = plugins().estimators();
        Estimator estimator = estimators.create(
                specification.map(file -> file.withBlocks(parsed)).orElse(parsed));
        Inputs vintages = specification.map(this::specified).orElseGet(() -> detected(options.load(this::warn)));
        if (!vintages.newer().series().contains(target)) {
            throw InputException.unknown("series", target, vintages.newer().series())
                    .at(
                            specification.isPresent()
                                    ? "--target must be a series of the specification with Model 1"
                                    : "--target");
        }
        vintages.older().ifPresent(older -> VintagePair.requireOrdered(older, vintages.newer()));
        return nowcast(estimator.fit(vintages.older().orElse(vintages.newer())), parsed, vintages);
    }

    private Nowcast fromSavedModel(Path file) {
        if (spec != null || specificationFile != null) {
            throw new InputException(
                    "A saved model has its own settings and transforms. Leave out -e and --spec, or --model.");
        }
        SavedModel stored = Models.open(file, plugins().estimators());
        return nowcast(stored.model(), stored.model().spec(), detected(options.loadAs(stored, this::warn)));
    }

    private Nowcast nowcast(Forecaster fitted, Spec estimator, Inputs vintages) {
        KalmanModel model = ModelOptions.require(
                fitted, estimator.name(), plugins().estimators(), KalmanModel.class, "gives no nowcasts");
        Nowcast nowcast = vintages.older()
                .map(older -> Nowcast.between(model, older, vintages.newer(), target, horizon))
                .orElseGet(() -> Nowcast.of(model, vintages.newer(), target, horizon));
        if (report != null) {
            NowcastReport.of(nowcast, coverage).write(report, model, vintages.newer());
        }
        return nowcast;
    }

    private NowcastSpecification readSpecification(Path file) {
        if (options.transform != null || !options.series.isEmpty() || options.seriesFile != null || options.complete) {
            throw new InputException(
                    "--spec chooses the series and their transforms. Leave out --transform, --series, --series-file and --complete.");
        }
        List<List<String>> rows = Csv.rows(file);
        return naming(List.of(file), () -> NowcastSpecification.of(rows));
    }

    private Inputs specified(NowcastSpecification specification) {
        Function<List<Path>, Panel> load = files -> {
            Dataset source = options.read(files, this::warn);
            return naming(files, () -> options.prepare(
                            specification.transform(source.levels()), Transforms.all(Transform.NONE))
                    .panel());
        };
        return new Inputs(
                load.apply(options.files),
                Optional.ofNullable(previous).map(List::of).map(load));
    }

    /** Takes the frequencies from the data, and gives the older vintage the newer one's transforms. */
    private Inputs detected(Data newer) {
        VintagePair.requireMixable(newer.levels());
        return new Inputs(
                newer.panel(), Optional.ofNullable(previous).map(List::of).map(files -> {
                    Dataset source = options.read(files, this::warn);
                    return naming(files, () -> {
                        Sample older = options.prepare(source.levels(), newer.transforms());
                        VintagePair.requireMixable(older.levels());
                        return older.panel();
                    });
                }));
    }

    private static <T> T naming(List<Path> files, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw e.at(files.stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
    }

    private void print(String label, double value) {
        out().println(label + ": " + Csv.number(value));
    }
}
