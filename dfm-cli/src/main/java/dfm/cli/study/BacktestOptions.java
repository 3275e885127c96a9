package dfm.cli.study;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.cli.data.Data;
import dfm.cli.data.DataOptions;
import dfm.cli.data.Levels;
import dfm.cli.shell.SeriesValues;
import dfm.cli.shell.Subcommand;
import dfm.cli.shell.Words;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data and the settings of one backtest. */
final class BacktestOptions {
    private static final int SIMULATED_SERIES = 30;
    private static final int SIMULATED_PERIODS = 240;

    @Option(
            names = {"-e", "--estimator"},
            paramLabel = "SPEC",
            description =
                    "An estimator, or a grid such as 'pca(factors=2|4)'. May be repeated. Default: one of each family, and the naive benchmarks.")
    List<String> estimators = new ArrayList<>();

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
    int step = 1;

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
    double coverage = 0.9;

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
    long seed = 1;

    @Mixin(name = DataSource.MIXIN)
    DataOptions data;

    /** Reads the data and plans the backtest. {@code source} is what run.json records of the data. */
    Backtest plan(Subcommand command, List<String> source) {
        Catalog catalog = command.plugins().catalog();
        if (!data.isGiven()) {
            if (!source.isEmpty()) {
                throw new InputException(String.join(" ", source) + " needs a data file.");
            }
            command.err()
                    .println("No data file is given, so this is a simulated panel: the design factor, seed " + seed
                            + ".");
            return configured(Backtest.builder(simulated(catalog, seed)), catalog)
                    .build();
        }
        Data loaded = load(data, command, levels -> configured(Backtest.builder(levels), catalog)
                .build()
                .rowsBeforeFirstForecast());
        return configured(builder(loaded, data), catalog).source(source).build();
    }

    static Panel simulated(Catalog catalog, long seed) {
        return catalog.draw("factor", SIMULATED_SERIES, SIMULATED_PERIODS, seed).panel();
    }

    /** Loads the data, and says what the data options decided. */
    static Data load(DataOptions options, Subcommand command, ToIntFunction<Panel> rowsSeen) {
        Data loaded = options.load(command::warn, rowsSeen);
        loaded.decisions().forEach(command.err()::println);
        Levels.untransformed(options, loaded).ifPresent(command::warn);
        return loaded;
    }

    static Backtest.Builder builder(Data loaded, DataOptions options) {
        Backtest.Builder builder = Backtest.builder(loaded.panel());
        return options.inLevels ? builder.levels(loaded.levels(), loaded.transforms()) : builder;
    }

    private Backtest.Builder configured(Backtest.Builder builder, Catalog catalog) {
        builder.catalog(catalog)
                .estimators(estimators.toArray(String[]::new))
                .horizons(horizons)
                .step(step)
                .interval(coverage)
                .seed(seed)
                .targets(Words.items(targets));
        Optional.ofNullable(benchmark).ifPresent(builder::relativeTo);
        Optional.ofNullable(test).ifPresent(builder::test);
        Optional.ofNullable(validation).ifPresent(builder::validation);
        if (window != null) {
            Parameter.integer("window", 1, 1, Integer.MAX_VALUE, "")
                    .or("expanding")
                    .parse(window)
                    .ifPresentOrElse(builder::window, builder::expanding);
        }
        if (ragged) {
            builder.ragged();
        }
        if (covariance) {
            builder.covariance();
        }
        for (String period : subperiods) {
            String[] ends = period.split("\\.\\.", -1);
            if (ends.length != 2) {
                throw new InputException(
                        "--subperiod needs two dates, as in 2000-01..2009-12, not \"" + period + "\".");
            }
            builder.subperiod(ends[0].strip(), ends[1].strip());
        }
        for (String pair : pairs) {
            List<String> names = Words.items(List.of(pair)).stream().distinct().toList();
            if (names.size() != 2) {
                throw new InputException("--pair needs two series, as in SPY,TLT, not \"" + pair + "\".");
            }
            builder.portfolio(names.get(0) + " and " + names.get(1), Map.of(names.get(0), 0.5, names.get(1), 0.5));
        }
        for (int k = 0; k < weights.size(); k++) {
            builder.portfolio(
                    weights.size() == 1 ? "weights" : "weights " + (k + 1),
                    SeriesValues.parse("--weights", List.of(weights.get(k))));
        }
        return builder;
    }
}
