package dfm.papers;

import dfm.api.Panel;
import dfm.core.data.Scree;
import dfm.eval.FactorSummary;
import dfm.eval.Table;
import dfm.io.Panels;
import dfm.numerics.Vectors;
import dfm.pca.PcaEstimator;
import dfm.pca.PcaModel;
import java.nio.file.Path;
import java.util.List;

/** Table 2 of Stock and Watson (2016), in the Handbook of Macroeconomics: the fit of least-squares factors, with gaps. */
final class HandbookTable implements PublishedTable {
    private static final double TOLERANCE = 0.002;

    /** The published trace R^2 and IC_p2 of 1, 2 and more factors. */
    private record Published(String title, double[] traces, double[] criteria) {}

    private static final Published ALL = new Published(
            "All disaggregates",
            new double[] {.215, .296, .358, .398, .427, .453, .478, .501, .522, .540},
            new double[] {-.184, -.233, -.266, -.271, -.262, -.249, -.235, -.223, -.205, -.185});

    private static final Published REAL =
            new Published("Real activity", new double[] {.385, .489, .533, .564, .594}, new double[] {
                -.398, -.493, -.494, -.475, -.458
            });

    @Override
    public String name() {
        return "stock-watson-2016";
    }

    @Override
    public String summary() {
        return "Stock and Watson (2016), Table 2: the number of factors. --data is a folder with panel.csv and series.csv.";
    }

    @Override
    public Reproduction run(Request request) {
        Path folder = request.requireData("a folder with the chapter's panel.csv and series.csv");
        Panel panel = Panels.read(folder.resolve("panel.csv"));
        Listing series = Listing.read(folder.resolve("series.csv"));
        List<String> included = series.where("include");
        List<Table> tables = List.of(
                table(ALL, panel.select(included), request),
                table(
                        REAL,
                        panel.select(included.stream()
                                .filter(series.where("real_activity")::contains)
                                .toList()),
                        request));
        boolean passed =
                tables.stream().flatMap(table -> table.rows().stream()).allMatch(row -> agree(row, 1) && agree(row, 3));
        return new Reproduction(
                tables,
                List.of(
                        "The factors are least squares, by EM. IC_p2 counts the observed cells over the periods as the series. The tolerance is "
                                + TOLERANCE + "."),
                passed);
    }

    private static boolean agree(List<Table.Cell> row, int published) {
        return Math.abs(row.get(published).value().orElseThrow()
                        - row.get(published + 1).value().orElseThrow())
                <= TOLERANCE;
    }

    private static Table table(Published published, Panel panel, Request request) {
        double[] counts = Vectors.of(panel.seriesCount(), i -> panel.periods() - panel.gaps(i));
        Scree sizes =
                new Scree(new double[0], 1, (int) Math.round(Vectors.sum(counts) / panel.periods()), panel.periods());
        List<List<Table.Cell>> rows = request.map(published.traces.length, k -> {
            PcaModel model = PcaEstimator.builder()
                    .factors(k + 1)
                    .shrinkage(0)
                    .keepOutliers()
                    .tolerance(1e-5)
                    .iterations(5000)
                    .build()
                    .fit(panel);
            FactorSummary summary = FactorSummary.of(model, panel);
            double trace = Vectors.dot(
                    Vectors.normalized(counts),
                    panel.series().stream().mapToDouble(summary::rSquared).toArray());
            double criterion = Math.log(1 - trace) + (k + 1) * sizes.penalty(2);
            return List.of(
                    Table.Cell.of(k + 1, 0),
                    Table.Cell.of(published.traces[k], 3),
                    Table.Cell.of(trace, 3),
                    Table.Cell.of(published.criteria[k], 3),
                    Table.Cell.of(criterion, 3));
        });
        return new Table(
                published.title + ", " + panel.seriesCount() + " series",
                List.of("factors", "trace R^2: published", "trace R^2: ours", "IC_p2: published", "IC_p2: ours"),
                rows,
                List.of());
    }
}
