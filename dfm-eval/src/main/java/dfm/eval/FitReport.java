package dfm.eval;

import dfm.api.FactorModel;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.numerics.Vectors;
import dfm.pca.FactorCount;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What a fit found: facts, tables for a factor model, and a page with charts. Immutable. */
public final class FitReport {
    private static final int MOST_SERIES = 500;

    private final String name;
    private final Forecaster model;
    private final Panel data;
    private final Optional<FactorSummary> summary;

    private FitReport(String name, Forecaster model, Panel data) {
        this.name = name;
        this.model = model;
        this.data = data;
        this.summary =
                model instanceof FactorModel factors ? Optional.of(FactorSummary.of(factors, data)) : Optional.empty();
    }

    /** Reports on a model and the data that it was fitted to, under its estimator's name. */
    public static FitReport of(String name, Forecaster model, Panel data) {
        return new FitReport(name, model, data);
    }

    /** Returns labelled lines: the estimator, the data, the variance explained and the model's own details. */
    public List<String> facts() {
        List<String> facts = new ArrayList<>();
        facts.add("estimator: " + (model instanceof Storable storable ? storable.spec() : name));
        facts.add("data: " + data);
        summary.ifPresent(found -> facts.addAll(found.facts()));
        model.details().forEach((label, value) -> facts.add(label + ": " + value));
        return List.copyOf(facts);
    }

    /** Returns a factor model's tables: its factors, and the R^2 of every series or of the highest and lowest five. */
    public List<Table> tables(boolean everySeries) {
        return summary.map(found -> List.of(found.factors(), found.fits(everySeries)))
                .orElse(List.of());
    }

    /**
     * Writes one HTML page that works offline.
     *
     * @throws InputException if the file cannot be written
     */
    public void write(Path file) {
        Page page = new Page("Fit of " + name)
                .section("Summary")
                .facts(facts())
                .section("Warnings")
                .warnings(model.warnings());
        summary.ifPresent(found -> {
            Panel factors = found.model().factors();
            found.factors()
                    .addTo(page.section("Factors"))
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
        page.write(file);
    }

    private static void addScree(Page page, Panel sample) {
        try {
            FactorCount count = Sample.builder(sample).build().factorCount();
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
                .toList());
        summary.loadings(MOST_SERIES).addTo(page);
    }
}
