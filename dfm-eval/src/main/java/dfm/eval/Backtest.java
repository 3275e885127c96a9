package dfm.eval;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.backtest.Baseline;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.Planner;
import dfm.eval.backtest.Sample;
import dfm.eval.backtest.Scores;
import dfm.eval.backtest.StoredRun;
import dfm.eval.run.Harness;
import dfm.eval.run.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of estimators out of sample, at rolling or expanding origins (i4cast 2025, Section 7). Immutable.
 *
 * <p>At each origin an estimator is handed the past and nothing else. A failed fit is recorded, and the estimators are
 * compared on the origins that all of them have.
 */
public final class Backtest {
    private final Sample sample;
    private final Plan plan;
    private final Catalog catalog;
    private final List<String> source;
    private final boolean named;

    private Backtest(Sample sample, Plan plan, Catalog catalog, List<String> source, boolean named) {
        this.sample = sample;
        this.plan = Planner.check(plan, sample.panel(), catalog.estimators());
        this.catalog = catalog;
        this.source = source;
        this.named = named;
    }

    /** Starts a backtest of a panel. Every setting has a default that suits the panel. */
    public static Builder builder(Panel panel) {
        return new Builder(panel);
    }

    /** Says what the backtest does, defaults included, in lines for the user. */
    public List<String> describe() {
        return plan.describe(sample.panel());
    }

    /** Returns the number of rows up to the first origin, validation included. A choice made on these sees no target. */
    public int rowsBeforeFirstForecast() {
        return plan.firstOrigin(sample.panel().periods()) + 1;
    }

    /**
     * Checks before the run that {@link Results#compare} will take a baseline.
     *
     * @throws InputException if it is damaged, or comes from other data or settings
     */
    public void requireComparable(Path baseline, double tolerance) {
        Baseline.read(baseline, plan, sample.checksum()).compare(new Scores(), tolerance);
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
        try (Harness harness = execution.open(catalog, RunFolder.Header.of(sample.checksum(), source, plan))) {
            return new Results(Findings.run(plan, sample, harness, named));
        }
    }

    /** The settings of a backtest. Not thread-safe. */
    public static final class Builder {
        private Sample sample;
        private @Nullable Catalog catalog;
        private final List<String> estimators = new ArrayList<>();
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

        private Builder(Panel panel) {
            this.sample = new Sample(panel, panel, Transforms.all(Transform.NONE));
        }

        /** Adds specs, which may be grids. The default is one estimator of each family and the naive benchmarks. */
        public Builder estimators(String... specs) {
            estimators.addAll(List.of(specs));
            return this;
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

        /** Maps forecasts back and scores them in levels. {@code untransformed} has the rows and series of the panel. */
        public Builder levels(Panel untransformed, Transforms transforms) {
            sample = new Sample(sample.panel(), untransformed, transforms);
            levels = true;
            return this;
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
            Sample data = sample.trimmed();
            Timeline timeline = data.panel().timeline();
            String rival = Objects.requireNonNullElse(benchmark, covariance ? "sample-covariance" : "mean");
            Map<Spec, String> specs = new LinkedHashMap<>();
            (estimators.isEmpty() ? Planner.estimators(available.estimators(), timeline, covariance) : estimators)
                    .forEach(spec -> specs.putIfAbsent(Spec.parse(spec), spec));
            String typedRival = specs.computeIfAbsent(Spec.parse(rival), absent -> rival);
            List<Integer> steps = !horizons.isEmpty()
                    ? horizons
                    : covariance ? List.of(1) : ragged && !levels ? List.of(0, 1, 2) : Planner.horizons(timeline);

            boolean tunes = specs.keySet().stream().anyMatch(Spec::isGrid);
            long longest = steps.get(steps.size() - 1);
            int origins =
                    test.orElseGet(() -> Planner.origins(timeline.size() - 1 - longest, window, step, tunes ? 2 : 1));
            long first = timeline.size() - 1 - longest - (origins - 1L) * step;
            int earlier = !tunes
                    ? 0
                    : validation.orElseGet(
                            () -> Math.min(Math.max(origins, 24), Planner.origins(first - longest, window, step, 1)));
            int rows = window.orElseGet(() -> Planner.window(tunes ? first - longest - (earlier - 1L) * step : first));
            Plan plan = new Plan(
                    List.copyOf(specs.values()),
                    typedRival,
                    steps,
                    rows,
                    origins,
                    step,
                    earlier,
                    covariance,
                    levels,
                    ragged,
                    interval,
                    seed,
                    targets,
                    List.copyOf(subperiods),
                    List.copyOf(portfolios));
            return new Backtest(data, plan, available, source, !estimators.isEmpty());
        }

        /**
         * Takes the settings from a run.json, in place of those given but for the levels, the catalog and the source.
         *
         * @throws InputException if the file is damaged, or the panel is not that run's
         */
        public Backtest repeat(Path runFile) {
            StoredRun stored = StoredRun.read(runFile);
            Plan plan = stored.plan();
            if (!stored.header().checksum().equals(sample.trimmed().checksum()) || plan.levels() != levels) {
                throw new InputException("The data is not that of " + runFile
                        + ": its checksum differs. Give the same file and data options.");
            }
            return new Backtest(
                    sample.trimmed(), plan, Objects.requireNonNullElseGet(catalog, Catalog::installed), source, false);
        }
    }
}
