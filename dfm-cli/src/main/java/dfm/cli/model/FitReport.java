package dfm.cli.model;

import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.cli.data.FactorSummary;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.numerics.Vectors;
import dfm.pca.FactorCount;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The page of {@code dfm fit --report}. */
final class FitReport {
    private static final int MOST_SERIES = 500;

    private FitReport() {}

    static Page of(String name, List<String> facts, Forecaster model, Optional<FactorSummary> summary, Panel data) {
        Page page = new Page("Fit of " + name)
                .section("Summary")
                .facts(facts)
                .section("Warnings")
                .warnings(model.warnings());
        summary.ifPresent(found -> {
            Panel factors = found.model().factors();
            page.section("Factors")
                    .table(found.factors())
                    .charts(factors.series().stream()
                            .map(factor -> Chart.of(factor, factors.select(List.of(factor))))
                            .toList());
        });
        addScree(
                page.section("Scree plot"),
                summary.map(found -> data.last(found.model().factors().periods()))
                        .orElse(data));
        if (!model.diagnostics().isEmpty()) {
            page.section("Diagnostics")
                    .charts(model.diagnostics().entrySet().stream()
                            .map(curve -> Chart.of(curve.getKey(), curve.getValue()))
                            .toList());
        }
        summary.ifPresent(found -> addLoadings(page.section("Loadings"), found, data));
        return page;
    }

    private static void addScree(Page page, Panel sample) {
        try {
            FactorCount count = FactorSummary.count(sample);
            page.chart(Chart.bars(
                    "Eigenvalues of the sample's correlation matrix",
                    "component",
                    IntStream.rangeClosed(1, count.maxFactors())
                            .mapToObj(Integer::toString)
                            .toList(),
                    "eigenvalue",
                    Vectors.of(count.maxFactors(), k -> count.eigenvalue(k + 1))));
        } catch (InputException e) {
            page.text("Not drawn. " + e.getMessage());
        }
    }

    private static void addLoadings(Page page, FactorSummary summary, Panel data) {
        List<String> shown = summary.series().stream().limit(MOST_SERIES).toList();
        Panel factors = summary.model().factors();
        double[] spread = Vectors.of(
                shown.size(),
                i -> Math.sqrt(Vectors.variance(
                        Vectors.observed(data.last(factors.periods()).column(shown.get(i))))));
        Matrix loadings = summary.model().loadings();
        page.charts(IntStream.range(0, loadings.columns())
                        .mapToObj(k -> Chart.bars(
                                "Loadings on " + factors.series().get(k) + ", in standard deviations",
                                "series",
                                shown,
                                "loading",
                                Vectors.of(shown.size(), i -> loadings.get(i, k) / spread[i])))
                        .toList())
                .table(summary.loadings(MOST_SERIES));
    }
}
