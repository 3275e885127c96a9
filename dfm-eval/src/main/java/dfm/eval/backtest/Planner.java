package dfm.eval.backtest;

import dfm.api.CovarianceForecaster;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The defaults of a backtest, and the checks of its settings. */
public final class Planner {
    private static final int MOST_ORIGINS = 120;
    private static final int FEWEST_VALIDATED = 24;
    private static final int LONGEST_WINDOW = 500;
    private static final int SHORTEST_WINDOW = 3;

    private Planner() {}

    /** Returns the horizons that suit a calendar, but for those that are long against the data. */
    public static List<Integer> horizons(Timeline timeline) {
        IntStream usual =
                switch (timeline.frequency()) {
                    case YEARLY -> IntStream.of(1, 2);
                    case QUARTERLY -> IntStream.of(1, 2, 4);
                    case MONTHLY -> IntStream.of(1, 3, 12);
                    case WEEKLY -> IntStream.of(1, 4, 13);
                    case DAILY -> IntStream.of(1, 7);
                    case HOURLY -> IntStream.of(1, 24);
                    case TRADING_DAYS, TRADING_HOURS, NUMBERED ->
                        IntStream.of(1, timeline.cadence().isRegular() ? Math.max(2, timeline.period()) : 5);
                };
        return usual.filter(horizon -> horizon == 1 || horizon <= timeline.size() / 8)
                .boxed()
                .toList();
    }

    /** Returns {@code auto}, one installed estimator of each family, and the naive benchmarks. */
    public static List<String> estimators(Estimators installed, Timeline timeline, boolean covariance) {
        int period = timeline.cadence().isRegular() ? timeline.period() : 1;
        boolean seasonal = period > 1 && timeline.size() >= 8 * period;
        Stream<String> names = covariance
                ? Stream.of(
                        "auto",
                        "spectral",
                        "spectral-plus",
                        "pca",
                        "static-covariance",
                        "ledoit-wolf",
                        "ewma",
                        "sample-covariance")
                : Stream.of(
                        "auto",
                        "spectral",
                        "spectral-plus",
                        "pca",
                        "em",
                        "periodic",
                        "cva",
                        "ar",
                        "seasonal-mean",
                        "naive",
                        "mean");
        return names.filter(installed::has)
                .filter(name -> seasonal || !Set.of("periodic", "seasonal-mean").contains(name))
                .toList();
    }

    /** How the rows are shared out: the window's length, and the numbers of validation and test origins. */
    public record Split(int window, int validation, int test) {}

    /** Fills in those of the three that are not given. No validation is given as 0. */
    public static Split split(
            int periods, long longestHorizon, int step, OptionalInt window, OptionalInt test, OptionalInt validation) {
        boolean tunes = validation.orElse(1) > 0;
        long last = periods - 1 - longestHorizon;
        int tested = test.orElseGet(() -> origins(last, window, step, tunes ? 2 : 1));
        long first = last - (tested - 1L) * step;
        int earlier = validation.orElseGet(
                () -> Math.min(Math.max(tested, FEWEST_VALIDATED), origins(first - longestHorizon, window, step, 1)));
        long rows = 1 + (tunes ? first - longestHorizon - (earlier - 1L) * step : first);
        return new Split(
                window.orElse((int) Math.max(SHORTEST_WINDOW, Math.min(LONGEST_WINDOW, rows))), earlier, tested);
    }

    /** Does the same for vintages: the window expands, and the origins are all from the first with every source. */
    public static Split split(
            RealTime vintages,
            int lastOrigin,
            int reach,
            int step,
            OptionalInt window,
            OptionalInt test,
            OptionalInt validation) {
        int first = vintages.firstComplete() <= lastOrigin ? vintages.firstComplete() : vintages.firstOrigin();
        int all = (lastOrigin - first) / step + 1;
        int tested = test.orElse(
                validation.isEmpty()
                        ? Math.max(1, all / 2)
                        : Math.max(1, all - validation.getAsInt() - (validation.getAsInt() > 0 ? reach : 0)));
        long lastValidated = lastOrigin - (tested - 1L) * step - reach;
        return new Split(
                window.orElse(0), validation.orElse((int) Math.max(1, (lastValidated - first) / step + 1)), tested);
    }

    /**
     * Returns a number of origins that end at row {@code last}: all that a given window leaves, shared among the stages
     * still to come, or else a third of the rows. It is from 1 to 120.
     */
    private static int origins(long last, OptionalInt window, int step, int stages) {
        long rows = window.orElse(0) > 0 ? (last + 1 - window.getAsInt() + step) / stages : (last + 1) / 3;
        return (int) Math.max(1, Math.min(MOST_ORIGINS, rows / step));
    }

