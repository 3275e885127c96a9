package dfm.eval.backtest;

import dfm.api.Warning;
import dfm.eval.run.Attendance;
import dfm.eval.run.Harness;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.RunFolder;
import dfm.eval.run.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a backtest found.
 *
 * @param description what it did, in lines for the user
 * @param chosen the spec that each grid chose
 * @param seconds the mean time of a fit with its forecasts, for each estimator that is compared
 * @param pastOnly the estimators that could not use the series known in advance
 * @param subperiods the scores within each
 * @param warnings each estimator's, once for each kind
 * @param causes the same, once for each kind
 */
public record Findings(
        Plan plan,
        RunFolder.Header header,
        List<String> description,
        Map<String, String> chosen,
        Map<String, Double> seconds,
        List<String> pastOnly,
        Forecasts forecasts,
        Scores scores,
        Map<Plan.Subperiod, Scores> subperiods,
        Optional<ExtremePeriods> extremes,
        List<Warning> warnings,
        List<Warning> causes) {

    /**
     * Runs a backtest from the first fit to the last score.
     *
     * @param outside the outcomes of the forecasts that were made elsewhere
     * @param takesKnown tells whether a spec's estimator uses the series known in advance
     */
    public static Findings run(
            Plan plan,
            BacktestData sample,
            Harness harness,
            boolean strict,
            Map<Task, Outcome> outside,
            Predicate<String> takesKnown) {
        Job job = sample.realTime()
                .<Job>map(vintages -> new VintageJob(plan, sample.scored(), vintages.seenAt(), List.of()))
                .orElseGet(() -> new BacktestJob(plan, sample));
        List<Integer> origins = plan.testOrigins(sample.panel().periods());
        List<Warning> unscored = plan.covariance() ? CovarianceScorer.requireScorable(plan, sample) : List.of();
        if (strict) {
            plan.fitted().forEach(label -> harness.requireAccepted(job, plan.candidates(label), origins));
        }
        harness.folder().start();

        Map<String, String> chosen = new LinkedHashMap<>();
        plan.estimators().stream()
                .filter(spec -> plan.candidates(spec).size() > 1)
                .forEach(grid -> chosen.put(grid, Tuner.choose(grid, plan, sample, harness, job)));
        Map<String, String> specs = new LinkedHashMap<>();
        plan.estimators().forEach(spec -> specs.put(spec, chosen.getOrDefault(spec, spec)));
        harness.put(outside);
        harness.run(job, List.copyOf(specs.values()), origins);

        Attendance attendance = Attendance.of(
                        harness.store(),
                        specs,
                        origins,
                        "origins",
                        sample.panel().timeline()::label)
                .requireAny();
        Forecasts forecasts = Forecasts.of(plan, sample, harness.store(), attendance);
        Scores scores = Scorer.score(plan, horizon -> forecasts, harness.metrics());
        Map<Plan.Subperiod, Scores> subperiods = new LinkedHashMap<>();
        plan.subperiods()
                .forEach(period -> subperiods.put(
                        period, Scorer.score(plan, horizon -> forecasts.within(period, horizon), harness.metrics())));

        return new Findings(
                plan,
                harness.folder().header(),
                plan.describe(sample),
                chosen,
                attendance.seconds(),
                plan.known().isEmpty()
                        ? List.of()
                        : attendance.labels().stream()
                                .filter(label -> !plan.outside().contains(label)
                                        && !takesKnown.test(specs.getOrDefault(label, label)))
                                .toList(),
                forecasts,
                scores,
                subperiods,
                ExtremePeriods.find(forecasts, harness.metrics()),
                Stream.of(attendance.warnings(), unscored, scores.warnings())
                        .flatMap(List::stream)
                        .toList(),
                Stream.of(attendance.causes(source -> strict || !isOfTheDefaults(source)), unscored, scores.warnings())
                        .flatMap(List::stream)
                        .toList());
    }

    /** The default horizons reach past the lags of the default {@code spectral}, which is nothing that the user did. */
    private static boolean isOfTheDefaults(Attendance.Source source) {
        return source.label().equals("spectral") && source.warning().kind().equals("horizon");
    }
}
