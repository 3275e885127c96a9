package dfm.eval;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.backtest.BacktestData;
import dfm.eval.backtest.Baseline;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.Planner;
import dfm.eval.backtest.ResultFiles;
import dfm.eval.backtest.Scores;
import dfm.eval.backtest.StoredRun;
import dfm.eval.run.Harness;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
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

    private Backtest(Builder builder, Sample sample, Plan plan, Catalog catalog, boolean strict) {
        this.sample = sample;
        this.data = builder.data(sample);
        this.named = Map.copyOf(builder.named);
        this.plan = Planner.check(plan, data.panel(), catalog.estimators(), named.keySet());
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
        return new Builder(sample);
    }

    /** Returns the sample as the backtest uses it. */
    public Sample sample() {
        return sample;
    }

    /** Says what the backtest does, defaults included, in lines for the user. */
    public List<String> describe() {
        return plan.describe(data.panel());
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
            Findings findings = Findings.run(plan, data, harness, strict);
            ResultFiles.write(findings, harness.folder(), file -> BacktestReport.page(findings)
                    .write(file));
            return new Results(findings, harness.folder().warnings());
        }
    }

    /** The settings of a backtest. Not thread-safe. */
    public static final class Builder {
        private Sample sample;
        private @Nullable Catalog catalog;
        private final List<String> estimators = new ArrayList<>();
        private final Map<String, Estimator> named = new LinkedHashMap<>();
        private @Nullable String benchmark;
        private List<Integer> horizons = List.of();
        private OptionalInt window = OptionalInt.empty();
        private OptionalInt test = OptionalInt.empty();
        private OptionalInt validation = OptionalInt.empty();
        private int step = 1;
        private boolean covariance;
        private boolean levels;
        private boolean ragged;
        private double interval = 0.9;
        private long seed = 1;
        private List<String> targets = List.of();
        private final List<Plan.Subperiod> subperiods = new ArrayList<>();
        private final List<Plan.Portfolio> portfolios = new ArrayList<>();
        private List<String> source = List.of();

        private Builder(Sample sample) {
            this.sample = sample;
        }

        /** Adds specs, which may be grids. The default is one estimator of each family and the naive benchmarks. */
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
            Catalog available = Objects.requireNonNullElseGet(catalog, Catalog::installed);

            Function<Sample, Backtest> of = used -> new Backtest(
                    this,
                    used,
                    plan(data(used).panel().timeline(), available.estimators()),
                    available,
                    !estimators.isEmpty());
            return of.apply(sample.chosenOn(
                    untransformed -> of.apply(new Sample(untransformed, Transforms.all(Transform.NONE), untransformed))
                            .rowsBeforeFirstForecast()));
        }

        private BacktestData data(Sample used) {
            return new BacktestData(used.panel(), levels ? used.levels() : used.panel(), used.transforms()).trimmed();
        }

        private Plan plan(Timeline timeline, Estimators installed) {
            String rival = Objects.requireNonNullElse(benchmark, covariance ? "sample-covariance" : "mean");
            if (benchmark == null && named.containsKey(rival)) {
                throw new InputException(
                        "\"" + rival
                                + "\" is the default benchmark. Give your estimator another name, or set Backtest.Builder.relativeTo().");
            }
            // Specs that differ only in how they are typed are one estimator.
            Function<String, Object> identity = label -> named.containsKey(label) ? label : Spec.parse(label);
            Map<Object, String> labels = new LinkedHashMap<>();
            (estimators.isEmpty() ? Planner.estimators(installed, timeline, covariance) : estimators)
                    .forEach(label -> labels.putIfAbsent(identity.apply(label), label));
            String typedRival = labels.computeIfAbsent(identity.apply(rival), absent -> rival);
            List<Integer> steps = !horizons.isEmpty()
                    ? horizons
                    : covariance ? List.of(1) : ragged && !levels ? List.of(0, 1, 2) : Planner.horizons(timeline);
            boolean tunes = labels.keySet().stream().anyMatch(key -> key instanceof Spec spec && spec.isGrid());
            Planner.Split split = Planner.split(
                    timeline.size(),
                    steps.get(steps.size() - 1),
                    step,
                    window,
                    test,
                    tunes ? validation : OptionalInt.of(0));
            return new Plan(
                    List.copyOf(labels.values()),
                    typedRival,
                    steps,
                    split.window(),
                    split.test(),
                    step,
                    split.validation(),
                    covariance,
                    levels,
                    ragged,
                    interval,
                    seed,
                    targets,
                    List.copyOf(subperiods),
                    List.copyOf(portfolios),
                    List.copyOf(named.keySet()),
                    levels);
        }

        /**
         * Takes the settings from a run.json, in place of those given but for the levels, the catalog, the source and named estimators.
         *
         * @throws InputException if the file is damaged, or the panel is not that run's
         */
        public Backtest repeat(Path runFile) {
            StoredRun stored = StoredRun.read(runFile);
            String differs = "The data is not that of " + runFile
                    + ": its checksum differs. Give the same file and data options.";
            if (stored.plan().levels() != levels) {
                throw new InputException(differs);
            }
            Sample used = sample.chosenOn(stored::rowsBeforeFirstForecast);
            if (!stored.header().checksum().equals(data(used).checksum())) {
                throw new InputException(differs);
            }
            return new Backtest(
                    this, used, stored.plan(), Objects.requireNonNullElseGet(catalog, Catalog::installed), false);
        }
    }
}
