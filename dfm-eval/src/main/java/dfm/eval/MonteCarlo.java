package dfm.eval;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.eval.Table.Cell;
import dfm.eval.report.Page;
import dfm.eval.run.Harness;
import dfm.eval.run.Json;
import dfm.eval.run.RunFolder;
import dfm.eval.simulation.MonteCarloPlan;
import dfm.io.text.WholeFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of estimators on panels drawn from a design, over a grid of sizes. Immutable.
 *
 * <p>Each replication draws T periods and the longest horizon more. Every estimator is fitted to the same T periods.
 */
public final class MonteCarlo {
    private final MonteCarloPlan plan;
    private final Catalog catalog;

    private MonteCarlo(MonteCarloPlan plan, Catalog catalog) {
        this.plan = plan;
        this.catalog = catalog;
    }

    /**
     * The outcome of a study.
     *
     * @param table for each size, estimator and horizon: the MSE of the standardized series, its ratio to the benchmark's,
     *     and the share of the true factors that the estimated ones explain (the trace R^2), each with its standard error
     * @param warnings failures and warnings
     */
    public record Summary(Table table, List<Warning> warnings) {}

    /** Starts a study of a design's spec, such as {@code factor(factors=2)}. */
    public static Builder builder(String design) {
        return new Builder(design);
    }

    /** Runs the study with {@link Execution#defaults()}. */
    public Summary run() {
        return run(Execution.defaults());
    }

    /**
     * Runs the study. In a folder it writes montecarlo.csv, report.html and run.json.
     *
     * @throws InputException if an estimator refuses the panels, or the folder holds another run
     */
    public Summary run(Execution execution) {
        try (Harness harness = execution.open(catalog, Map.of(), "", List.of(), plan)) {
            plan.estimators().forEach(spec -> harness.requireAccepted(plan, List.of(spec), plan.indices()));
            harness.folder().start();
            harness.run(plan, plan.estimators(), plan.indices());
            List<List<Cell>> rows = new ArrayList<>();
            List<Warning> warnings = new ArrayList<>();
            for (int size = 0; size < plan.sizes(); size++) {
                rows.addAll(MonteCarloTable.rows(plan, size, harness.store(), warnings));
            }
            Table table = MonteCarloTable.of(plan, rows);
            harness.folder()
                    .file("montecarlo.csv")
                    .ifPresent(file ->
                            WholeFile.write(file, out -> out.write(Table.format(List.of(table), Table.Format.CSV))));
            harness.folder()
                    .file("report.html")
                    .ifPresent(table.addTo(
                                    new Page("Monte Carlo study", plan.design(), MonteCarloTable.finding(table, plan)))
                            .warnings(warnings)::write);
            harness.folder().finish(Map.of("warnings", warnings));
            warnings.addAll(harness.folder().warnings());
            return new Summary(table, List.copyOf(warnings));
        }
    }

    /** The settings of a study. Not thread-safe. */
    public static final class Builder {
        private final String design;
        private final Set<String> estimators = new LinkedHashSet<>();
        private String benchmark = "mean";
        private List<Integer> series = List.of(30);
        private List<Integer> periods = List.of(200);
        private List<Integer> horizons = List.of(1);
        private int replications = 100;
        private long seed = 1;
        private @Nullable Catalog catalog;

        private Builder(String design) {
            this.design = design;
        }

        /** Adds specs. */
        public Builder estimators(String... specs) {
            estimators.addAll(List.of(specs));
            return this;
        }

        /** Sets the benchmark, which is run too. The default is {@code mean}. */
        public Builder relativeTo(String spec) {
            benchmark = spec;
            return this;
        }

        /** Sets the numbers of series. The default is 30. */
        public Builder series(int... counts) {
            series = ascending(counts, "series");
            return this;
        }

        /** Sets the numbers of periods. The default is 200. */
        public Builder periods(int... counts) {
            periods = ascending(counts, "periods");
            return this;
        }

        /** Sets the horizons. The default is 1. */
        public Builder horizons(int... steps) {
            horizons = ascending(steps, "horizons");
            return this;
        }

        /** Sets the number of panels of each size. The default is 100. */
        public Builder replications(int count) {
            replications = count;
            return this;
        }

        /** Seeds the draws. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** Sets the estimators and designs, in place of those installed. */
        public Builder catalog(Catalog available) {
            catalog = available;
            return this;
        }

        private static List<Integer> ascending(int[] values, String what) {
            if (values.length == 0 || Arrays.stream(values).anyMatch(value -> value < 1 || value > 1_000_000)) {
                throw new InputException(
                        "The " + what + " must be from 1 to 1000000, not " + Arrays.toString(values) + ".");
            }
            return Arrays.stream(values).sorted().distinct().boxed().toList();
        }

        /**
         * Checks the settings.
         *
         * @throws InputException if a spec or a size is wrong
         */
        public MonteCarlo build() {
            return checked(new MonteCarloPlan(
                    design,
                    Stream.concat(estimators.stream(), Stream.of(benchmark))
                            .distinct()
                            .toList(),
                    benchmark,
                    series,
                    periods,
                    horizons,
                    replications,
                    seed));
        }

        /** Takes the settings from a run.json, in place of those given but for the catalog. */
        public MonteCarlo repeat(Path runFile) {
            return checked(Json.settings(
                    runFile,
                    Json.read(runFile, RunFolder.KIND, RunFolder.Header.class).settings(),
                    MonteCarloPlan.class));
        }

        private MonteCarlo checked(MonteCarloPlan plan) {
            Catalog available = Objects.requireNonNullElseGet(catalog, Catalog::installed);
            if (plan.replications() < 2 || (long) plan.replications() * plan.sizes() > 10_000_000) {
                throw new InputException("A study takes from 2 replications to 10 million in all, not "
                        + plan.replications() + " of each size.");
            }
            plan.estimators().forEach(available.estimators()::create);
            available.draw(plan.design(), plan.series(0), plan.periods(0), plan.seed());
            return new MonteCarlo(plan, available);
        }
    }
}
