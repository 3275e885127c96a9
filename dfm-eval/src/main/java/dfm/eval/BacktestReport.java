package dfm.eval;

import dfm.api.Warning;
import dfm.eval.Table.Cell;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Forecasts;
import dfm.eval.backtest.OutcomeLayout;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.ScaledScorer;
import dfm.eval.backtest.Scores;
import dfm.eval.report.Chart;
import dfm.eval.report.Explorer;
import dfm.eval.report.Page;
import dfm.eval.run.DataName;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The page of a backtest. */
final class BacktestReport {
    /** The most forecasts and bounds that a page holds, so that it stays quick. */
    private static final int MOST_NUMBERS = 1_500_000;

    private static final int FEWEST_ORIGINS = 60;

    /** Of each estimator's best series, and of its worst. */
    private static final int SERIES_LISTED = 3;

    private BacktestReport() {}

    static Page page(Findings findings) {
        Forecasts forecasts = findings.forecasts();
        Plan plan = findings.plan();
        Ranking ranking = new Ranking(findings);
        List<String> estimators = ranking.ranked(findings.scores());
        String metric = plan.covariance() ? "log_likelihood" : "relative_mse";
        Page page = new Page("Backtest", dataName(findings), Verdict.of(findings))
                .facts(findings.description())
                .section("Ranking");
        ranking.tables().forEach(table -> table.addTo(page));
        ranking.withoutExtremes().ifPresent(table -> table.addTo(page));
        page.warnings(findings.causes());
        String unit = plan.covariance() ? "log-likelihood" : "MSE relative to " + plan.benchmark();

        page.section(plan.covariance() ? "Log-likelihood by step" : "Error by horizon")
                .text(
                        plan.covariance()
                                ? "That of the equal-weight sum. Higher is better."
                                : "MSE relative to " + plan.benchmark() + ": geometric mean over the series.")
                .chart(Chart.lines(
                                "All series",
                                "horizon, in periods",
                                plan.horizons().stream().map(String::valueOf).toList(),
                                estimators,
                                label -> plan.horizons().stream()
                                        .mapToDouble(h -> findings.scores().get(label, h, metric))
                                        .toArray())
                        .in(unit)
                        .logarithmic(!plan.covariance()));

        List<String> dates = forecasts.origins().stream().map(forecasts::date).toList();
        page.section("Cumulated loss against " + plan.benchmark())
                .text(
                        "Each line starts from the benchmark's " + (plan.covariance() ? "log-likelihood" : "1")
                                + ", and ends at the estimator's figure in the ranking. A "
                                + (plan.covariance() ? "rising" : "falling")
                                + " line beats the benchmark. A jump shows that a few periods decide. Click a name to hide its line.");
        page.charts(plan.horizons().stream()
                .map(h -> Chart.lines("Horizon " + h, "origin", dates, estimators, label -> {
                            double[] path = findings.scores().path(new Scores.Key(label, h, Scores.CUMULATED));
                            return Vectors.of(dates.size(), t -> t < path.length ? path[t] : Double.NaN);
                        })
                        .in(unit)
                        .logarithmic(!plan.covariance()))
                .toList());
        String spread = plan.covariance() ? "bias_statistic" : "relative_mse";
        int count = forecasts.targets().size();
        page.section("Spread over the series")
                .text("Each estimator's " + (plan.covariance() ? "bias statistic" : "relative MSE")
                        + " for every series, from the lowest to the highest.");
        page.charts(plan.horizons().stream()
                .map(h -> Chart.lines(
                                "Horizon " + h,
                                "series, from the lowest to the highest",
                                IntStream.rangeClosed(1, count)
                                        .mapToObj(String::valueOf)
                                        .toList(),
                                estimators,
                                label -> Arrays.stream(
                                                findings.scores().series(new Scores.Key(label, h, spread), List.of()))
                                        .limit(count)
                                        .sorted()
                                        .toArray())
                        .in(plan.covariance() ? "bias statistic" : unit)
                        .logarithmic(true))
                .toList());

        if (!plan.covariance() && count > 1) {
            bestAndWorst(findings, estimators).addTo(page.section("Best and worst series"));
        }
        calibrate(page, findings, estimators);
        explore(page.section("Forecasts and outcomes"), forecasts, estimators);
        if (!findings.warnings().equals(findings.causes())) {
            page.section("Warnings of each estimator")
                    .facts(findings.warnings().stream().map(Warning::message).toList());
        }
        return page.section("How to repeat this run")
                .text(
                        "run.json, beside this page, holds the settings and the seed. This command checks the data against it, and gives the same CSV files:")
                .code("dfm bench " + (findings.header().source().isEmpty() ? "DATA " : "")
                        + "--repeat run.json --out NEW-FOLDER")
                .facts(List.of(
                        "version: dfm " + findings.header().version(),
                        "data: " + String.join(" ", findings.header().source()),
                        "SHA-256 of the sample: " + findings.header().checksum()));
    }

