package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Scores covariance forecasts at one horizon (i4cast 2025, Eqs. 7.7 to 7.10). */
final class CovarianceScorer {
    /** An error of zero would make the Q-statistic infinite, so z^2 is at least this. */
    private static final double FLOOR = 1e-12;

    private static final List<String> STATISTICS = List.of("bias_statistic", "log_likelihood", "q_statistic");

    private final Forecasts forecasts;
    private final Scores scores;
    private final int k;
    private final int horizon;
    private final List<String> names = new ArrayList<>();
    private final int equalWeights;

    CovarianceScorer(Forecasts forecasts, Scores scores, int k) {
        this.forecasts = forecasts;
        this.scores = scores;
        this.k = k;
        this.horizon = forecasts.plan().horizons().get(k);
        names.addAll(forecasts.targets());
        equalWeights = names.size();
        names.add("(equal weights)");
        forecasts.plan().portfolios().forEach(portfolio -> names.add("(" + portfolio.name() + ")"));
    }

    /**
     * Returns a warning that names the series which some origin does not score.
     *
     * @throws InputException if a horizon has no score at all
     */
    static List<Warning> requireScorable(Plan plan, BacktestData sample) {
        List<String> series = sample.panel().series();
        int[] scored = new int[series.size()];
        for (int horizon : plan.horizons()) {
            int before = Arrays.stream(scored).sum();
            for (int origin : plan.testOrigins(sample.panel().periods())) {
                Arrays.stream(sample.aliveAndVarying(plan, origin, horizon)).forEach(i -> scored[i]++);
            }
            if (Arrays.stream(scored).sum() == before) {
                throw new InputException("No series both varies in the window and has an outcome at horizon " + horizon
                        + ", so no covariance can be scored. Test on other periods.");
            }
        }
        List<String> partly = IntStream.range(0, scored.length)
                .filter(i -> scored[i] < plan.test() * plan.horizons().size())
                .mapToObj(series::get)
                .toList();
        return partly.isEmpty()
                ? List.of()
                : List.of(Warning.about(
                        "unscored",
                        "Left out of the covariance scores at the origins where they have no outcome, or do not vary in the window",
                        partly));
    }

    void score() {
        for (String label : forecasts.labels()) {
            List<double[]> statistics = STATISTICS.stream()
                    .map(name -> scores.series(new Scores.Key(label, horizon, name), names))
                    .toList();
            long floored = 0;
            for (int first = 0; first < names.size(); first += forecasts.blockWidth()) {
                floored += scoreBlock(label, statistics, first, Math.min(forecasts.blockWidth(), names.size() - first));
            }
            for (int s = 0; s < STATISTICS.size(); s++) {
                scores.put(
                        new Scores.Key(label, horizon, STATISTICS.get(s)),
                        statistics.get(s)[equalWeights]);
                scores.put(
                        new Scores.Key(label, horizon, "series_" + STATISTICS.get(s)),
                        Vectors.mean(Vectors.observed(Arrays.copyOf(statistics.get(s), equalWeights))));
            }
            scores.put(new Scores.Key(label, horizon, "floored_errors"), (double) floored);
            scoreJointly(label);
        }
    }

    /** Returns the number of errors that were floored. */
    private long scoreBlock(String label, List<double[]> statistics, int first, int count) {
        double[][] deviations = forecasts.read(label, k, OutcomeLayout.Field.DEVIATION, first, count);
        double[][] variances = forecasts.read(label, k, OutcomeLayout.Field.VARIANCE, first, count);
        long floored = 0;
        for (int j = 0; j < count; j++) {
            double[] deviation = deviations[j];
            double[] variance = variances[j];
            int[] seen = IntStream.range(0, deviation.length)
                    .filter(t -> !Double.isNaN(deviation[t]))
                    .toArray();
            double[] squares = Vectors.of(
                    seen.length,
                    t -> StandardMetrics.ratio(deviation[seen[t]] * deviation[seen[t]], variance[seen[t]]));
            floored += Arrays.stream(squares).filter(square -> square < FLOOR).count();
            statistics.get(0)[first + j] = Math.sqrt(Vectors.mean(squares));
            statistics.get(1)[first + j] =
                    Vectors.mean(Vectors.of(seen.length, t -> logLikelihood(deviation[seen[t]], variance[seen[t]])));
            statistics.get(2)[first + j] = Vectors.mean(Arrays.stream(squares)
                    .map(square -> square - Math.log(Math.max(FLOOR, square)))
                    .toArray());
        }
        return floored;
    }

    private static double logLikelihood(double deviation, double variance) {
        return -(Math.log(2 * Math.PI * variance) + StandardMetrics.ratio(deviation * deviation, variance)) / 2;
    }

    private void scoreJointly(String label) {
        Function<OutcomeLayout.Field, double[]> path = field -> forecasts.read(label, k, field, 0, 1)[0];
        long singular = Math.round(Vectors.sum(path.apply(OutcomeLayout.Field.SINGULAR)));
        double[] returns = Vectors.observed(path.apply(OutcomeLayout.Field.MIN_VARIANCE_RETURN));
        if (singular > 0) {
            scores.warn(
                    "singular",
                    label + " is singular at " + singular + " of "
                            + forecasts.origins().size() + " origins, so its joint scores are empty.");
        }
        scores.put(
                new Scores.Key(label, horizon, "joint_log_likelihood"),
                singular > 0
                        ? Double.NaN
                        : Vectors.mean(Vectors.observed(path.apply(OutcomeLayout.Field.JOINT_LOG_LIKELIHOOD))));
        scores.put(
                new Scores.Key(label, horizon, "min_variance_sd"),
                singular > 0 || returns.length < 2
                        ? Double.NaN
                        : Math.sqrt(Vectors.variance(returns) * returns.length / (returns.length - 1)));
    }

    /** Returns the negative log-likelihood of the equal-weight sum at each origin; NaN where it has none. */
    double[] losses(String label) {
        double[] deviation = forecasts.read(label, k, OutcomeLayout.Field.DEVIATION, equalWeights, 1)[0];
        double[] variance = forecasts.read(label, k, OutcomeLayout.Field.VARIANCE, equalWeights, 1)[0];
        return Vectors.of(deviation.length, t -> -logLikelihood(deviation[t], variance[t]));
    }
}
