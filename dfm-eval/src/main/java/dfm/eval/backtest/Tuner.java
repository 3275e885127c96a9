package dfm.eval.backtest;

import dfm.eval.run.Attendance;
import dfm.eval.run.Harness;
import dfm.eval.run.Job;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Chooses each grid's candidate on the validation origins, whose targets all precede the test's. */
final class Tuner {
    private Tuner() {}

    /** Returns the best candidate of a grid. Of equal ones, the first wins. */
    static String choose(String grid, Plan plan, BacktestData sample, Harness harness, Job job) {
        List<Integer> origins = plan.validationOrigins(sample.panel().periods());
        Map<String, String> candidates = new LinkedHashMap<>();
        plan.candidates(grid).forEach(candidate -> candidates.put(candidate, candidate));
        harness.run(job, List.copyOf(candidates.keySet()), origins);
        Attendance attendance = Attendance.of(
                harness.store(),
                candidates,
                origins,
                "validation origins",
                sample.panel().timeline()::label);
        if (attendance.specs().isEmpty() || attendance.indices().isEmpty()) {
            return candidates.keySet().iterator().next();
        }
        Forecasts forecasts = Forecasts.of(
                plan, sample.knownAt(plan.testOrigins(sample.panel().periods()).get(0)), harness.store(), attendance);
        Scores scores = new Scores();
        for (int k = 0; k < plan.horizons().size(); k++) {
            if (plan.covariance()) {
                new CovarianceScorer(forecasts, scores, k).score();
            } else {
                new PointScorer(
                                forecasts,
                                StandardMetrics.all().stream()
                                        .filter(metric -> metric.name().equals(StandardMetrics.MSE))
                                        .toList(),
                                scores,
                                k)
                        .score();
            }
        }
        List<String> labels = attendance.labels();
        return labels.get(Vectors.argMin(
                plan.covariance()
                        ? riskLosses(labels, plan, scores)
                        : Vectors.of(labels.size(), e -> pointLoss(labels.get(e), plan, forecasts, scores))));
    }

    /** The mean logarithm of the MSE over series and horizons, which does not depend on the series' units. */
    private static double pointLoss(String label, Plan plan, Forecasts forecasts, Scores scores) {
        return plan.horizons().stream()
                .flatMapToDouble(horizon -> Arrays.stream(
                        scores.series(new Scores.Key(label, horizon, StandardMetrics.MSE), forecasts.targets())))
                .filter(mse -> !Double.isNaN(mse))
                .map(mse -> Math.log(mse + Double.MIN_NORMAL))
                .average()
                .orElse(Double.NaN);
    }

    /** The joint log-likelihood if any candidate has one, and otherwise that of the single series. */
    private static double[] riskLosses(List<String> labels, Plan plan, Scores scores) {
        double[] joint =
                Vectors.of(labels.size(), e -> -scores.mean(labels.get(e), plan.horizons(), "joint_log_likelihood"));
        return Vectors.observed(joint).length > 0
                ? joint
                : Vectors.of(labels.size(), e -> -scores.mean(labels.get(e), plan.horizons(), "series_log_likelihood"));
    }
}
