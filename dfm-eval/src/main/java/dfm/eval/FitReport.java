package dfm.eval;

import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Storable;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.kalman.KalmanModel;
import dfm.numerics.Vectors;
import dfm.pca.FactorCount;
import dfm.pca.PcaModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a fit found: facts, tables for a factor model, and a page with charts. Immutable. */
public final class FitReport {
    private static final int MOST_SERIES = 500;

    private static final int FEW_SERIES = 20;

    /** That of the factors' bands. */
    private static final double COVERAGE = 0.9;

    private final String name;
    private final Forecaster model;
    private final Panel data;
    private final Optional<FactorSummary> summary;
    private final Optional<Residuals> residuals;
    private final Optional<SpectralReport> spectral;

    private FitReport(String name, Forecaster model, Panel data, Optional<SpectralReport> spectral) {
        this.name = name;
        this.model = model;
        this.data = data;
        this.spectral = spectral;
        this.summary =
                model instanceof FactorModel factors ? Optional.of(FactorSummary.of(factors, data)) : Optional.empty();
        this.residuals = summary.map(found -> Residuals.of(found.model(), data));
    }

    /** Reports on a model and the data that it was fitted to, under its estimator's name. */
    public static FitReport of(String name, Forecaster model, Panel data) {
        return new FitReport(name, model, data, SpectralReport.usual(model, data));
    }

    /** Does the same for a spectral model, with chosen bands, reference and index. */
    public static FitReport of(String name, Forecaster model, Panel data, SpectralReport spectral) {
        return new FitReport(name, model, data, Optional.of(spectral));
    }

    /** Returns what a model of the spectral family shows by frequency; nothing for another, or for very few rows. */
    public Optional<SpectralReport> spectral() {
        return spectral;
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

    /** Returns a factor model's tables: its factors, and the R^2 of every series or of the highest and lowest five. Then the coefficients of any series known in advance, the tests of the residuals, and a spectral model's bands, leads and index. */
    public List<Table> tables(boolean everySeries) {
        return Stream.of(
                        summary.stream().flatMap(found -> Stream.of(found.factors(), found.fits(everySeries))),
                        coefficients(everySeries ? data.seriesCount() : FEW_SERIES).stream(),
                        residuals.map(Residuals::table).stream(),
                        spectral.stream().flatMap(found -> found.tables(everySeries).stream()))
                .flatMap(tables -> tables)
                .toList();
    }

    private Optional<Table> coefficients(int most) {
        if (!(model instanceof RegressionForecaster regression)
                || regression.coefficients().isEmpty()) {
            return Optional.empty();
        }
        List<Matrix> byLag = regression.coefficients();
        List<String> explained = data.series().stream()
                .filter(series -> !regression.known().contains(series))
                .toList();
        List<List<Table.Cell>> rows = new ArrayList<>();
        for (String series : explained.stream().limit(most).toList()) {
            for (int lag = 0; lag < byLag.size(); lag++) {
                Matrix effects = byLag.get(lag);
                List<Table.Cell> row = new ArrayList<>(List.of(Table.Cell.of(series), Table.Cell.of(lag, 0)));
                Arrays.stream(effects.row(
                                effects.rows() == data.seriesCount()
                                        ? data.indexOf(series)
                                        : explained.indexOf(series)))
                        .forEach(effect -> row.add(Table.Cell.of(effect)));
                rows.add(row);
            }
        }
        return Optional.of(new Table(
                "Coefficients of the series known in advance, in the panel's units",
                Stream.concat(Stream.of("series", "lag"), regression.known().stream())
                        .toList(),
                rows,
                explained.size() > most
                        ? List.of("These are the first " + most + " of " + explained.size() + " series.")
                        : List.of()));
    }

    /**
     * Writes one HTML page that works offline.
     *
     * @param dataName opens the page
     * @throws InputException if the file cannot be written
     */
    public void write(Path file, String dataName) {
        Page page = new Page(
                        "Fit of " + name,
                        dataName,
                        summary.map(FactorSummary::finding).orElse(name + " is fitted to " + data + ".")
                                + spectral.map(found -> " " + found.finding()).orElse(""))
                .warnings(model.warnings());
        summary.ifPresent(found -> addFactors(found.factors().addTo(page.section("Factors")), found.model()));
        coefficients(MOST_SERIES).ifPresent(table -> table.addTo(page.section("Known in advance")));
        spectral.ifPresent(found -> SpectralPage.addTo(page, found));
        addScree(
                page.section("Scree plot"),
                summary.map(found -> data.last(found.model().factors().periods()))
                        .orElse(data));
        if (!model.diagnostics().isEmpty()) {
            page.section("Diagnostics")
                    .charts(model.diagnostics().entrySet().stream()
                            .map(curve -> Chart.diagnostic(curve.getKey(), curve.getValue()))
                            .toList());
        }
        residuals.ifPresent(found -> found.table().addTo(page.section("Residuals")));
        summary.ifPresent(found -> addLoadings(page.section("Loadings"), found, data));
        page.section("Settings and details").facts(facts()).write(file);
    }

    private static void addFactors(Page page, FactorModel model) {
        Panel factors = model.factors();
        Optional<Forecast> bands =
                factorVariances(model).map(variances -> Forecast.of(factors).withVariance(variances::get));
        page.charts(factors.series().stream()
                .map(factor -> {
                    Chart axes = Chart.over(factor, factors).in("factor, without a unit");
                    return bands.map(found -> axes.withBand(
                                    COVERAGE,
                                    found.lower(COVERAGE).column(factor),
                                    found.upper(COVERAGE).column(factor)))
                            .orElse(axes)
                            .with("estimate", Chart.Mark.LINE, factors.column(factor));
                })
                .toList());
    }

    private static Optional<Panel> factorVariances(FactorModel model) {
        if (model instanceof KalmanModel kalman) {
            return Optional.of(kalman.factorVariances());
        }
        try {
            return model instanceof PcaModel pca
                    ? Optional.of(pca.standardErrors().factors())
                            .map(errors -> errors.withValues((t, k) -> Math.pow(errors.get(t, k), 2)))
                    : Optional.empty();
        } catch (InputException identificationWithoutErrors) {
            return Optional.empty();
        }
    }

    private static void addScree(Page page, Panel sample) {
        try {
            FactorCount count = Sample.builder(sample).build().factorCount();
            page.chart(Chart.over(
                            "Eigenvalues of the sample's correlation matrix",
                            "component",
                            IntStream.rangeClosed(1, count.maxFactors())
                                    .mapToObj(Integer::toString)
                                    .toList())
                    .in("eigenvalue")
                    .with("eigenvalue", Chart.Mark.LINE, Vectors.of(count.maxFactors(), k -> count.eigenvalue(k + 1))));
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
                        "Loadings on " + factors.series().get(k),
                        "series",
                        shown,
                        "loading, in the series' standard deviations",
                        Vectors.of(shown.size(), i -> loadings.get(i, k) / spread[i])))
                .toList());
        summary.loadings(MOST_SERIES).addTo(page);
    }
}
