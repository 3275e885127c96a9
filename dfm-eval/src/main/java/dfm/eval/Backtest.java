package dfm.eval;

import dfm.api.Estimator;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.backtest.BacktestData;
import dfm.eval.backtest.Baseline;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.OutsideForecasts;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.Planner;
import dfm.eval.backtest.RankingScore;
import dfm.eval.backtest.ResultFiles;
import dfm.eval.backtest.Scores;
import dfm.eval.run.Harness;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.io.Vintages;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of estimators out of sample, at rolling or expanding origins (i4cast 2025, Section 7). Immutable.
 *
 * <p>At each origin an estimator is handed the past and nothing else. A failed fit is recorded, and the estimators are
 * compared on the origins that all of them have.
 */
public final class Backtest {
    private final Sample sample;
    private final BacktestData data;
    private final Plan plan;
    private final Catalog catalog;
    private final Map<String, Estimator> named;
    private final List<String> source;

    /** Whether the user chose the estimators, so that one that refuses the data ends the run. */
    private final boolean strict;

    private final Map<Task, Outcome> outside;

    Backtest(
            Builder builder,
            Sample sample,
            BacktestData data,
            Plan plan,
            OutsideForecasts elsewhere,
            Catalog catalog,
            boolean strict) {
        this.sample = sample;
        this.data = data;
        this.named = Map.copyOf(builder.named);
        this.plan = Planner.check(plan, data, catalog.estimators(), named.keySet());
        RankingScore.check(plan, catalog.metrics());
        this.outside = elsewhere.outcomes(plan, data);
        this.catalog = catalog;
        this.source = builder.source;
        this.strict = strict;
    }

    /** Starts a backtest of a panel. Every setting has a default that suits the panel. */
    public static Builder builder(Panel panel) {
        return builder(new Sample(panel, Transforms.all(Transform.NONE), panel));
    }

    /** Starts a backtest of a sample. Transforms that it chose are chosen anew, on the rows before the first forecast. */
    public static Builder builder(Sample sample) {
        Builder builder = new Builder();
        builder.sample = sample;
        builder.known = sample.known();
        return builder;
    }

    /**
     * Starts a backtest in true real time. An origin is a period, and sees what was published by its end. Horizon 0 is that
     * period, and a negative one lies before it. The window expands, and the outcome is the first release.
     */
    public static Builder builder(Vintages vintages) {
        return builder(vintages, UnaryOperator.identity());
    }

    /** Does the same, with settings for the sample of each vintage, such as its first period and its transforms. */
    public static Builder builder(Vintages vintages, UnaryOperator<Sample.Builder> ofEachVintage) {
        Builder builder = new Builder();
        builder.vintages = vintages;
        builder.ofEachVintage = ofEachVintage;
        return builder;
    }

    /** Returns the sample as the backtest uses it. With vintages it holds the transformed outcomes. */
    public Sample sample() {
        return sample;
    }

    /** Says what the backtest does, defaults included, in lines for the user. */
    public List<String> describe() {
        return plan.describe(data);
    }

    /** Returns the number of rows up to the first origin, validation included. A choice made on these sees no target. */
    public int rowsBeforeFirstForecast() {
        return plan.firstOrigin(data.panel().periods()) + 1;
    }

    /**
     * Checks before the run that {@link Results#compare} will take a baseline.
     *
     * @throws InputException if it is damaged, or comes from other data or settings
     */
    public void requireComparable(Path baseline, double tolerance) {
        Baseline.read(baseline, plan, data.checksum()).compare(new Scores(), tolerance);
    }

    /** Runs the backtest with {@link Execution#defaults()}. */
    public Results run() {
        return run(Execution.defaults());
    }

    /**
     * Runs the backtest.
     *
     * @throws InputException if a named estimator refuses the data, every estimator fails, or the folder holds another run
     */
    public Results run(Execution execution) {
        if (!plan.named().isEmpty()) {
            execution.requireLocal(plan.named().get(0));
        }
        try (Harness harness = execution.open(catalog, named, data.checksum(), source, plan)) {
            Findings findings = Findings.run(plan, data, harness, strict, outside, spec -> catalog.toolkit(named)
                    .estimators()
                    .apply(spec)
                    .withKnown(plan.known())
                    .isPresent());
            ResultFiles.write(findings, harness.folder(), file -> BacktestReport.page(findings)
                    .write(file));
            return new Results(findings, harness.folder().warnings());
        }
    }

