package dfm.eval.backtest;

import dfm.api.Metric;
import dfm.eval.inference.ConfidenceSet;
import dfm.eval.inference.MeanTest;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Scores stored forecasts at one horizon, and tests their differences. A pair's test depends on that pair alone. */
final class Scorer {
    private final Forecasts forecasts;
    private final Plan plan;
    private final Scores scores;
    private final int k;
    private final int horizon;

    private Scorer(Forecasts forecasts, Scores scores, int k) {
        this.forecasts = forecasts;
        this.plan = forecasts.plan();
        this.scores = scores;
        this.k = k;
        this.horizon = plan.horizons().get(k);
    }

    /** Takes the forecasts to score at each horizon. */
    static Scores score(Plan plan, IntFunction<Forecasts> atHorizon, List<Metric> metrics) {
        Scores scores = new Scores();
        for (int k = 0; k < plan.horizons().size(); k++) {
            Forecasts all = atHorizon.apply(plan.horizons().get(k));
            Forecasts forecasts = all.presentAt(k);
            new PointScorer(forecasts, metrics, scores, k).score();
            if (plan.season() > 0) {
                new ScaledScorer(forecasts, scores, k).score();
            }
            Scorer scorer = new Scorer(forecasts, scores, k);
            if (plan.covariance()) {
                scorer.compareRisks();
            } else {
                scorer.comparePoints();
            }
            if (!plan.outside().isEmpty()) {
                scorer.accountForOutside(all.labels());
            }
        }
        return scores;
    }

    /** Gives an absent forecaster undefined scores, and says how many outcomes the others' gaps have cost. */
    private void accountForOutside(List<String> labels) {
        labels.stream()
                .filter(label -> !forecasts.labels().contains(label))
                .forEach(label ->
                        scores.leaveUndefined(label, horizon, forecasts.labels().get(0)));
        int targets = forecasts.layout().targets().length;
        int all = IntStream.range(0, targets)
                .map(j -> Vectors.observed(forecasts.outcomes(k, j)).length)
                .sum();
        int shared = IntStream.range(0, targets)
                .map(j -> Vectors.observed(forecasts.actual(k, j)).length)
                .sum();
        if (shared < all) {
            scores.warn(
                    "outside",
                    "At horizon " + horizon + ", all are scored on the " + shared + " of " + all
                            + " outcomes that the outside forecasts cover.");
        }
    }

    private Scores.Key key(String label, String metric) {
        return new Scores.Key(label, horizon, metric);
    }

    private boolean hasBenchmark() {
        return forecasts.labels().contains(plan.benchmark());
    }

    private void comparePoints() {
        List<String> labels = forecasts.labels();
        PanelLoss all = panelLoss(labels);
        testAll(IntStream.range(0, labels.size()).mapToObj(all::losses).toArray(double[][]::new));
        for (String label : labels) {
            scores.put(key(label, "cw_p_value"), Double.NaN);
            if (hasBenchmark()) {
                PanelLoss pair = panelLoss(List.of(label, plan.benchmark()));
                double[] ratios = scores.series(key(label, "relative_mse"), List.of());
                if (!pair.counted().isEmpty()) {
                    scores.put(
                            key(label, "relative_mse"),
                            PointScorer.geometricMean(pair.counted().stream()
                                    .mapToDouble(j -> ratios[j])
                                    .toArray()));
                }
                scores.putPath(key(label, Scores.CUMULATED), pair.cumulatedRatio());
                testPair(label, pair.losses(0), pair.losses(1));
                scores.put(
                        key(label, "cw_p_value"),
                        MeanTest.of(pair.adjustedDifferences(), plan.overlap(horizon))
                                .oneSided());
            }
        }
    }

    /** Compares a group, and names the series that it leaves out. */
    private PanelLoss panelLoss(List<String> group) {
        PanelLoss loss = new PanelLoss(forecasts, group, k);
        List<String> names = forecasts.targets();
        loss.sparse()
                .forEach(j -> scores.leaveOut(
                        "Left out of the mean relative MSE and its tests, for too few outcomes", names.get(j)));
        loss.faultless()
                .forEach(j -> scores.leaveOut(
                        "Left out of each comparison in which an estimator forecasts them without error",
                        names.get(j)));
        return loss;
    }

    private void compareRisks() {
        CovarianceScorer risks = new CovarianceScorer(forecasts, scores, k);
        risks.score();
        forecasts.labels().forEach(label -> scores.putPath(key(label, Scores.RISK_LOSS), risks.losses(label)));
        testAll(scores.riskLosses(forecasts.labels(), horizon));
        for (String label : hasBenchmark() ? forecasts.labels() : List.<String>of()) {
            double[][] pair = scores.riskLosses(List.of(label, plan.benchmark()), horizon);
            testPair(label, pair[0], pair[1]);
            double[] own = scores.path(key(label, Scores.RISK_LOSS));
            double[] rival = scores.path(key(plan.benchmark(), Scores.RISK_LOSS));
            double[] path = new double[own.length];
            double figure = -Vectors.mean(pair[1]);
            for (int t = 0; t < path.length; t++) {
                figure += Double.isFinite(rival[t] - own[t]) ? (rival[t] - own[t]) / pair[0].length : 0;
                path[t] = figure;
            }
            scores.putPath(key(label, Scores.CUMULATED), path);
        }
    }

    /** Finds the confidence set, and leaves each pair's p-value undefined. */
    private void testAll(double[][] losses) {
        double[] inSet = ConfidenceSet.pValues(losses, plan.overlap(horizon), plan.seed());
        if (Double.isNaN(inSet[0])) {
            scores.warn(
                    "not-testable",
                    "Not testable: the model confidence set at horizon " + horizon
                            + ", since too few origins have a loss for its bootstrap. Test on more.");
        }
        for (int e = 0; e < inSet.length; e++) {
            scores.put(key(forecasts.labels().get(e), "dm_p_value"), Double.NaN);
            scores.put(key(forecasts.labels().get(e), "mcs_p_value"), inSet[e]);
        }
    }

    private void testPair(String label, double[] own, double[] rival) {
        if (!label.equals(plan.benchmark())) {
            MeanTest test = MeanTest.ofLosses(own, rival, plan.overlap(horizon), false);
            scores.put(key(label, "dm_p_value"), test.twoSided());
            test.notTestable()
                    .ifPresent(reason -> scores.warn(
                            "not-testable",
                            "Not testable: "
                                    + (reason.contains("loss")
                                            ? label + " against " + plan.benchmark()
                                            : "horizon " + horizon)
                                    + ", since " + reason + "."));
        }
    }
}
