package dfm.eval;

import dfm.eval.NowcastHistory.Step;
import dfm.eval.Table.Cell;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.kalman.News;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** The page of a {@link NowcastHistory}. */
record HistoryPage(NowcastHistory history, SeriesLabels words, double coverage) {
    /** With the revisions and the rest, as many categories have a colour of their own. */
    private static final int MOST_CATEGORIES = 7;

    /** Each vintage lists this many of its largest revisions. */
    private static final int REVISIONS_SHOWN = 5;

    Page page(String dataName) {
        List<Step> steps = history.steps();
        Step last = steps.get(steps.size() - 1);
        double score = NowcastHistory.score(coverage);
        Page page = new Page(
                        words.title(last.explained()),
                        dataName,
                        words.finding(last.explained(), last.value(), coverage, last.bound(-score), last.bound(score))
                                + " That is as of " + last.vintage() + "; on "
                                + steps.get(0).vintage() + " it was "
                                + Cell.of(steps.get(0).value()).text() + ".")
                .warnings(history.warnings())
                .chart(chart());
        history.table(coverage).addTo(page);
        page.section("What moved it");
        for (int k = steps.size() - 1; k > 0; k--) {
            Step step = steps.get(k);
            News news = step.explained().news().orElseThrow();
            List<String> revised = step.explained().revisionsBySeries().entrySet().stream()
                    .filter(series -> series.getValue() != 0)
                    .limit(REVISIONS_SHOWN)
                    .map(series -> words.name(series.getKey()) + " "
                            + Cell.of(series.getValue()).text())
                    .toList();
            String note = revised.isEmpty()
                    ? "No revision moved it."
                    : "The largest revisions: " + String.join("; ", revised) + ".";
            Table releases = NowcastReport.releases(step.vintage().toString(), news, words);
            new Table(releases.title(), releases.header(), releases.rows(), List.of(note)).addTo(page);
        }
        return page;
    }

    private Chart chart() {
        List<Step> steps = history.steps();
        Map<String, double[]> impacts = new TreeMap<>();
        for (int k = 0; k < steps.size(); k++) {
            for (News.Release release :
                    steps.get(k).explained().news().map(News::releases).orElse(List.of())) {
                impacts.computeIfAbsent(words.category(release), name -> new double[steps.size()])[k] +=
                        release.impact();
            }
        }
        List<String> bySize = impacts.entrySet().stream()
                .sorted(Comparator.comparingDouble(category -> -Vectors.dot(category.getValue(), category.getValue())))
                .map(Map.Entry::getKey)
                .toList();
        double score = NowcastHistory.score(coverage);
        Map<String, double[]> parts = new LinkedHashMap<>();
        double[] rest = new double[steps.size()];
        impacts.forEach((category, impact) -> {
            if (bySize.indexOf(category) < MOST_CATEGORIES) {
                parts.put(category, impact);
            } else {
                Vectors.addScaled(rest, 1, impact);
            }
        });
        for (Map.Entry<String, double[]> part : List.of(
                Map.entry("other news", rest),
                Map.entry("revisions", each(Step::revisions)),
                Map.entry("refit", each(Step::refit)))) {
            if (Arrays.stream(part.getValue()).anyMatch(value -> value != 0)) {
                parts.put(
                        parts.containsKey(part.getKey()) ? part.getKey() + " (all series)" : part.getKey(),
                        part.getValue());
            }
        }
        Chart chart = Chart.over(
                        "The nowcast, and what moved it since the vintage before",
                        "vintage",
                        steps.stream().map(step -> step.vintage().toString()).toList())
                .in(words.axis(steps.get(0).explained().target()))
                .with("nowcast", Chart.Mark.OUTCOME, each(Step::value))
                .withBand(coverage, each(step -> step.bound(-score)), each(step -> step.bound(score)));
        for (Map.Entry<String, double[]> part : parts.entrySet()) {
            chart = chart.with(part.getKey(), Chart.Mark.STACK, part.getValue());
        }
        return chart;
    }

    private double[] each(ToDoubleFunction<Step> value) {
        return history.steps().stream().mapToDouble(value).toArray();
    }
}