    /** The settings of a backtest. Not thread-safe. */
    public static final class Builder {
        @Nullable
        Sample sample;

        @Nullable
        Vintages vintages;

        UnaryOperator<Sample.Builder> ofEachVintage = UnaryOperator.identity();
        List<String> known = List.of();
        int release;
        int season;
        String rankBy = "";
        List<Double> quantiles = List.of();
        final List<Path> outside = new ArrayList<>();

        @Nullable
        Catalog catalog;

        final List<String> estimators = new ArrayList<>();
        final List<String> added = new ArrayList<>();
        final List<String> dropped = new ArrayList<>();
        final Map<String, Estimator> named = new LinkedHashMap<>();

        @Nullable
        String benchmark;

        List<Integer> horizons = List.of();
        OptionalInt window = OptionalInt.empty();
        OptionalInt test = OptionalInt.empty();
        OptionalInt validation = OptionalInt.empty();
        int step = 1;
        boolean covariance;
        boolean levels;
        boolean ragged;
        double interval = 0.9;
        long seed = 1;
        List<String> targets = List.of();
        final List<Plan.Subperiod> subperiods = new ArrayList<>();
        final List<Plan.Portfolio> portfolios = new ArrayList<>();
        List<String> source = List.of();

        private Builder() {}

        /** Adds specs, which may be grids. The default is {@code auto}, one estimator of each family and the naive benchmarks. */
        public Builder estimators(String... specs) {
            Arrays.stream(specs).filter(named::containsKey).forEach(Builder::refuseTwice);
            estimators.addAll(List.of(specs));
            return this;
        }

        /**
         * Adds an estimator under any name, by which the results and {@link #relativeTo} know it. It cannot run on Spark, and
         * {@link #repeat} needs it again. A run folder knows it by its name alone.
         *
         * @throws InputException if the name is blank or already added
         */
        public Builder estimator(String name, Estimator estimator) {
            if (name.isBlank()) {
                throw new InputException("An estimator's name must not be blank.");
            } else if (estimators.contains(name)) {
                refuseTwice(name);
            }
            estimators.add(name);
            named.put(name, estimator);
            return this;
        }

        /** Adds specs to the default list, which {@link #estimators} would replace. */
        public Builder add(String... specs) {
            added.addAll(List.of(specs));
            return this;
        }

        /** Drops estimators from the default list. */
        public Builder drop(String... names) {
            dropped.addAll(List.of(names));
            return this;
        }

        private static void refuseTwice(String name) {
            throw new InputException("Two estimators are named \"" + name + "\". Rename one.");
        }

        /** Sets the benchmark, which is run too. The default is {@code mean}, or {@code sample-covariance}. */
        public Builder relativeTo(String spec) {
            benchmark = spec;
            return this;
        }

        /** Sets the horizons. The default follows the frequency. */
        public Builder horizons(int... steps) {
            horizons = Arrays.stream(steps).sorted().distinct().boxed().toList();
            return this;
        }

        /** Hands each estimator this many rows. The default is all that the first origin has, 500 at most. */
        public Builder window(int rows) {
            window = OptionalInt.of(positive(rows, "The window"));
            return this;
        }

        /** Hands each estimator all rows up to the origin. */
        public Builder expanding() {
            window = OptionalInt.of(0);
            return this;
        }

        /** Sets the number of origins. The last lies the longest horizon before the end. The default is 120 at most. */
        public Builder test(int origins) {
            test = OptionalInt.of(positive(origins, "The number of test origins"));
            return this;
        }

        /** Sets the rows between origins. */
        public Builder step(int rows) {
            step = positive(rows, "The step");
            return this;
        }

        /** Sets the number of earlier origins on which grids are chosen. */
        public Builder validation(int origins) {
            validation = OptionalInt.of(positive(origins, "The number of validation origins"));
            return this;
        }

