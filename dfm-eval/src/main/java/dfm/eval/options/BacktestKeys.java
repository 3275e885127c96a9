package dfm.eval.options;

import dfm.api.InputException;
import dfm.api.Parameter;
import dfm.eval.Backtest;
import dfm.eval.Catalog;
import dfm.eval.Sample;
import dfm.eval.backtest.StoredRun;
import dfm.io.Dataset;
import dfm.io.Vintages;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The options of one backtest. */
public final class BacktestKeys {
    /** All keys, those of the data included. */
    public static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            "estimator",
                            "add",
                            "drop",
                            "relative-to",
                            "horizons",
                            "window",
                            "test",
                            "step",
                            "validation",
                            "target",
                            "subperiod",
                            "interval",
                            "ragged",
                            "covariance",
                            "weights",
                            "pair",
                            "seed",
                            "actual",
                            "season",
                            "rank-by",
                            "quantiles"),
                    SampleKeys.KEYS.stream())
            .toList();

    private static final int SIMULATED_SERIES = 30;
    private static final int SIMULATED_PERIODS = 240;

    private BacktestKeys() {}

    /** Reads the data, or simulates a panel if no file is given, and plans a backtest that may run into a folder. */
    public static Backtest plan(Options given, Catalog catalog, Optional<Path> folder) {
        long seed = given.number("seed", Long::valueOf).orElse(1L);
        Backtest.Builder builder = start(given, catalog, seed, folder)
                .estimators(given.all("estimator").toArray(String[]::new))
                .add(given.all("add").toArray(String[]::new))
                .drop(Words.items(given.all("drop")).toArray(String[]::new))
                .horizons(Words.items(given.all("horizons")).stream()
                        .mapToInt(text -> given.number("horizons", text, Integer::valueOf))
                        .toArray())
                .targets(Words.items(given.all("target")))
                .quantiles(Words.items(given.all("quantiles")).stream()
                        .mapToDouble(text -> given.number("quantiles", text, Double::valueOf))
                        .toArray())
                .seed(seed);
        given.number("season", Integer::valueOf).ifPresent(builder::season);
        given.text("rank-by").ifPresent(builder::rankBy);
        given.text("actual").ifPresent(word -> setRelease(builder, word, given));
        given.text("relative-to").ifPresent(builder::relativeTo);
        given.number("test", Integer::valueOf).ifPresent(builder::test);
        given.number("step", Integer::valueOf).ifPresent(builder::step);
        given.number("validation", Integer::valueOf).ifPresent(builder::validation);
        given.number("interval", Double::valueOf).ifPresent(builder::interval);
        given.text("window").ifPresent(window -> Parameter.integer("window", 1, 1, Integer.MAX_VALUE, "")
                .or("expanding")
                .parse(window)
                .ifPresentOrElse(builder::window, builder::expanding));
        if (given.isOn("ragged")) {
            builder.ragged();
        }
        if (given.isOn("covariance")) {
            builder.covariance();
        }
        for (String period : given.all("subperiod")) {
            String[] ends = period.split("\\.\\.", -1);
            if (ends.length != 2) {
                throw new InputException(
                        given.name("subperiod") + " needs two dates, as in 2000-01..2009-12, not \"" + period + "\".");
            }
            builder.subperiod(ends[0].strip(), ends[1].strip());
        }
        addPortfolios(builder, given);
        return builder.build();
    }

    private static void setRelease(Backtest.Builder builder, String word, Options given) {
        if (word.equalsIgnoreCase("latest")) {
            builder.latestRelease();
        } else if (word.matches("(?i)first|\\d{1,9}")) {
            builder.release(word.equalsIgnoreCase("first") ? 1 : Integer.parseInt(word));
        } else {
            throw new InputException(
                    given.name("actual") + " is first, latest or the number of a release, not \"" + word + "\".");
        }
    }

    private static void addPortfolios(Backtest.Builder builder, Options given) {
        for (String pair : given.all("pair")) {
            List<String> names = Words.items(List.of(pair)).stream().distinct().toList();
            if (names.size() != 2) {
                throw new InputException(
                        given.name("pair") + " needs two series, as in SPY,TLT, not \"" + pair + "\".");
            }
            builder.portfolio(names.get(0) + " and " + names.get(1), Map.of(names.get(0), 0.5, names.get(1), 0.5));
        }
        List<String> weights = given.all("weights");
        for (int k = 0; k < weights.size(); k++) {
            builder.portfolio(
                    weights.size() == 1 ? "weights" : "weights " + (k + 1),
                    SeriesValues.parse(given.name("weights"), List.of(weights.get(k))));
        }
    }

    /**
     * Plans a stored run again. The user may give data files in place of the recorded ones, and the other options of the
     * data if the run recorded none.
     */
    public static Backtest repeat(Path runFile, Options given, Catalog catalog, Optional<Path> folder) {
        StoredRun stored = StoredRun.read(runFile);
        Options recorded = Options.parse(stored.header().source()).beside(runFile);
        try {
            recorded.requireKnown(SampleKeys.KEYS);
        } catch (InputException e) {
            throw e.at(runFile.toString());
        }
        boolean anew = !hasData(recorded) && hasData(given);
        for (String key : given.values().keySet()) {
            if (!List.of(Options.DATA, "vintages", "forecasts").contains(key)
                    && !(anew && SampleKeys.KEYS.contains(key))) {
                throw new InputException(
                        "A repeated run takes its settings from " + runFile + ". Leave out " + given.name(key) + ".");
            }
        }
        return start(recorded.with(given), catalog, stored.plan().seed(), folder)
                .repeat(runFile);
    }

    private static Backtest.Builder start(Options given, Catalog catalog, long seed, Optional<Path> folder) {
        List<String> source = given.only(SampleKeys.KEYS).arguments(folder);
        Backtest.Builder builder;
        if (!given.all("vintages").isEmpty()) {
            builder = ofVintages(given);
        } else if (hasData(given)) {
            Dataset data = ReadingKeys.load(given.paths(Options.DATA), given);
            builder = Backtest.builder(SampleKeys.configure(Sample.builder(data), data.levels(), given)
                    .build());
        } else if (source.stream().allMatch(argument -> argument.startsWith("--forecasts="))) {
            builder = Backtest.builder(catalog.draw("factor", SIMULATED_SERIES, SIMULATED_PERIODS, seed)
                    .panel());
        } else {
            throw new InputException(String.join(" ", source) + " needs a data file.");
        }
        given.paths("forecasts").forEach(builder::forecasts);
        builder.catalog(catalog).source(source);
        return given.isOn("levels") ? builder.levels() : builder;
    }

    private static boolean hasData(Options given) {
        return !given.all(Options.DATA).isEmpty() || !given.all("vintages").isEmpty();
    }

    private static Backtest.Builder ofVintages(Options given) {
        if (!given.all(Options.DATA).isEmpty()) {
            throw new InputException(given.all(Options.DATA).get(0)
                    + " has no dates of publication, so it cannot stand beside vintages. Give each source with "
                    + given.name("vintages") + ".");
        }
        Vintages vintages = Vintages.load(given.paths("vintages"), ReadingKeys.options(given));
        // Finding all names takes a pass over the vintages, and only a file of names needs them in advance.
        List<String> all = given.all("series-file").isEmpty()
                ? List.of()
                : vintages.dates().stream()
                        .flatMap(day -> vintages.asOf(day).levels().series().stream())
                        .distinct()
                        .toList();
        return Backtest.builder(vintages, SampleKeys.settings(all, given));
    }
}
