package dfm.eval;

import dfm.api.InputException;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.eval.backtest.BacktestData;
import dfm.eval.backtest.OutsideForecasts;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.Planner;
import dfm.eval.backtest.StoredRun;
import dfm.io.Vintages;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;

/** The way from a builder's settings, or a stored run's, to a backtest with its data and every default filled in. */
final class BacktestDraft {
    private final Backtest.Builder given;
    private final Catalog catalog;
    private final OutsideForecasts outside;

    BacktestDraft(Backtest.Builder given) {
        this.given = given;
        this.catalog = Objects.requireNonNullElseGet(given.catalog, Catalog::installed);
        this.outside = new OutsideForecasts(given.outside);
    }

    Backtest build() {
        Vintages vintages = given.vintages;
        if (vintages != null) {
            int release = given.release == 0 ? 1 : given.release;
            VintageSamples samples = new VintageSamples(vintages, given.ofEachVintage, targets(List.of()), release);
            Sample outcomes = samples.outcomes();
            List<Integer> horizons = horizons(outcomes.panel().timeline());
            return backtest(outcomes, samples.data(outcomes, horizons), horizons, release);
        } else if (given.release != 0) {
            throw new InputException(
                    "Only vintages have releases. Give vintages, or leave out Backtest.Builder.release().");
        }
        return of(Objects.requireNonNull(given.sample)
                .chosenOn(untransformed -> of(new Sample(untransformed, Transforms.all(Transform.NONE), untransformed))
                        .rowsBeforeFirstForecast()));
    }

    private Backtest of(Sample sample) {
        BacktestData data = data(sample);
        return backtest(sample, data, horizons(data.panel().timeline()), 0);
    }

    private Backtest backtest(Sample sample, BacktestData data, List<Integer> horizons, int release) {
        return new Backtest(
                given, sample, data, plan(data, horizons, release), outside, catalog, !given.estimators.isEmpty());
    }

    private BacktestData data(Sample used) {
        return new BacktestData(used.panel(), given.levels ? used.levels() : used.panel(), used.transforms()).trimmed();
    }

    Backtest repeat(Path runFile) {
        StoredRun stored = StoredRun.read(runFile);
        Plan plan = stored.plan();
        Vintages vintages = given.vintages;
        String differs =
                "The data is not that of " + runFile + ": its checksum differs. Give the same file and data options.";
        if (plan.levels() != given.levels
                || plan.usesVintages() != (vintages != null)
                || !plan.known().equals(given.known)) {
            throw new InputException(differs);
        } else if (!plan.outsideChecksum().equals(outside.checksum())) {
            throw new InputException(
                    "The forecasts made elsewhere are not those of " + runFile + ". Give the same files.");
        }
        Sample used;
        BacktestData data;
        if (vintages == null) {
            used = Objects.requireNonNull(given.sample).chosenOn(stored::rowsBeforeFirstForecast);
            data = data(used);
        } else {
            VintageSamples samples = new VintageSamples(vintages, given.ofEachVintage, plan.targets(), plan.release());
            used = samples.outcomes();
            data = samples.data(used, plan.horizons());
        }
        if (!stored.header().checksum().equals(data.checksum())) {
            throw new InputException(differs);
        }
        return new Backtest(given, used, data, plan, outside, catalog, false);
    }

    /** Returns the scored series, or none for all. Those that are known in advance are scored only if they are named. */
    private List<String> targets(List<String> all) {
        if (!given.targets.isEmpty() || (given.outside.isEmpty() && given.known.isEmpty())) {
            return given.targets;
        }
        // An unknown series in a file is refused later, with its row.
        return (given.outside.isEmpty() ? all : outside.series())
                .stream()
                        .filter(name -> !given.known.contains(name) && (all.isEmpty() || all.contains(name)))
                        .toList();
    }

    private List<Integer> horizons(Timeline timeline) {
        if (!given.horizons.isEmpty() || !outside.horizons().isEmpty()) {
            return given.horizons.isEmpty() ? outside.horizons() : given.horizons;
        } else if (given.covariance) {
            return List.of(1);
        }
        return given.vintages != null || (given.ragged && !given.levels)
                ? List.of(0, 1, 2)
                : Planner.horizons(timeline);
    }

    private List<String> estimators(Timeline timeline) {
        List<String> usual = given.vintages == null
                ? Planner.estimators(catalog.estimators(), timeline, given.covariance)
                : Stream.of("auto", "pca", "em", "ar")
                        .filter(catalog.estimators()::has)
                        .toList();
        List<String> list = given.estimators.isEmpty() ? usual : given.estimators;
        for (String name : given.dropped) {
            if (!list.contains(name)) {
                throw new InputException(
                        "\"" + name + "\" cannot be dropped, since the list is: " + String.join(", ", list) + ".");
            } else if (name.equals(benchmark())) {
                throw new InputException(name
                        + " is the benchmark, and cannot be dropped. Choose another by Backtest.Builder.relativeTo().");
            }
        }
        return Stream.concat(list.stream().filter(name -> !given.dropped.contains(name)), given.added.stream())
                .toList();
    }

    private String benchmark() {
        return Objects.requireNonNullElse(given.benchmark, given.covariance ? "sample-covariance" : "mean");
    }

    private Plan plan(BacktestData data, List<Integer> horizons, int release) {
        Timeline timeline = data.panel().timeline();
        String rival = benchmark();
        if (given.benchmark == null && given.named.containsKey(rival)) {
            throw new InputException(
                    "\"" + rival
                            + "\" is the default benchmark. Give your estimator another name, or set Backtest.Builder.relativeTo().");
        }
        // Specs that differ only in how they are typed are one estimator.
        Function<String, Object> identity = label -> given.named.containsKey(label) ? label : Spec.parse(label);
        Map<Object, String> labels = new LinkedHashMap<>();
        estimators(timeline).forEach(label -> labels.putIfAbsent(identity.apply(label), label));
        boolean rivalIsOutside =
                given.benchmark != null && outside.labels(labels.values()).contains(rival);
        String typedRival = rivalIsOutside ? rival : labels.computeIfAbsent(identity.apply(rival), absent -> rival);
        List<String> elsewhere = outside.labels(labels.values());
        boolean tunes = labels.keySet().stream().anyMatch(key -> key instanceof Spec spec && spec.isGrid());
        Planner.Split split =
                split(data, horizons.get(horizons.size() - 1), tunes ? given.validation : OptionalInt.of(0));
        return new Plan(
                Stream.concat(labels.values().stream(), elsewhere.stream()).toList(),
                typedRival,
                horizons,
                split.window(),
                split.test(),
                given.step,
                split.validation(),
                given.covariance,
                given.levels,
                given.ragged,
                given.interval,
                given.seed,
                targets(data.panel().series()),
                List.copyOf(given.subperiods),
                List.copyOf(given.portfolios),
                List.copyOf(given.named.keySet()),
                given.levels,
                given.known,
                release,
                given.season > 0 ? given.season : timeline.period(),
                given.rankBy,
                given.quantiles,
                elsewhere,
                outside.checksum());
    }

    private Planner.Split split(BacktestData data, int longest, OptionalInt validation) {
        int periods = data.panel().periods();
        int reach = Math.max(0, longest);
        return data.realTime()
                .map(vintages -> Planner.split(
                        vintages, periods - 1 - reach, reach, given.step, given.window, given.test, validation))
                .orElseGet(() -> Planner.split(periods, longest, given.step, given.window, given.test, validation));
    }
}
