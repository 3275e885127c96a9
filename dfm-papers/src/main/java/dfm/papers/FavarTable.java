package dfm.papers;

import dfm.api.Panel;
import dfm.eval.FactorSummary;
import dfm.eval.StructuralShock;
import dfm.eval.Table;
import dfm.io.Panels;
import dfm.pca.FavarEstimator;
import dfm.pca.FavarModel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Table I of Bernanke, Boivin and Eliasz (2005): the policy shock's share of the variance at 60 months, and each series' R^2. */
final class FavarTable implements PublishedTable {
    private static final String RATE = "FYFF";
    private static final int HORIZON = 60;
    private static final double TOLERANCE = 0.005;

    @Override
    public String name() {
        return "favar";
    }

    @Override
    public String summary() {
        return "Bernanke, Boivin and Eliasz (2005), Table I. --data is a folder with panel.csv, series.csv and table-1.csv.";
    }

    @Override
    public Reproduction run(Request request) {
        Path folder = request.requireData("a folder with the paper's panel.csv, series.csv and table-1.csv");
        Panel panel = Panels.read(folder.resolve("panel.csv"));
        Listing series = Listing.read(folder.resolve("series.csv"));
        Listing table = Listing.read(folder.resolve("table-1.csv"));
        FavarModel model = FavarEstimator.builder()
                .observed(RATE)
                .slow(series.where("slow").toArray(String[]::new))
                .factors(3)
                .lags(13)
                .build()
                .fit(panel);
        Panel shares =
                StructuralShock.ordered(model, model.factors().series(), RATE).varianceShares(HORIZON);
        FactorSummary summary = FactorSummary.of(model, panel);
        List<List<Table.Cell>> rows = new ArrayList<>();
        boolean passed = true;
        for (String name : table.names()) {
            double[] values = {
                table.number(name, "published_variance_share"), table.number(name, "reference_variance_share"),
                        shares.get(HORIZON - 1, name),
                table.number(name, "published_r2"), table.number(name, "reference_r2"), summary.rSquared(name)
            };
            passed &= Math.abs(values[2] - values[1]) <= TOLERANCE && Math.abs(values[5] - values[4]) <= TOLERANCE;
            rows.add(Stream.concat(
                            Stream.of(Table.Cell.of(name)),
                            Arrays.stream(values).mapToObj(value -> Table.Cell.of(value, 3)))
                    .toList());
        }
        return new Reproduction(
                List.of(new Table(
                        "The policy shock's share of the forecast error variance at 60 months, and the R^2 of the common component",
                        List.of(
                                "series",
                                "share: published",
                                "share: reference",
                                "share: ours",
                                "R^2: published",
                                "R^2: reference",
                                "R^2: ours"),
                        rows,
                        List.of())),
                List.of(
                        "The model has 3 principal components, the funds rate and 13 lags. The reference is an independent run of the paper's two steps, and the tolerance is "
                                + TOLERANCE + " from it.",
                        "The paper's R^2 is close to both. Its variance shares are not, and the cause is not known."),
                passed);
    }
}
