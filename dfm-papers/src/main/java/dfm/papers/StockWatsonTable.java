package dfm.papers;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.core.data.Components;
import dfm.core.data.Scaling;
import dfm.core.data.Scree;
import dfm.eval.Table;
import dfm.eval.Table.Cell;
import dfm.io.Dataset;
import dfm.io.Panels;
import dfm.io.ReadOptions;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Table 2 of Stock and Watson (2002, JASA), as Simoni's lecture notes print it: 12-month growth of industrial production. */
final class StockWatsonTable implements PublishedTable {
    private static final String TARGET = "INDPRO";
    private static final int HORIZON = 12;
    private static final int MOST_LAGS = 6;
    private static final int MOST_FACTORS = 10;
    private static final double TOLERANCE = 0.03;

    /** A row's relative MSE in the paper, and from an independent NumPy run on the FRED-MD vintage of 1999-08. */
    private record Row(String method, double published, double reference) {}

    private static final List<Row> ROWS = List.of(
            new Row("Univariate autoregression", 1, 1),
            new Row("Principal components, IC_p3", 0.58, 0.53),
            new Row("Principal components, k = 1", 0.94, 0.93),
            new Row("Principal components, k = 2", 0.62, 0.59),
            new Row("Principal components, k = 3", 0.55, 0.48),
            new Row("Principal components, k = 4", 0.56, 0.49),
            new Row("Principal components, AR", 0.69, 0.55));
    private static final Row ROOT_MSE = new Row("Root MSE, AR model", 0.049, 0.0496);

    @Override
    public String name() {
        return "stock-watson";
    }

    @Override
    public String summary() {
        return "Stock and Watson (2002), Table 2: diffusion indexes. --data is the FRED-MD vintage of 1999-08.";
    }

    @Override
    public Reproduction run(Request request) {
        Panel panel = read(request.requireData("a FRED-MD file, best the vintage of 1999-08"));
        int first = panel.timeline().rowsThrough("1970-01");
        int origins = panel.periods() - HORIZON - first + 1;
        double[] squares = Dense.ofRows(
                        request.map(origins, k -> errors(panel, first + k)).toArray(double[][]::new))
                .columnSquares();
        List<List<Cell>> rows = new ArrayList<>();
        double rootMse = Math.sqrt(squares[0] / origins);
        boolean passed = Math.abs(rootMse / ROOT_MSE.reference - 1) <= TOLERANCE;
        for (int k = 0; k < squares.length; k++) {
            rows.add(cells(ROWS.get(k), squares[k] / squares[0], 2));
            passed &= Math.abs(squares[k] / squares[0] - ROWS.get(k).reference) <= TOLERANCE;
        }
        rows.add(cells(ROOT_MSE, rootMse, 4));
        return new Reproduction(
                List.of(new Table(
                        "Industrial production, 12-month horizon: MSE relative to the autoregression",
                        List.of("method", "published", "reference", "ours"),
                        rows,
                        List.of())),
                List.of(
                        "The panel is not the paper's: it has the " + panel.seriesCount()
                                + " series of this file that are complete from 1959-03 to 1998-12, and the paper has 149.",
                        "The " + origins + " origins run from 1970-01 to 1997-12, in pseudo real time.",
                        "Not run: \"Vector autoregression\" (published 0.97) and \"Leading indicators\" (0.86). The source does not list their series and lags.",
                        "The reference is an independent NumPy run on the vintage of 1999-08. The tolerance is "
                                + TOLERANCE + " from it, and 3% for the root MSE."),
                passed);
    }

    private static List<Cell> cells(Row row, double ours, int decimals) {
        return List.of(
                Cell.of(row.method),
                Cell.of(row.published, decimals),
                Cell.of(row.reference, decimals),
                Cell.of(ours, decimals));
    }

    private static Panel read(Path file) {
        Dataset data = Panels.load(List.of(file), ReadOptions.defaults());
        Timeline dates = data.levels().timeline();
        if (dates.frequency() != Frequency.MONTHLY
                || dates.rowsThrough("1998-12") - dates.rowsBefore("1959-01") != 480
                || data.transforms().of(TARGET) != Transform.LOGDIFF) {
            throw new InputException(file + ": the table needs a FRED-MD file from 1959-01 to 1998-12, with " + TARGET
                    + " and its transform code 5.");
        }
        Panel panel = data.transforms()
                .apply(data.levels())
                .between("1959-03", "1998-12")
                .complete();
        if (!panel.series().contains(TARGET) || panel.seriesCount() <= MOST_FACTORS) {
            throw new InputException(file + ": " + TARGET + " and at least " + MOST_FACTORS
                    + " other series must be complete from 1959-03 to 1998-12.");
        }
        return panel;
    }

    /** Returns each row's error at the origin that has seen some rows. */
    private static double[] errors(Panel panel, int seen) {
        Panel past = panel.slice(0, seen);
        Dense z = Scaling.of(past).standardize(past);
        Dense factors = Components.of(z, MOST_FACTORS).unitScores();
        Scree scree = Scree.of(z, MOST_FACTORS);
        int chosen = 1 + Vectors.argMin(Vectors.of(MOST_FACTORS, k -> scree.informationCriterion(3, k + 1)));
        double[] growth = past.column(TARGET);
        double actual = sumAfter(panel.column(TARGET), seen - 1);
        int[] counts = {0, chosen, 1, 2, 3, 4, chosen};
        return Vectors.of(
                counts.length,
                row -> actual
                        - forecast(
                                growth,
                                factors.columnRange(0, counts[row]),
                                row == 0 || row == counts.length - 1 ? MOST_LAGS : 0));
    }

    private static double sumAfter(double[] growth, int row) {
        return Vectors.sum(Arrays.copyOfRange(growth, row + 1, row + 1 + HORIZON));
    }

    /** Regresses the coming year's growth on a constant, the factors, and as many own lags as BIC chooses. */
    private static double forecast(double[] growth, Dense factors, int mostLags) {
        int first = Math.max(0, mostLags - 1);
        int fixed = 1 + factors.columns();
        Dense x = Dense.of(
                growth.length - first,
                fixed + mostLags,
                (t, k) -> k == 0 ? 1 : k < fixed ? factors.get(first + t, k - 1) : growth[first + t - (k - fixed)]);
        int pairs = x.rows() - HORIZON;
        double[] y = Vectors.of(pairs, t -> sumAfter(growth, first + t));
        Dense gram = x.rowRange(0, pairs).gram();
        double[] cross = x.rowRange(0, pairs).transposeTimes(y);
        double[] forecasts = new double[mostLags + 1];
        double[] criteria = new double[mostLags + 1];
        for (int lags = 0; lags <= mostLags; lags++) {
            int size = fixed + lags;
            double[] slopes = Regression.solve(gram.block(0, 0, size, size), Arrays.copyOf(cross, size));
            forecasts[lags] = Vectors.dot(slopes, 0, x.row(x.rows() - 1), 0, size);
            criteria[lags] = pairs * Math.log(Vectors.dot(y, y) - Vectors.dot(slopes, 0, cross, 0, size))
                    + size * Math.log(pairs);
        }
        return forecasts[Vectors.argMin(criteria)];
    }
}