    /**
     * Returns a plan if it suits the data and the estimators.
     *
     * @throws InputException with what to change
     */
    public static Plan check(Plan plan, BacktestData data, Estimators estimators, Set<String> named) {
        Panel panel = data.panel();
        require(
                plan.test() >= 1 && plan.step() >= 1 && plan.validation() >= 0,
                "The numbers of origins and their step must be at least 1.");
        require(
                plan.window() == 0 || plan.window() >= SHORTEST_WINDOW,
                "The window must hold at least " + SHORTEST_WINDOW + " rows, or be expanding.");
        require(
                plan.interval() > 0 && plan.interval() < 1,
                "An interval's coverage must lie between 0 and 1, such as 0.9.");
        require(
                !plan.horizons().isEmpty()
                        && (plan.usesVintages() || plan.horizons().get(0) >= (plan.ragged() ? 0 : 1)),
                "A horizon must be at least 1; with the ragged edge, 0 is the nowcast.");
        require(
                plan.horizons().get(0) > 0 || !(plan.levels() || plan.covariance()),
                "Horizon 0 cannot be scored in levels or for covariances.");
        require(
                !(plan.levels() && plan.covariance()),
                "Covariances are those of the transformed series, and cannot be scored in levels.");
        require(
                plan.covariance() || plan.portfolios().isEmpty(),
                "Weights and pairs score covariance forecasts. Add Backtest.Builder.covariance().");
        plan.quantiles()
                .forEach(probability -> require(
                        probability > 0 && probability < 1,
                        "A quantile must lie between 0 and 1, such as 0.1, not " + probability + "."));
        require(
                plan.outside().isEmpty() || !plan.covariance(),
                "Forecasts made elsewhere hold no covariances. Leave out Backtest.Builder.covariance().");
        data.realTime().ifPresent(vintages -> checkVintages(plan, panel.timeline(), vintages));
        checkRows(plan, panel);
        checkKnown(plan, panel);
        plan.targets().forEach(panel::indexOf);
        plan.portfolios().forEach(portfolio -> portfolio.weights().keySet().forEach(panel::indexOf));
        List<Integer> origins = plan.testOrigins(panel.periods());
        for (Plan.Subperiod period : plan.subperiods()) {
            int from = panel.timeline().rowsBefore(period.from());
            int to = panel.timeline().rowsThrough(period.to());
            require(
                    origins.stream().anyMatch(origin -> plan.horizons().stream()
                            .anyMatch(h -> origin + h >= from && origin + h < to)),
                    "No forecast is for " + period.label() + ". The first origin is "
                            + panel.timeline().label(origins.get(0)) + ".");
        }
        for (String spec : plan.fitted()) {
            if (plan.named().contains(spec)) {
                require(
                        named.contains(spec),
                        "The run's estimator \"" + spec
                                + "\" came from a Java program. Add it again with Backtest.Builder.estimator().");
                continue;
            }
            Spec.parse(spec).candidates().forEach(estimators::create);
            require(
                    plan.validation() > 0 || !Spec.parse(spec).isGrid(),
                    spec + " is a grid, so it needs validation origins.");
            if (plan.covariance()) {
                requireCovariance(Spec.parse(spec).name(), estimators);
            }
        }
        return plan;
    }

    private static void checkVintages(Plan plan, Timeline timeline, RealTime vintages) {
        require(
                !plan.levels() && !plan.ragged() && !plan.covariance(),
                "Vintages have their own ragged edge and their own base years, so they cannot be scored in levels, for covariances or with a replayed edge.");
        require(
                plan.test() <= timeline.size()
                        && plan.validation() <= timeline.size()
                        && plan.step() <= timeline.size()
                        && plan.firstOrigin(timeline.size()) >= vintages.firstOrigin(),
                "Too few vintages: the origins can run from " + timeline.label(vintages.firstOrigin()) + " to "
                        + timeline.label(timeline.size() - 1 - plan.reach())
                        + ". Lower the number of test or validation origins.");
        require(
                plan.firstOrigin(timeline.size()) + plan.horizons().get(0) >= 0,
                "Horizon " + plan.horizons().get(0) + " lies before the data.");
    }

    /** Every origin needs the future of the series known in advance. */
    private static void checkKnown(Plan plan, Panel panel) {
        if (plan.known().isEmpty()) {
            return;
        }
        require(plan.longestHorizon() > 0, "Series known in advance need a horizon of at least 1.");
        for (int origin : Stream.concat(
                        plan.validationOrigins(panel.periods()).stream(), plan.testOrigins(panel.periods()).stream())
                .toList()) {
            requireNoGap(panel.select(plan.known()).slice(origin + 1, origin + 1 + plan.longestHorizon()));
        }
    }

    /** Returns the future rows of the series known in advance, or names their first gap. */
    public static Panel requireNoGap(Panel future) {
        for (int row = 0; row < future.periods(); row++) {
            for (int i = 0; i < future.seriesCount(); i++) {
                if (Double.isNaN(future.get(row, i))) {
                    throw new InputException(
                            "\"" + future.series().get(i) + "\" is to be known in advance, but has no value for "
                                    + future.timeline().label(row)
                                    + ". Fill the gap, forecast fewer periods, or leave the series out of Sample.Builder.known().");
                }
            }
        }
        return future;
    }

    private static void checkRows(Plan plan, Panel panel) {
        int window = Math.max(SHORTEST_WINDOW, plan.window());
        long origins = (plan.test() - 1L) * plan.step();
        long validation = plan.validation() == 0 ? 0 : (plan.validation() - 1L) * plan.step() + plan.longestHorizon();
        long needed = window + validation + origins + plan.longestHorizon();
        require(
                needed <= panel.periods(),
                "Too few rows: the backtest needs " + needed + " (" + window + " for the window, "
                        + (validation > 0 ? validation + " for validation, " : "") + origins
                        + " for the further origins and "
                        + plan.longestHorizon() + " for the horizon), and the data has " + panel.periods()
                        + ". Lower the window, the number of test origins or the horizons.");
    }

    /** An estimator that does not declare its model's type gets the benefit of the doubt. */
    private static void requireCovariance(String name, Estimators estimators) {
        Predicate<EstimatorProvider> able =
                provider -> CovarianceForecaster.class.isAssignableFrom(provider.modelType());
        require(
                able.test(estimators.provider(name))
                        || estimators.provider(name).modelType().equals(Forecaster.class),
                name + " gives no covariance forecasts. These do: "
                        + estimators.providers().stream()
                                .filter(able)
                                .map(EstimatorProvider::name)
                                .collect(Collectors.joining(", "))
                        + ".");
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new InputException(complaint);
        }
    }
}