    /** A run from Java has no file to name. */
    private static String dataName(Findings findings) {
        String files = DataName.inArguments(findings.header().source());
        return files.isEmpty() ? findings.forecasts().sample().panel().toString() : files;
    }

    private static Table bestAndWorst(Findings findings, List<String> estimators) {
        Plan plan = findings.plan();
        List<String> names = findings.forecasts().targets();
        List<List<Cell>> rows = new ArrayList<>();
        for (String label : estimators.stream()
                .filter(label -> !label.equals(plan.benchmark()))
                .toList()) {
            List<double[]> byHorizon = plan.horizons().stream()
                    .map(h -> findings.scores().series(new Scores.Key(label, h, "relative_mse"), names))
                    .toList();
            double[] ratios = Vectors.of(
                    names.size(),
                    j -> Math.exp(Vectors.mean(Vectors.observed(byHorizon.stream()
                            .mapToDouble(all -> Math.log(all[j]))
                            .toArray()))));
            List<String> sorted = IntStream.range(0, ratios.length)
                    .filter(j -> !Double.isNaN(ratios[j]))
                    .boxed()
                    .sorted(Comparator.comparingDouble(j -> ratios[j]))
                    .map(j -> names.get(j) + " (" + Cell.of(ratios[j], 2).text() + ")")
                    .toList();
            int listed = Math.min(SERIES_LISTED, sorted.size() / 2);
            rows.add(List.of(
                    Cell.of(label),
                    Cell.of(String.join(", ", sorted.subList(0, listed))),
                    Cell.of(IntStream.rangeClosed(1, listed)
                            .mapToObj(k -> sorted.get(sorted.size() - k))
                            .collect(Collectors.joining(", ")))));
        }
        return new Table(
                "MSE relative to " + plan.benchmark() + ", as the geometric mean over the horizons",
                List.of("estimator", "best", "worst"),
                rows,
                List.of());
    }

    private static void calibrate(Page page, Findings findings, List<String> estimators) {
        Function<String, double[]> shares = label -> ScaledScorer.CALIBRATION.stream()
                .mapToDouble(
                        metric -> findings.scores().mean(label, findings.plan().horizons(), metric))
                .toArray();
        List<String> able = estimators.stream()
                .filter(label -> !Double.isNaN(shares.apply(label)[0]))
                .toList();
        if (able.isEmpty()) {
            return;
        }
        double[] deciles = Vectors.of(ScaledScorer.CALIBRATION.size(), d -> (d + 1) / 10.0);
        page.section("Calibration")
                .text(
                        "The share of the outcomes at or below each decile, over all series and horizons. A line that is flatter than the ideal one"
                                + " means intervals that are too narrow. A line above it means forecasts that are too high.")
                .chart(Chart.lines(
                                "Calibration of the deciles",
                                "decile of the forecast",
                                Arrays.stream(deciles)
                                        .mapToObj(Double::toString)
                                        .toList(),
                                able,
                                shares)
                        .with("(ideal)", Chart.Mark.REFERENCE, deciles)
                        .in("share of the outcomes at or below it"));
    }

    private static void explore(Page page, Forecasts all, List<String> estimators) {
        List<Integer> horizons = all.plan().horizons();
        int perCell = horizons.size() * (1 + 3 * estimators.size());
        int origins = Math.min(
                all.origins().size(),
                Math.max(FEWEST_ORIGINS, MOST_NUMBERS / perCell / all.targets().size()));
        int count = Math.max(1, Math.min(all.targets().size(), MOST_NUMBERS / perCell / origins));
        Forecasts shown = all.at(all.origins()
                .subList(all.origins().size() - origins, all.origins().size()));
        List<List<double[]>> lines = IntStream.range(0, count)
                .<List<double[]>>mapToObj(j -> new ArrayList<>())
                .toList();
        for (int k = 0; k < horizons.size(); k++) {
            for (int j = 0; j < count; j++) {
                lines.get(j).add(shown.outcomes(k, j));
            }
            for (String label : estimators) {
                for (OutcomeLayout.Field field :
                        List.of(OutcomeLayout.Field.MEAN, OutcomeLayout.Field.LOWER, OutcomeLayout.Field.UPPER)) {
                    double[][] block = shown.read(label, k, field, 0, count);
                    IntStream.range(0, count).forEach(j -> lines.get(j).add(block[j]));
                }
            }
        }
        page.text("Pick a series, an estimator and a horizon."
                        + (origins < all.origins().size()
                                        || count < all.targets().size()
                                ? " To stay quick, the page holds the last " + origins + " origins of " + count
                                        + " series; forecasts.csv has all."
                                : ""))
                .explorer(new Explorer(
                        Chart.interval(all.plan().interval()),
                        estimators,
                        horizons,
                        horizons.stream()
                                .map(h -> shown.origins().stream()
                                        .map(origin -> shown.date(origin + h))
                                        .toList())
                                .toList(),
                        all.targets().subList(0, count),
                        lines));
    }
}