        /** Scores covariance forecasts too, and ranks by them. */
        public Builder covariance() {
            covariance = true;
            return this;
        }

        /** Scores the variance forecasts of a weighted sum of series, beside equal weights and the single series. */
        public Builder portfolio(String name, Map<String, Double> weights) {
            portfolios.add(new Plan.Portfolio(name, new TreeMap<>(weights)));
            return this;
        }

        /**
         * Scores in the sample's levels. An estimator that {@linkplain Estimator#takesLevels() takes levels} is handed them, and
         * the others' forecasts are mapped back.
         */
        public Builder levels() {
            levels = true;
            return this;
        }

        /** Does the same with levels that have the rows and series of the panel, and the transforms that gave the panel. */
        public Builder levels(Panel untransformed, Transforms transforms) {
            if (sample == null) {
                return levels();
            }
            BacktestData checked = new BacktestData(sample.panel(), untransformed, transforms);
            sample = new Sample(checked.scored(), transforms, checked.panel());
            return levels();
        }

        /** Gives each series, at every origin, the publication lag that it has at the end. Horizon 0 is then the nowcast. */
        public Builder ragged() {
            ragged = true;
            return this;
        }

        /** Scores these series only. Estimators still see all. */
        public Builder targets(List<String> series) {
            targets = series.stream().distinct().toList();
            return this;
        }

        /** Also scores the forecasts for the dates from one label to another, both included. */
        public Builder subperiod(String from, String to) {
            subperiods.add(new Plan.Subperiod(from, to));
            return this;
        }

        /** Sets the coverage of the intervals that are scored. The default is 0.9. */
        public Builder interval(double coverage) {
            interval = coverage;
            return this;
        }

        /** With vintages, scores against the K-th release, from 1: the K-th vintage that holds the period and changes the series. */
        public Builder release(int k) {
            release = positive(k, "The release");
            return this;
        }

        /** With vintages, scores against the latest release. */
        public Builder latestRelease() {
            release = Plan.LATEST;
            return this;
        }

        /**
         * Ranks the forecasts in a file beside the estimators'. It has the columns of forecasts.csv, and may have quantiles as
         * {@code q0.1} and so on. Its series and horizons become the defaults.
         */
        public Builder forecasts(Path file) {
            outside.add(file);
            return this;
        }

        /** Sets the lag by which {@code seasonal_mase} and {@code scaled_quantile_loss} are scaled. The default is the calendar's period. */
        public Builder season(int periods) {
            season = positive(periods, "The season");
            return this;
        }

        /** Orders the ranking by any score, such as {@code scaled_quantile_loss}. A plug-in's metric counts as a loss. */
        public Builder rankBy(String score) {
            rankBy = score;
            return this;
        }

        /** Adds to forecasts.csv the quantiles of these probabilities. */
        public Builder quantiles(double... probabilities) {
            quantiles = Arrays.stream(probabilities).sorted().distinct().boxed().toList();
            return this;
        }

        /** Seeds the bootstrap of the model confidence set. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** Sets the estimators and metrics, in place of those installed. */
        public Builder catalog(Catalog available) {
            catalog = available;
            return this;
        }

        /** Records in run.json the command-line arguments that give this panel. */
        public Builder source(List<String> arguments) {
            source = List.copyOf(arguments);
            return this;
        }

        private static int positive(int value, String what) {
            if (value < 1) {
                throw new InputException(what + " must be at least 1, not " + value + ".");
            }
            return value;
        }

        /**
         * Fills in the defaults.
         *
         * @throws InputException if a spec is wrong, or the settings do not fit the panel
         */
        public Backtest build() {
            return new BacktestDraft(this).build();
        }

        /**
         * Takes the settings from a run.json, in place of those given but for the levels, the catalog, the source, named estimators and outside forecasts.
         *
         * @throws InputException if the file is damaged, or the panel is not that run's
         */
        public Backtest repeat(Path runFile) {
            return new BacktestDraft(this).repeat(runFile);
        }
    }
}
