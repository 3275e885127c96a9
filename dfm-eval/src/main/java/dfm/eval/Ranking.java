package dfm.eval;

import dfm.api.Frequency;
import dfm.eval.Table.Cell;
import dfm.eval.backtest.ExtremePeriods;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.RankingScore;
import dfm.eval.backtest.Scores;
import dfm.eval.run.Attendance;
import dfm.eval.run.StandardMetrics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of a backtest, best estimator first. */
final class Ranking {
    static final double SIGNIFICANT = 0.05;
    static final double OUTSIDE_THE_SET = 0.10;
    private static final double MOVED = 0.10;

    private final Findings findings;
    private final Plan plan;

    Ranking(Findings findings) {
        this.findings = findings;
        this.plan = findings.plan();
    }

    /** Returns the ranking, then one for each subperiod, and then further scores. */
    List<Table> tables() {
        List<Table> tables = new ArrayList<>(List.of(table(findings.scores(), "", true)));
        findings.subperiods().forEach((period, scores) -> tables.add(table(scores, ", " + period.label(), false)));
        if (!plan.rankBy().isEmpty()) {
            tables.add(byHorizon("Ranked by " + plan.rankBy(), plan.rankBy(), value -> value, true));
        }
        if (plan.usesVintages() && findings.forecasts().targets().size() == 1) {
            tables.add(byHorizon(
                    "RMSE of " + findings.forecasts().targets().get(0), StandardMetrics.MSE, Math::sqrt, false));
        }
        if (!plan.portfolios().isEmpty()) {
            tables.add(portfolios());
        }
        List<String> added = findings.scores().summary().keySet().stream()
                .map(Scores.Key::metric)
                .distinct()
                .filter(name -> !StandardMetrics.isTaken(name))
                .toList();
        if (!added.isEmpty()) {
            tables.add(new Table(
                    "Metrics of plug-ins, averaged over series and horizons",
                    Stream.concat(Stream.of("estimator"), added.stream()).toList(),
                    ranked(findings.scores()).stream()
                            .map(label -> Stream.concat(
                                            Stream.of(Cell.of(label)),
                                            added.stream()
                                                    .map(name -> Cell.of(
                                                            findings.scores().mean(label, plan.horizons(), name), 4)))
                                    .toList())
                            .toList(),
                    List.of()));
        }
        return tables;
    }

    /** Returns the extreme periods if they decide: without them the order changes, or a figure moves by a tenth. */
    Optional<ExtremePeriods> deciding() {
        return findings.extremes()
                .filter(extremes -> !ranked(extremes.without()).equals(ranked(findings.scores()))
                        || ranked(findings.scores()).stream()
                                .anyMatch(label ->
                                        Math.abs(figure(extremes.without(), label) / figure(findings.scores(), label)
                                                        - 1)
                                                > MOVED));
    }

    /** Returns the ranking without the periods that decide it. */
    Optional<Table> withoutExtremes() {
        return deciding().map(extremes -> {
            Table table = table(extremes.without(), ", without " + Verdict.periods(extremes), false);
            return new Table(
                    table.title(),
                    table.header(),
                    table.rows(),
                    List.of(String.format(
                            Locale.ROOT,
                            "Left out are the forecasts for %s, which hold up to %.0f%% of the squared errors at a horizon.",
                            String.join(", ", extremes.dates()),
                            100 * extremes.share())));
        });
    }

    /** Returns the figure by which an estimator is ranked. */
    double figure(Scores scores, String label) {
        return RankingScore.mean(plan, scores, label, sharedHorizons(scores));
    }

    List<String> ranked(Scores scores) {
        List<Integer> horizons = sharedHorizons(scores);
        ToDoubleFunction<String> loss =
                label -> RankingScore.loss(plan, RankingScore.mean(plan, scores, label, horizons));
        return findings.seconds().keySet().stream()
                .sorted(Comparator.comparingDouble(loss)
                        .thenComparingDouble(label -> scores.mean(label, plan.horizons(), "mase")))
                .toList();
    }

    /** An outside forecaster may skip a horizon, and must gain no rank by skipping a hard one. */
    List<Integer> sharedHorizons(Scores scores) {
        List<Integer> shared = plan.horizons().stream()
                .filter(h -> plan.outside().stream().noneMatch(label -> Double.isNaN(scores.get(label, h, "origins"))))
                .toList();
        return shared.isEmpty() ? plan.horizons() : shared;
    }

    /** Returns a score at each horizon, after a function of it. */
    private Table byHorizon(String title, String metric, DoubleUnaryOperator shown, boolean withMean) {
        Scores scores = findings.scores();
        List<String> header = new ArrayList<>(withMean ? List.of("estimator", "mean") : List.of("estimator"));
        plan.horizons().forEach(horizon -> header.add("h=" + horizon));
        List<List<Cell>> rows = new ArrayList<>();
        for (String label : ranked(scores)) {
            List<Cell> row = new ArrayList<>(List.of(Cell.of(label)));
            if (withMean) {
                row.add(Cell.of(RankingScore.mean(plan, scores, label, sharedHorizons(scores))));
            }
            plan.horizons()
                    .forEach(horizon -> row.add(Cell.of(shown.applyAsDouble(scores.get(label, horizon, metric)))));
            rows.add(row);
        }
        return new Table(title, header, rows, List.of());
    }

