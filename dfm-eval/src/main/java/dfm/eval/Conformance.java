package dfm.eval;

import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.forecast.BadResult;
import dfm.eval.run.Guard;
import dfm.eval.run.Outcome;
import dfm.eval.simulation.FactorDesign;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The named checks that every estimator should pass, on a small simulated monthly panel. In a JUnit test:
 * {@code Check.assertAll(Conformance.check(new MyEstimator()))}.
 */
public final class Conformance {
    private static final int HORIZON = 4;
    private static final int THREADS = 4;

    private final Estimator estimator;
    private final Panel panel;

    private Conformance(Estimator estimator) {
        Panel drawn = new FactorDesign().draw(Parameters.defaults(), 16, 180, 1).panel();
        this.estimator = estimator;
        this.panel = drawn.withValues((t, i) -> i - 8 + (1 + i % 3) * drawn.get(t, i));
    }

    /**
     * Runs every check, and those of saving, updating and covariances where the models offer them. One that throws, or takes
     * more than a minute, fails.
     */
    public static List<Check> check(Estimator estimator) {
        return check(estimator, model -> (estimator instanceof Storable.Restorer own ? own : restorer(model))
                .restore(model.state()));
    }

    /**
     * Does the same for a spec. Its models are saved to a file and loaded from there, as those of its users are.
     *
     * @throws InputException if the spec is wrong
     */
    public static List<Check> check(Estimators estimators, String spec) {
        return check(estimators.create(spec), model -> AbilityChecks.throughFile(model, estimators));
    }

    /** An estimator may hand on the models of an installed one. */
    private static Storable.Restorer restorer(Storable model) {
        if (Estimators.installed().create(model.spec()) instanceof Storable.Restorer installed) {
            return installed;
        }
        throw new BadResult("Its models are Storable, but their estimator is no Storable.Restorer.");
    }

    private static List<Check> check(Estimator estimator, UnaryOperator<Storable> reload) {
        Conformance on = new Conformance(estimator);
        Map<String, Runnable> checks = new LinkedHashMap<>();
        checks.put("labels and shapes", on::labels);
        checks.put("finite values", () -> requireFinite(on.forecast(on.panel)));
        checks.put("the same result twice", on::repeats);
        checks.put("the same result from several threads", on::threads);
        checks.put("gaps", on::gaps);
        checks.put("a constant series", on::constant);
        checks.put("reordered series", on::reordered);
        checks.put("valid variances", on::variances);
        Guard guard = new Guard(Duration.ofMinutes(1));
        AtomicReference<Map<String, Runnable>> offered = new AtomicReference<>(Map.of());
        guard.run("", () -> {
            offered.set(AbilityChecks.of(estimator, on.panel, reload));
            return Outcome.done(new double[0], 0, List.of());
        });
        checks.putAll(offered.get());
        List<Check> results = new ArrayList<>();
        checks.forEach((name, check) -> {
            Outcome.Note note = guard.run("", () -> {
                        check.run();
                        return Outcome.done(new double[0], 0, List.of());
                    })
                    .note();
            results.add(new Check(name, note.isDone() ? Optional.empty() : Optional.of(note.reason())));
        });
        return List.copyOf(results);
    }

    private Forecast forecast(Panel history) {
        return BadResult.requireShape(estimator.fit(history).forecast(HORIZON), history, HORIZON);
    }

    static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new BadResult(complaint);
        }
    }

    private static boolean all(Panel values, DoublePredicate test) {
        return IntStream.range(0, values.seriesCount())
                .allMatch(i -> Arrays.stream(values.column(i)).allMatch(test));
    }

    static void requireFinite(Forecast forecast) {
        require(all(forecast.mean(), Double::isFinite), "A forecast is NaN.");
    }

    private void labels() {
        Forecaster model = estimator.fit(panel);
        for (int horizon : new int[] {1, HORIZON}) {
            Timeline dates = BadResult.requireShape(model.forecast(horizon), panel, horizon)
                    .mean()
                    .timeline();
            require(
                    dates.equals(panel.timeline().next(horizon)),
                    "The forecasts are for " + dates + ", not for "
                            + panel.timeline().next(horizon) + ".");
        }
    }

    private void repeats() {
        Forecaster model = estimator.fit(panel);
        Panel first = model.forecast(HORIZON).mean();
        estimator.fit(panel.slice(0, 150));
        require(first.equals(model.forecast(HORIZON).mean()), "A fitted model's forecasts changed after another fit.");
        require(first.equals(forecast(panel).mean()), "Two fits to the same panel differ.");
    }

    private void threads() {
        List<Panel> panels = IntStream.range(0, THREADS)
                .mapToObj(k -> panel.slice(0, panel.periods() - k))
                .toList();
        List<Panel> alone =
                panels.stream().map(history -> forecast(history).mean()).toList();
        List<CompletableFuture<Panel>> together = panels.stream()
                .map(history ->
                        CompletableFuture.supplyAsync(() -> forecast(history).mean(), Guard.THREADS))
                .toList();
        require(
                alone.equals(together.stream().map(CompletableFuture::join).toList()),
                "Fits that run at the same time differ from those that run alone.");
    }

    private void gaps() {
        int end = panel.periods();
        requireFinite(forecast(panel.withValues(
                (t, i) -> t < 3 * i || (7 * t + i) % 23 == 0 || t >= end - i % 3 ? Double.NaN : panel.get(t, i))));
    }

    private void constant() {
        Forecast forecast = forecast(panel.withValues((t, i) -> i == 1 ? 3.5 : panel.get(t, i)));
        requireFinite(forecast);
        require(
                Arrays.stream(forecast.mean().column(1)).allMatch(value -> Math.abs(value - 3.5) < 1e-9),
                "A series that is always 3.5 is forecast as " + forecast.mean().get(0, 1) + ".");
    }

    private void reordered() {
        List<String> reversed = new ArrayList<>(panel.series());
        Collections.reverse(reversed);
        Panel plain = forecast(panel).mean();
        Panel other = forecast(panel.select(reversed)).mean().select(panel.series());
        require(
                all(
                        plain.withValues((t, i) -> plain.get(t, i) - other.get(t, i)),
                        difference -> Math.abs(difference) < 1e-5),
                "The forecasts depend on the order of the series.");
    }

    private void variances() {
        Forecast forecast = forecast(panel);
        forecast.variance()
                .ifPresent(variance -> require(all(variance, value -> value >= 0), "A variance is negative or NaN."));
        if (forecast.hasQuantiles()) {
            Panel lower = forecast.lower(0.9);
            Panel upper = forecast.upper(0.9);
            require(
                    all(upper.withValues((t, i) -> upper.get(t, i) - lower.get(t, i)), width -> width >= 0),
                    "An interval ends below its start.");
        }
    }
}
