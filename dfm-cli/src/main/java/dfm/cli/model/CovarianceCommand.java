package dfm.cli.model;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.InputException;
import dfm.cli.shell.ColumnOptions;
import dfm.cli.shell.ExitCode;
import dfm.cli.shell.Subcommand;
import dfm.eval.options.SeriesValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints a covariance forecast, or a portfolio's variance, as CSV. */
@Command(
        name = "covariance",
        description = "Forecasts the covariance of the series. Prints CSV: series, then the series.")
public final class CovarianceCommand extends Subcommand {
    @Option(names = "--step", paramLabel = "S", description = "The number of periods ahead. Default: ${DEFAULT-VALUE}.")
    int step = 1;

    @Option(
            names = "--weights",
            paramLabel = "WEIGHTS",
            description =
                    "Prints a portfolio's variance at steps 1 to S. Give equal, A=0.6,B=0.4, or a file of names and weights.")
    List<String> weights = new ArrayList<>();

    @Mixin
    ColumnOptions output;

    @Mixin
    ModelOptions options;

    @Override
    public Integer call() {
        output.check();
        if (step < 1 || step > 100_000) {
            throw new InputException("--step must be from 1 to 100000, not " + step + ".");
        }
        boolean equal = weights.equals(List.of("equal"));
        Map<String, Double> given = equal || weights.isEmpty() ? Map.of() : SeriesValues.parse("--weights", weights);
        ModelOptions.Fitted<CovarianceForecaster> fitted = options.model(
                this, ModelOptions.DEFAULT_SPEC, CovarianceForecaster.class, "gives no covariance forecasts");
        options.refuseLevels(fitted, "Covariances");
        if (weights.isEmpty()) {
            Covariance matrix = at(fitted.model(), step);
            output.print(this, "series", matrix.series(), matrix.series(), matrix::get);
            return ExitCode.DONE;
        }
        double[] variances = IntStream.rangeClosed(1, step)
                .mapToObj(ahead -> at(fitted.model(), ahead))
                .mapToDouble(covariance -> equal ? equallyWeighted(covariance) : covariance.varianceOf(given))
                .toArray();
        output.print(
                this,
                "step",
                IntStream.rangeClosed(1, step).boxed().toList(),
                List.of("variance"),
                (row, column) -> variances[row]);
        return ExitCode.DONE;
    }

    private Covariance at(CovarianceForecaster model, int ahead) {
        Covariance covariance = model.covariance(ahead);
        covariance.warnings().forEach(this::warn);
        return covariance;
    }

    private static double equallyWeighted(Covariance covariance) {
        int count = covariance.series().size();
        return covariance.varianceOf(
                DoubleStream.generate(() -> 1.0 / count).limit(count).toArray());
    }
}
