package dfm.cli.model;

import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Scenario;
import dfm.api.Storable;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.JsonResult;
import dfm.cli.shell.Subcommand;
import dfm.eval.ForecastReport;
import dfm.eval.options.Words;
import dfm.io.Panels;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints forecasts as CSV. */
@Command(name = "forecast", description = "Forecasts every series. Prints CSV: date, then the series.")
public final class ForecastCommand extends Subcommand {
    @Option(
            names = "--horizon",
            paramLabel = "H",
            description = "The number of periods ahead. Default: ${DEFAULT-VALUE}.")
    int horizon = 12;

    @Option(
            names = "--interval",
            paramLabel = "P",
            split = ",",
            description =
                    "Adds the columns NAME_lower and NAME_upper for a coverage such as 0.9. With several, as in 0.8,0.95, each name ends in its own.")
    List<Double> coverages = new ArrayList<>();

    @Option(
            names = "--cumulative",
            description = "Forecast the sums from step 1 to each step, such as growth over 12 months.")
    boolean cumulative;

    @Option(names = "--parquet", paramLabel = "FILE", description = "Write the same columns to a Parquet file instead.")
    @Nullable
    Path parquet;

    @Option(
            names = "--quantiles",
            paramLabel = "P,Q",
            split = ",",
            description = "Adds quantiles such as 0.1,0.5,0.9, as the columns NAME_q0.1 and so on.")
    List<Double> probabilities = new ArrayList<>();

    @Option(
            names = "--known",
            paramLabel = "A,B",
            description =
                    "Series known in advance. The last rows hold their future values, and are empty for the others.")
    List<String> known = new ArrayList<>();

