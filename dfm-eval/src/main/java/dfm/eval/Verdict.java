package dfm.eval;

import dfm.eval.Table.Cell;
import dfm.eval.backtest.ExtremePeriods;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.RankingScore;
import dfm.eval.backtest.Scores;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What won a backtest, by how much, and whether that is significant, in two sentences at most. */
final class Verdict {
    private final Ranking ranking;
    private final Plan plan;
    private final Scores scores;
    private final List<String> order;

    private Verdict(Findings findings) {
        this.ranking = new Ranking(findings);
        this.plan = findings.plan();
        this.scores = findings.scores();
        this.order = ranking.ranked(scores);
    }

    static String of(Findings findings) {
        return new Verdict(findings).text();
    }

    private String text() {
        String winner = order.get(0);
        if (order.size() == 1) {
            return "Only " + winner + " was scored, so there is nothing to compare.";
        } else if (!order.contains(plan.benchmark()) || Double.isNaN(ranking.figure(scores, winner))) {
            return winner + " ranks first, but could not be compared with the benchmark " + plan.benchmark() + ".";
        }
        boolean beaten = !winner.equals(plan.benchmark());
        String rival = beaten ? winner : order.get(1);
        return (beaten
                        ? winner + " wins: "
                        : "Nothing beats the benchmark " + winner + ": " + rival + " comes next, and ")
                + margin(rival) + ", " + significance(rival, beaten) + "." + caveat(winner);
    }

    private String margin(String label) {
        String score = RankingScore.of(plan);
        double own = ranking.figure(scores, label);
        if (!score.equals("relative_mse")) {
            return "its " + score + " is " + Cell.of(own).text() + " against "
                    + Cell.of(ranking.figure(scores, plan.benchmark())).text() + " for " + plan.benchmark();
        }
        return String.format(
                Locale.ROOT,
                "its MSE is %.1f%% %s that of %s%s",
                100 * Math.abs(own - 1),
                own < 1 ? "below" : "above",
                plan.benchmark(),
                plan.horizons().size() > 1 ? " over the horizons" : "");
    }

    /** A difference counts only if it has the sign that the verdict states. */
    private String significance(String label, boolean better) {
        String tested = plan.covariance() ? "log_likelihood" : "relative_mse";
        if (!RankingScore.of(plan).equals(tested)) {
            return "a score that the tests do not cover";
        }
        List<Integer> testable = horizons(h -> !Double.isNaN(scores.get(label, h, "dm_p_value")));
        List<Integer> significant = horizons(h -> {
            double gain = scores.get(label, h, tested) - scores.get(plan.benchmark(), h, tested);
            return scores.get(label, h, "dm_p_value") < Ranking.SIGNIFICANT
                    && (gain > 0 == plan.covariance()) == better;
        });
        if (testable.isEmpty()) {
            return "which is not testable";
        } else if (significant.isEmpty()) {
            return "which is not significant at the 5% level";
        }
        return "which is significant at the 5% level"
                + (plan.horizons().size() == 1
                        ? ""
                        : significant.equals(plan.horizons())
                                ? " at each"
                                : (significant.size() == 1 ? " only at horizon " : " only at horizons ")
                                        + joined(significant));
    }

    private List<Integer> horizons(Predicate<Integer> holds) {
        return ranking.sharedHorizons(scores).stream().filter(holds).toList();
    }

    /** Says that a few periods decide, or else how clear the lead over the runner-up is. */
    private String caveat(String winner) {
        return ranking.deciding()
                .map(extremes -> {
                    String other = ranking.ranked(extremes.without()).get(0);
                    return other.equals(winner)
                            ? " A few periods weigh heavily, but without " + periods(extremes) + ", " + winner
                                    + " is still first."
                            : " A few periods decide the winner: without " + periods(extremes) + ", " + other
                                    + " is first.";
                })
                .orElseGet(() -> {
                    String second = order.get(1);
                    boolean level = order.size() > 2
                            && !second.equals(plan.benchmark())
                            && !winner.equals(plan.benchmark())
                            && horizons(h -> scores.get(second, h, "mcs_p_value") >= Ranking.OUTSIDE_THE_SET)
                                    .equals(ranking.sharedHorizons(scores));
                    return level ? " Its lead over " + second + " may be chance." : "";
                });
    }

    /** Names up to three periods, or else their number and span. */
    static String periods(ExtremePeriods extremes) {
        List<String> dates = extremes.dates();
        return dates.size() <= 3
                ? joined(dates)
                : dates.size() + " periods from " + dates.get(0) + " to " + dates.get(dates.size() - 1);
    }

    private static String joined(List<?> items) {
        String first =
                items.stream().limit(items.size() - 1L).map(String::valueOf).collect(Collectors.joining(", "));
        return (first.isEmpty() ? "" : first + " and ") + items.get(items.size() - 1);
    }
}
