package dfm.eval.backtest;

import dfm.api.Metric;
import dfm.eval.Significance;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Scores stored forecasts at every horizon, and tests their differences. */
final class Scorer {
    private Scorer() {}

    /** Takes the forecasts to score at each horizon. */
    static Scores score(Plan plan, IntFunction<Forecasts> atHorizon, List<Metric> metrics) {
        Scores scores = new Scores();
        for (int k = 0; k < plan.horizons().size(); k++) {
            int horizon = plan.horizons().get(k);
            Forecasts forecasts = atHorizon.apply(horizon);
            PointScorer points = new PointScorer(forecasts, metrics, scores, k);
            points.score();
            if (plan.covariance()) {
                CovarianceScorer risks = new CovarianceScorer(forecasts, scores, k);
                risks.score();
                List<double[]> losses =
                        forecasts.labels().stream().map(risks::losses).toList();
                cumulate(forecasts, scores, horizon, losses);
                test(forecasts, scores, horizon, onSharedOrigins(losses));
            } else {
                test(
                        forecasts,
                        scores,
                        horizon,
                        forecasts.labels().stream().map(points::losses).toList());
                forecasts
                        .labels()
                        .forEach(label -> scores.put(
                                new Scores.Key(label, horizon, "cw_p_value"),
                                clarkWest(points.adjustedDifferences(label), plan.overlap(horizon))));
            }
        }
        return scores;
    }

    /** The adjusted differences are already summed over the series, so the one-sided test is half the two-sided one. */
    private static double clarkWest(double[] adjusted, int overlap) {
        Significance.Result result = Significance.dieboldMariano(
                adjusted, new double[adjusted.length], overlap, Significance.Kernel.UNIFORM);
        return result.statistic() > 0 ? result.pValue() / 2 : 1 - result.pValue() / 2;
    }

    private static List<double[]> onSharedOrigins(List<double[]> losses) {
        int[] shared = IntStream.range(0, losses.get(0).length)
                .filter(t -> losses.stream().allMatch(loss -> Double.isFinite(loss[t])))
                .toArray();
        return losses.stream()
                .map(loss -> Vectors.of(shared.length, t -> loss[shared[t]]))
                .toList();
    }

    private static void cumulate(Forecasts forecasts, Scores scores, int horizon, List<double[]> losses) {
        int rival = forecasts.labels().indexOf(forecasts.plan().benchmark());
        for (int e = 0; e < losses.size() && rival >= 0; e++) {
            double[] own = losses.get(e);
            double[] base = losses.get(rival);
            Arrays.setAll(
                    scores.path(new Scores.Key(forecasts.labels().get(e), horizon, PointScorer.EXCESS), own.length),
                    t -> Double.isFinite(own[t] - base[t]) ? own[t] - base[t] : 0);
        }
    }

    private static void test(Forecasts forecasts, Scores scores, int horizon, List<double[]> losses) {
        Plan plan = forecasts.plan();
        int rival = forecasts.labels().indexOf(plan.benchmark());
        double[] inSet =
                Significance.modelConfidenceSet(losses.toArray(double[][]::new), plan.overlap(horizon), plan.seed());
        if (Double.isNaN(inSet[0])) {
            scores.warn(
                    "not-testable",
                    "Not testable: the model confidence set at horizon " + horizon
                            + ", since there are too few origins for its bootstrap. Raise --test.");
        }
        for (int e = 0; e < losses.size(); e++) {
            String label = forecasts.labels().get(e);
            double pValue = Double.NaN;
            if (rival >= 0 && e != rival) {
                Significance.Result result = Significance.dieboldMariano(
                        losses.get(e), losses.get(rival), plan.overlap(horizon), Significance.Kernel.UNIFORM);
                result.notTestable()
                        .ifPresent(reason -> scores.warn(
                                "not-testable",
                                "Not testable: "
                                        + (reason.contains("losses")
                                                ? label + " against " + plan.benchmark()
                                                : "horizon " + horizon)
                                        + ", since " + reason + "."));
                pValue = result.pValue();
            }
            scores.put(new Scores.Key(label, horizon, "dm_p_value"), pValue);
            scores.put(new Scores.Key(label, horizon, "mcs_p_value"), inSet[e]);
        }
    }
}
