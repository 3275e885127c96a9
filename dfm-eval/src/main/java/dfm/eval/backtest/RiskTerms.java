package dfm.eval.backtest;

import dfm.api.Covariance;
import dfm.api.Panel;
import dfm.core.forecast.LowRankCovariance;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What one covariance forecast and its outcome add to the scores (i4cast 2025, Eqs. 7.5 to 7.7). The sums are each target
 * alone, equal weights and each portfolio. NaN marks one that is not scored.
 *
 * @param deviations each sum's outcome less its mean over the window
 * @param variances each sum's forecast variance
 * @param jointLogLikelihood per series
 */
record RiskTerms(
        double[] deviations,
        double[] variances,
        double jointLogLikelihood,
        double minVarianceReturn,
        boolean singular) {
    /** Takes the positions of the series that are alive and vary. Equal weights and the joint scores are over these alone. */
    static RiskTerms of(
            Covariance all,
            double[] actual,
            Panel history,
            int[] alive,
            int[] targets,
            List<Plan.Portfolio> portfolios) {
        int n = alive.length;
        double[] deviations =
                Vectors.of(actual.length, i -> actual[i] - Vectors.mean(Vectors.observed(history.column(i))));
        DoubleStream.Builder sums = DoubleStream.builder();
        DoubleStream.Builder variances = DoubleStream.builder();
        for (int i : targets) {
            sums.add(Arrays.binarySearch(alive, i) >= 0 ? deviations[i] : Double.NaN);
            variances.add(all.get(i, i));
        }
        Covariance covariance = LowRankCovariance.select(all, alive);
        double[] scored = Vectors.of(n, j -> deviations[alive[j]]);
        sums.add(n == 0 ? Double.NaN : Vectors.sum(Vectors.scaled(scored, 1.0 / n)));
        variances.add(n == 0 ? Double.NaN : covariance.varianceOf(Vectors.of(n, j -> 1.0 / n)));
        for (Plan.Portfolio portfolio : portfolios) {
            double[] weights = Vectors.of(
                    actual.length,
                    i -> portfolio.weights().getOrDefault(history.series().get(i), 0.0));
            sums.add(Vectors.sum(Vectors.of(weights.length, i -> weights[i] == 0 ? 0 : weights[i] * deviations[i])));
            variances.add(all.varianceOf(weights));
        }
        boolean singular = n > 0 && covariance.isSingular();
        boolean joint = n > 0 && !singular;
        return new RiskTerms(
                sums.build().toArray(),
                variances.build().toArray(),
                joint ? covariance.logLikelihood(scored) / n : Double.NaN,
                joint
                        ? Vectors.dot(covariance.minimumVarianceWeights(), Vectors.of(n, j -> actual[alive[j]]))
                        : Double.NaN,
                singular);
    }

    void put(double[] outcome, OutcomeLayout layout, int k) {
        layout.put(outcome, k, OutcomeLayout.Field.DEVIATION, deviations);
        layout.put(outcome, k, OutcomeLayout.Field.VARIANCE, variances);
        layout.put(outcome, k, OutcomeLayout.Field.JOINT_LOG_LIKELIHOOD, jointLogLikelihood);
        layout.put(outcome, k, OutcomeLayout.Field.MIN_VARIANCE_RETURN, minVarianceReturn);
        layout.put(outcome, k, OutcomeLayout.Field.SINGULAR, singular ? 1 : 0);
    }
}