    @Option(
            names = "--target",
            paramLabel = "A,B",
            description = "Print these series only. The estimator still sees all.")
    List<String> targets = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "WORD",
            description = "wide, long or json. long has the columns series,date,step,forecast. Default: wide.")
    String format = "wide";

    @Option(names = "--out", paramLabel = "FILE", description = "Write to a file instead.")
    @Nullable
    Path file;

    @Option(
            names = "--given",
            paramLabel = "FILE",
            description =
                    "A scenario: future dates by some series, empty where nothing is assumed. Adds the columns NAME_unconditional.")
    @Nullable
    Path scenario;

    @Option(
            names = "--paths",
            paramLabel = "N",
            description = "Prints joint draws instead, with the columns path,series,date,step,value.")
    @Nullable
    Integer paths;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the paths. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also writes a page with a fan chart for each series.")
    @Nullable
    Path report;

    @Mixin
    ModelOptions options;

    private enum Form {
        WIDE,
        LONG,
        JSON
    }

    /** The kinds of warnings that concern only bounds and quantiles. */
    private static final Set<String> OF_SPREAD = Set.of("quantiles", "independent-steps");

    @Override
    public Integer call() {
        Form form = Words.choice("--format", format, Form.class);
        check(form);
        options.data.known(known);
        ModelOptions.Fitted<Forecaster> fitted =
                options.model(this, ModelOptions.FORECAST_SPEC, Forecaster.class, "gives no forecasts");
        Forecast unconditional = forecast(fitted);
        Optional<Scenario> given = Optional.ofNullable(scenario).map(assumed -> given(unconditional, assumed));
        Forecast forecast = summed(given.map(Scenario::forecast).orElse(unconditional));
        boolean pointsOnly =
                coverages.isEmpty() && probabilities.isEmpty() && paths == null && scenario == null && report == null;
        forecast.warnings().stream()
                .filter(warning -> !(pointsOnly && OF_SPREAD.contains(warning.kind())))
                .forEach(this::warn);
        List<String> all = forecast.mean().series();
        List<String> series = targets.isEmpty() ? all : ModelOptions.targets(all, command);
        ForecastColumns columns = new ForecastColumns(
                forecast, series, coverages.stream().distinct().toList(), probabilities);
        given.ifPresent(
                found -> columns.add("unconditional", summed(unconditional).mean()));
        WholeFile.Content text = paths != null
                ? draws(forecast.paths(paths, seed), series, form)
                : switch (form) {
                    case WIDE -> columns::writeWide;
                    case LONG -> columns::writeLong;
                    case JSON -> out -> out.write(JsonResult.of("forecast", fields(columns, given), warnings()));
                };
        if (report != null) {
            ForecastReport page = page(fitted, unconditional).targets(series);
            given.ifPresent(page::scenario);
            page.write(report, options.dataName());
        }
        if (parquet != null) {
            Panels.writeParquet(columns.wide(), parquet);
        } else if (file != null) {
            WholeFile.write(file, text, this::warn);
        } else {
            print(text);
        }
        return ExitCode.DONE;
    }

    private WholeFile.Content draws(List<Panel> draws, List<String> series, Form form) {
        return form != Form.JSON
                ? ForecastColumns.paths(draws, series)
                : out -> out.write(JsonResult.of(
                        "forecast",
                        Map.of(
                                "paths",
                                draws.stream()
                                        .map(draw -> JsonResult.columns(draw.select(series)))
                                        .toList()),
                        warnings()));
    }

    private ForecastReport page(ModelOptions.Fitted<Forecaster> fitted, Forecast unconditional) {
        String name = options.spec != null
                ? options.spec
                : fitted.model() instanceof Storable stored ? stored.spec().name() : ModelOptions.FORECAST_SPEC;
        ForecastReport page = ForecastReport.of(name, unconditional).warnings(warnings());
        fitted.data()
                .ifPresent(data -> page.history(
                        options.data.inLevels ? data.levels() : data.panel(),
                        options.data.inLevels ? Transforms.all(Transform.NONE) : data.transforms()));
        if (!coverages.isEmpty()) {
            page.intervals(coverages.stream().distinct().toList());
        }
        return cumulative ? page.cumulative() : page;
    }

    private Scenario given(Forecast unconditional, Path assumed) {
        Scenario found =
                unconditional.given(SideFile.read(assumed, unconditional.mean().timeline(), this::warn));
        err().println("scenario: " + found);
        return found;
    }

    private Forecast summed(Forecast steps) {
        return cumulative ? steps.cumulative() : steps;
    }

    private static Map<String, Object> fields(ForecastColumns columns, Optional<Scenario> given) {
        Map<String, Object> fields = columns.fields();
        given.ifPresent(found -> fields.put(
                "scenario",
                new TreeMap<>(Map.of(
                        "assumptions",
                        found.assumptions(),
                        "distance",
                        found.distance(),
                        "probability",
                        found.probability()))));
        return fields;
    }

    /** Refuses what is wrong before the fit takes its time. */
    private void check(Form form) {
        Forecast.requireHorizon(horizon);
        for (double probability : probabilities) {
            if (!(probability > 0 && probability < 1)) {
                throw new InputException(
                        "--quantiles: a quantile must lie between 0 and 1, such as 0.1, not " + probability + ".");
            }
        }
        if (parquet != null && (file != null || form != Form.WIDE)) {
            throw new InputException(
                    "--parquet writes the wide columns to its own file. Leave out --out and --format.");
        } else if (paths != null && (parquet != null || !coverages.isEmpty() || !probabilities.isEmpty())) {
            throw new InputException(
                    "--paths prints the draws alone. Leave out --interval, --quantiles and --parquet.");
        } else if (scenario != null
                && Stream.of(file, parquet, report)
                        .filter(Objects::nonNull)
                        .map(ForecastCommand::absolute)
                        .anyMatch(absolute(scenario)::equals)) {
            throw new InputException(scenario + " is the scenario. Give the output another name.");
        } else if (!known.isEmpty() && options.saved != null && !options.data.isGiven()) {
            throw new InputException("--known needs the future rows. Give the data file beside --model.");
        }
        if (report != null
                && Stream.of(file, parquet)
                        .filter(Objects::nonNull)
                        .map(ForecastCommand::absolute)
                        .anyMatch(absolute(report)::equals)) {
            throw new InputException(report + " is named for both the page and the forecasts. Give each its own name.");
        }
        Stream.of(file, parquet, report).filter(Objects::nonNull).forEach(options::refuseToOverwrite);
    }

    private static Path absolute(Path file) {
        return file.toAbsolutePath().normalize();
    }

    private Forecast forecast(ModelOptions.Fitted<Forecaster> fitted) {
        return fitted.data()
                .map(data -> {
                    data.sample().lastRowsWarning().ifPresent(this::warn);
                    Forecast transformed = data.sample().forecast(fitted.model(), horizon);
                    return options.data.inLevels ? data.transforms().invert(transformed, data.levels()) : transformed;
                })
                .orElseGet(() -> fitted.model().forecast(horizon));
    }

    private void print(WholeFile.Content text) {
        try {
            text.writeTo(out());
        } catch (IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
    }
}
