package dfm.cli.model;

import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.cli.data.Data;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.io.Panels;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
            description = "Adds the columns NAME_lower and NAME_upper for a coverage such as 0.9.")
    @Nullable
    Double coverage;

    @Option(
            names = "--cumulative",
            description = "Forecast the sums from step 1 to each step, such as growth over 12 months.")
    boolean cumulative;

    @Option(names = "--parquet", paramLabel = "FILE", description = "Write the same columns to a Parquet file instead.")
    @Nullable
    Path parquet;

    @Mixin
    ModelOptions options;

    @Override
    public Integer call() {
        Forecast.requireHorizon(horizon);
        ModelOptions.Fitted<Forecaster> fitted =
                options.model(this, ModelOptions.FORECAST_SPEC, Forecaster.class, "gives no forecasts");
        Forecast forecast = fitted.model().forecast(horizon);
        if (fitted.data().isPresent()) {
            Data data = fitted.data().get();
            forecast = forecast.checkedAgainst(data.panel());
            forecast = options.data.inLevels ? data.transforms().invert(forecast, data.levels()) : forecast;
        }
        forecast = cumulative ? forecast.cumulative() : forecast;
        forecast.warnings().forEach(this::warn);
        if (parquet != null) {
            Panels.writeParquet(
                    coverage == null
                            ? forecast.mean()
                            : sideBySide(forecast.mean(), forecast.lower(coverage), forecast.upper(coverage)),
                    parquet);
        } else if (coverage == null) {
            Panels.write(forecast.mean(), out());
        } else {
            print(forecast.mean(), forecast.lower(coverage), forecast.upper(coverage));
        }
        return ExitCode.DONE;
    }

    private static Panel sideBySide(Panel mean, Panel lower, Panel upper) {
        List<Panel> parts = List.of(mean, lower, upper);
        List<String> names = mean.series().stream()
                .flatMap(name -> Stream.of(name, name + "_lower", name + "_upper"))
                .toList();
        return Panel.of(mean.timeline(), names, (row, k) -> parts.get(k % 3).get(row, k / 3));
    }

    private void print(Panel mean, Panel lower, Panel upper) {
        printHeader(
                "date",
                mean.series().stream()
                        .flatMap(name -> Stream.of(name, name + "_lower", name + "_upper"))
                        .toList());
        IntStream.range(0, horizon)
                .forEach(row -> printCsv(
                        mean.timeline().label(row),
                        IntStream.range(0, mean.seriesCount())
                                .boxed()
                                .flatMapToDouble(
                                        i -> DoubleStream.of(mean.get(row, i), lower.get(row, i), upper.get(row, i)))));
    }
}
