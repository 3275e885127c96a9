package dfm.eval;

import dfm.api.Panel;
import dfm.eval.report.Chart;
import dfm.eval.report.Page;
import dfm.numerics.Vectors;
import dfm.spectral.SpectralAnalysis.FilterHistory;
import dfm.spectral.SpectralAnalysis.Lead;
import java.util.Comparator;
import java.util.List;

/** The sections of a fit's page that only a spectral model has. */
final class SpectralPage {
    /** Charts and tables show this many series from each end of a ranking. The export has all. */
    private static final int ENDS = 10;

    /** More lines than these cannot be told apart. */
    private static final int LINES = 4;

    /** The close view of the index has this many periods, few enough to show each of them on a phone. */
    private static final int RECENT = 120;

    private SpectralPage() {}

    static void addTo(Page page, SpectralReport report) {
        report.index().ifPresent(index -> addIndex(page.section("Index of " + report.target()), report, index));
        addLeads(page.section("Leads and lags"), report);
        report.shareTable(ENDS).addTo(page.section("Bands"));
        report.analysis().history().ifPresent(history -> addHistory(page.section("The filter over time"), history));
    }

    private static void addIndex(Page page, SpectralReport report, Panel index) {
        String unit = SeriesLabels.PLAIN.axis(report.target());
        Panel recent = index.last(Math.min(RECENT, index.periods()));
        page.text(
                        "The index follows the medium and long run from present and past rows, with "
                                + "weights that are estimated from the whole sample. The two-sided filter needs later rows, and so ends early.")
                .chart(Chart.over("The index and the two-sided filter", index)
                        .in(unit)
                        .with("two-sided filter", Chart.Mark.OUTCOME, index.column("two-sided"))
                        .with("index", Chart.Mark.LINE, index.column("index")))
                .chart(Chart.over("The index and the series, in the last " + recent.periods() + " periods", recent)
                        .in(unit)
                        .with("observed", Chart.Mark.REFERENCE, recent.column("observed"))
                        .with("index", Chart.Mark.LINE, recent.column("index")));
    }

    private static void addLeads(Page page, SpectralReport report) {
        List<Lead> ranking = report.ranking(ENDS);
        if (!ranking.isEmpty()) {
            page.chart(Chart.bars(
                    "The series that lead and lag " + report.reference() + " most",
                    "series",
                    ranking.stream().map(Lead::series).toList(),
                    "lead, in periods",
                    ranking.stream().mapToDouble(Lead::periods).toArray()));
        }
        report.leadTable(ENDS).addTo(page);
    }

    private static void addHistory(Page page, FilterHistory history) {
        Panel spectrum = history.spectrum();
        Panel loadings = history.loadings();
        List<String> mostMoved = loadings.series().stream()
                .sorted(Comparator.comparingDouble(series -> -Vectors.variance(loadings.column(series))))
                .limit(LINES)
                .toList();
        page.charts(List.of(
                Chart.of("Rate of forgetting", history.choices().select(List.of("forgetting")))
                        .in("share of its weight that a row loses in a period"),
                Chart.of("Components that predict", history.choices().select(List.of("components")))
                        .in("number, posterior mean"),
                Chart.of(
                                "Largest eigenvalue of the spectral density",
                                spectrum.withValues(
                                        (t, q) -> spectrum.get(t, q) > 0 ? Math.log10(spectrum.get(t, q)) : Double.NaN))
                        .in("logarithm to base 10, per standardized series"),
                Chart.of("The loadings on the first component that moved most", loadings.select(mostMoved))
                        .in("loading, in the series' standard deviations")));
    }
}
