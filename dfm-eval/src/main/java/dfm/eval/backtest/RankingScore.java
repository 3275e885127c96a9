package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.api.Metric;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.Stream;

/** The score that orders a ranking, and the direction in which it is better. */
public final class RankingScore {
    private static final List<String> OF_POINTS = List.of(
            "relative_mse",
            "median_relative_mse",
            "mase",
            ScaledScorer.SEASONAL_MASE,
            ScaledScorer.QUANTILE_LOSS,
            "pinball_loss",
            "crps",
            "relative_crps",
            "coverage");
    private static final List<String> OF_RISKS = List.of(
            "log_likelihood",
            "bias_statistic",
            "q_statistic",
            "series_log_likelihood",
            "series_bias_statistic",
            "series_q_statistic",
            "joint_log_likelihood",
            "min_variance_sd");

    private RankingScore() {}

    /** Refuses a score that the run will not have. */
    public static void check(Plan plan, List<Metric> added) {
        List<String> names = Stream.of(
                        OF_POINTS.stream(),
                        plan.covariance() ? OF_RISKS.stream() : Stream.<String>of(),
                        StandardMetrics.all().stream().map(Metric::name),
                        added.stream().map(Metric::name))
                .flatMap(part -> part)
                .toList();
        if (!names.contains(of(plan))) {
            throw InputException.unknown("score", plan.rankBy(), names);
        }
    }

    public static String of(Plan plan) {
        return !plan.rankBy().isEmpty() ? plan.rankBy() : plan.covariance() ? "log_likelihood" : "relative_mse";
    }

    /** Returns the mean of an estimator's score over some horizons: the geometric one for a ratio. */
    public static double mean(Plan plan, Scores scores, String label, List<Integer> horizons) {
        return !of(plan).contains("relative_")
                ? scores.mean(label, horizons, of(plan))
                : Math.exp(Vectors.mean(Vectors.observed(horizons.stream()
                        .mapToDouble(h -> Math.log(scores.get(label, h, of(plan))))
                        .toArray())));
    }

    /** Turns a value of the score into one for which lower is better. */
    public static double loss(Plan plan, double value) {
        return switch (of(plan)) {
            case "coverage" -> Math.abs(value - plan.interval());
            case "bias_statistic", "series_bias_statistic", "projection_coefficient" -> Math.abs(value - 1);
            case "r2_score",
                    "explained_variance_score",
                    "d2_absolute_error_score",
                    "correlation",
                    "log_likelihood",
                    "series_log_likelihood",
                    "joint_log_likelihood" -> -value;
            default -> value;
        };
    }
}