    private Table table(Scores scores, String period, boolean whole) {
        List<String> notes = new ArrayList<>();
        if (whole) {
            notes.add(
                    "* differs from the benchmark at the 5% level (Diebold-Mariano). + is in the 90% model confidence set.");
            List<String> without = plan.horizons().stream()
                    .filter(horizon -> findings.seconds().keySet().stream()
                            .allMatch(label -> Double.isNaN(scores.get(label, horizon, "mcs_p_value"))))
                    .map(String::valueOf)
                    .toList();
            if (!without.isEmpty()) {
                notes.add("There is no confidence set at horizon " + String.join(", ", without) + ".");
            }
            notes.add(
                    plan.covariance()
                            ? "Bias, log-lik and Q are those of equal weights: best are 1, high and low. Joint is the log-likelihood per series."
                            : "h: geometric mean over the series; med: their median. Cover is that of "
                                    + Math.round(100 * plan.interval()) + "% intervals; CRPS is relative too.");
            findings.chosen()
                    .forEach((grid, spec) -> notes.add(grid + " chose " + spec + " on the validation origins."));
            if (!findings.pastOnly().isEmpty()) {
                notes.add("These cannot use the series known in advance, and got the past only: "
                        + String.join(", ", findings.pastOnly()) + ".");
            }
            if (!sharedHorizons(scores).equals(plan.horizons())) {
                notes.add("The order is that at the horizons which all have: "
                        + sharedHorizons(scores).stream().map(String::valueOf).collect(Collectors.joining(", ")) + ".");
            }
            if (plan.ragged()
                    || (plan.usesVintages()
                            && findings.forecasts().sample().panel().timeline().frequency() == Frequency.MONTHLY)) {
                notes.add("For a quarterly target, h=2, h=1 and h=0 are made in months 1, 2 and 3 of its quarter.");
            }
        }
        return plan.covariance() ? risks(scores, period, notes) : points(scores, period, notes);
    }

    private Table points(Scores scores, String period, List<String> notes) {
        List<String> header = new ArrayList<>(List.of("estimator"));
        plan.horizons().forEach(horizon -> header.add("h=" + horizon));
        plan.horizons().forEach(horizon -> header.add("med " + horizon));
        header.addAll(List.of("MASE", "cover", "CRPS", Attendance.TIME_COLUMN));
        List<List<Cell>> rows = new ArrayList<>();
        for (String label : ranked(scores)) {
            List<Cell> row = new ArrayList<>(List.of(Cell.of(label)));
            plan.horizons().forEach(horizon -> row.add(marked(scores, label, horizon, "relative_mse")));
            plan.horizons().forEach(horizon -> row.add(Cell.of(scores.get(label, horizon, "median_relative_mse"), 3)));
            Stream.of("mase", "coverage", "relative_crps")
                    .forEach(metric -> row.add(Cell.of(scores.mean(label, plan.horizons(), metric), 3)));
            row.add(time(label));
            rows.add(row);
        }
        return new Table("MSE relative to " + plan.benchmark() + period + " (below 1 is better)", header, rows, notes);
    }

    private Table risks(Scores scores, String period, List<String> notes) {
        List<List<Cell>> rows = new ArrayList<>();
        for (int horizon : plan.horizons()) {
            for (String label : ranked(scores)) {
                rows.add(List.of(
                        Cell.of(label),
                        Cell.of(horizon, 0),
                        Cell.of(scores.get(label, horizon, "bias_statistic"), 3),
                        marked(scores, label, horizon, "log_likelihood"),
                        Cell.of(scores.get(label, horizon, "q_statistic"), 3),
                        Cell.of(scores.get(label, horizon, "joint_log_likelihood"), 3),
                        Cell.of(scores.get(label, horizon, "min_variance_sd"), 6),
                        time(label)));
            }
        }
        return new Table(
                "Covariance forecasts, tested against " + plan.benchmark() + period,
                List.of(
                        "estimator",
                        "step",
                        "bias",
                        "log-lik",
                        "Q",
                        "joint",
                        "min-variance sd",
                        Attendance.TIME_COLUMN),
                rows,
                notes);
    }

    private Table portfolios() {
        List<List<Cell>> rows = new ArrayList<>();
        for (int p = 0; p < plan.portfolios().size(); p++) {
            for (int horizon : plan.horizons()) {
                for (String label : ranked(findings.scores())) {
                    List<Cell> row = new ArrayList<>(
                            List.of(Cell.of(plan.portfolios().get(p).name()), Cell.of(label), Cell.of(horizon, 0)));
                    for (String metric : List.of("bias_statistic", "log_likelihood", "q_statistic")) {
                        double[] values = findings.scores().series(new Scores.Key(label, horizon, metric), List.of());
                        row.add(Cell.of(values[values.length - plan.portfolios().size() + p], 3));
                    }
                    rows.add(row);
                }
            }
        }
        return new Table(
                "Portfolios", List.of("portfolio", "estimator", "step", "bias", "log-lik", "Q"), rows, List.of());
    }

    private Cell time(String label) {
        return Cell.of(
                plan.outside().contains(label)
                        ? Double.NaN
                        : 1000 * findings.seconds().getOrDefault(label, Double.NaN),
                1);
    }

    private static Cell marked(Scores scores, String label, int horizon, String metric) {
        return Cell.of(scores.get(label, horizon, metric), 3)
                .marked((scores.get(label, horizon, "dm_p_value") < SIGNIFICANT ? "*" : "")
                        + (scores.get(label, horizon, "mcs_p_value") >= OUTSIDE_THE_SET ? "+" : ""));
    }
}
