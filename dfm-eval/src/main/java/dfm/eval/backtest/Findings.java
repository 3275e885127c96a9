package dfm.eval.backtest;

import dfm.api.Spec;
import dfm.api.Warning;
import dfm.eval.run.Attendance;
import dfm.eval.run.Harness;
import dfm.eval.run.Job;
import dfm.eval.run.RunFolder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a backtest found.
 *
 * @param description what it did, in lines for the user
 * @param chosen the spec that each grid chose
 * @param seconds the mean time of a fit with its forecasts, for each estimator that is compared
 * @param subperiods the scores within each
 */
public record Findings(
        Plan plan,
        RunFolder.Header header,
        List<String> description,
        Map<String, String> chosen,
        Map<String, Double> seconds,
        Scores scores,
        Map<Plan.Subperiod, Scores> subperiods,
        List<Warning> warnings) {

    /** Runs a backtest from the first fit to the last file. */
    public static Findings run(Plan plan, Sample sample, Harness harness, boolean strict) {
        Job job = new BacktestJob(plan, sample);
        List<Integer> origins = plan.testOrigins(sample.panel().periods());
        for (String spec : strict ? plan.estimators() : List.<String>of()) {
            Spec parsed = Spec.parse(spec);
            harness.requireAccepted(
                    job,
                    parsed.isGrid()
                            ? parsed.candidates().stream().map(Spec::toString).toList()
                            : List.of(spec),
                    origins);
        }
        harness.folder().start();

        Map<String, String> chosen = new LinkedHashMap<>();
        plan.estimators().stream()
                .filter(spec -> Spec.parse(spec).isGrid())
                .forEach(grid -> chosen.put(grid, Tuner.choose(grid, plan, sample, harness, job)));
        Map<String, String> specs = new LinkedHashMap<>();
        plan.estimators().forEach(spec -> specs.put(spec, chosen.getOrDefault(spec, spec)));
        harness.run(job, List.copyOf(specs.values()), origins);

        Attendance attendance = Attendance.of(
                        harness.store(),
                        specs,
                        origins,
                        "origins",
                        sample.panel().timeline()::label)
                .requireAny();
        Forecasts forecasts = new Forecasts(plan, sample, Layout.of(plan, sample.panel()), harness.store(), attendance);
        Scores scores = Scorer.score(plan, horizon -> forecasts, harness.metrics());
        Map<Plan.Subperiod, Scores> subperiods = new LinkedHashMap<>();
        plan.subperiods()
                .forEach(period -> subperiods.put(
                        period, Scorer.score(plan, horizon -> forecasts.within(period, horizon), harness.metrics())));

        Findings findings = new Findings(
                plan,
                harness.folder().header(),
                plan.describe(sample.panel()),
                chosen,
                attendance.seconds(),
                scores,
                subperiods,
                Stream.concat(attendance.warnings().stream(), scores.warnings().stream())
                        .toList());
        ResultFiles.write(findings, forecasts, harness.folder());
        return findings;
    }
}
