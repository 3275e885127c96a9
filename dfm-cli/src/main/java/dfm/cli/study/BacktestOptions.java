package dfm.cli.study;

import dfm.cli.data.DataOptions;
import dfm.cli.shell.Flags;
import dfm.eval.options.Options;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The data and the settings of one backtest. {@code BacktestKeys} says what they mean. */
final class BacktestOptions {

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description =
                    "An estimator, or a grid such as 'pca(factors=2|4)'. May be repeated. Default: auto, one of each family, and the naive benchmarks.")
    List<String> estimators = new ArrayList<>();

    @Option(
            names = "--add",
            paramLabel = "SPEC",
            description = "Adds an estimator to the default list. May be repeated.")
    List<String> added = new ArrayList<>();

    @Option(names = "--drop", paramLabel = "A,B", description = "Drops estimators from the default list.")
    List<String> dropped = new ArrayList<>();

    @Option(
            names = "--relative-to",
            paramLabel = "SPEC",
            description = "The benchmark. Default: mean, or sample-covariance.")
    @Nullable
    String benchmark;

    @Option(
            names = "--horizons",
            paramLabel = "H",
            split = ",",
            description = "The steps to score. Default: by the frequency.")
    int[] horizons = {};

    @Option(
            names = "--window",
            paramLabel = "N|expanding",
            description = "The rows that each estimator is handed. Default: up to 500.")
    @Nullable
    String window;

    @Option(names = "--test", paramLabel = "N", description = "The number of origins. Default: up to 120.")
    @Nullable
    Integer test;

    @Option(names = "--step", paramLabel = "K", description = "The periods between origins. Default: 1.")
    int step;

    @Option(
            names = "--validation",
            paramLabel = "N",
            description = "The number of earlier origins on which grids are chosen.")
    @Nullable
    Integer validation;

    @Option(names = "--target", paramLabel = "A,B", description = "Score these series only. Estimators still see all.")
    List<String> targets = new ArrayList<>();

    @Option(
            names = "--subperiod",
            paramLabel = "FROM..TO",
            description = "Also score the forecasts for these dates. May be repeated.")
    List<String> subperiods = new ArrayList<>();

    @Option(
            names = "--interval",
            paramLabel = "P",
            description = "The coverage of the intervals that are scored. Default: 0.9.")
    double coverage;

    @Option(
            names = "--ragged",
            description =
                    "Give each series at every origin the publication lag that it has at the end. Horizon 0 is the nowcast.")
    boolean ragged;

    @Option(names = "--covariance", description = "Score covariance forecasts.")
    boolean covariance;

    @Option(
            names = "--weights",
            paramLabel = "A=W,B=W|CSV",
            description = "A portfolio whose variance forecasts are scored. May be repeated.")
    List<String> weights = new ArrayList<>();

    @Option(
            names = "--pair",
            paramLabel = "A,B",
            description = "Two series whose covariance is scored through their mean. May be repeated.")
    List<String> pairs = new ArrayList<>();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Seeds the bootstrap and the simulated panel. Default: 1.")
    long seed;

    @Option(
            names = "--known",
            paramLabel = "A,B",
            description = "Series known in advance. Estimators get their future, and they are not scored.")
    List<String> known = new ArrayList<>();

    @Option(
            names = "--vintages",
            paramLabel = "PATH",
            arity = "1..*",
            description =
                    "In place of DATA: folders or zips of dated files, or tables of vintages. An origin sees what was published by its end.")
    List<Path> vintages = new ArrayList<>();

    @Option(
            names = "--actual",
            paramLabel = "first|latest|K",
            description = "The release that is the outcome. Default: first.")
    @Nullable
    String actual;

    @Option(
            names = "--forecasts",
            paramLabel = "FILE",
            description = "Forecasts made elsewhere, in the columns of forecasts.csv. May be repeated.")
    List<Path> forecasts = new ArrayList<>();

    @Option(
            names = "--rank-by",
            paramLabel = "SCORE",
            description = "The score that orders the ranking, such as scaled_quantile_loss. Default: relative_mse.")
    @Nullable
    String rankBy;

    @Option(
            names = "--season",
            paramLabel = "M",
            description = "The lag that scales seasonal_mase and scaled_quantile_loss. Default: by the frequency.")
    int season;

    @Option(
            names = "--quantiles",
            paramLabel = "P,Q",
            description = "Adds these quantiles to forecasts.csv, such as 0.1,0.5,0.9.")
    List<String> quantiles = new ArrayList<>();

    @Mixin
    DataOptions data;

    @CommandLine.Spec
    CommandSpec declared;

    Options given() {
        return Flags.given(declared);
    }
}
