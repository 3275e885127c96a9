package dfm.pca;

import dfm.core.data.OwnPeriods;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fills the last rows of series that end early. EM sees each row alone, and so forgets that the factors and a series'
 * own part persist. Here the dynamics predict each row, and the series that are known correct the prediction.
 */
final class RaggedEdge {
    private static final int MOST_ROWS = 12;

    /** Added to each noise variance, so that no single series dictates the factors. */
    private static final double LEAST_NOISE = 0.05;

    private RaggedEdge() {}

    static Rows fill(Rows rows, PcaFit fit, IteratedForecasts dynamics) {
        Dense observed = rows.observed();
        int end = observed.rows();
        if (Arrays.stream(observed.row(end - 1)).noneMatch(Double::isNaN)) {
            return rows;
        }
        int[] monthly = IntStream.range(0, observed.columns())
                .filter(i -> !dynamics.isAggregate(i))
                .toArray();
        int earliest = Arrays.stream(monthly)
                .map(i -> OwnPeriods.lastObserved(observed.column(i)) + 1)
                .min()
                .orElse(end);
        Rows result = new Rows(observed, rows.values().copy(), rows.factors().copy());
        int start =
                Math.max(Math.max(earliest, end - MOST_ROWS), dynamics.factors().lags());
        if (start < end) {
            double[][] own = Arrays.stream(monthly)
                    .mapToObj(i -> dynamics.own(i).fill(dynamics.residuals(rows, i)))
                    .toArray(double[][]::new);
            for (int t = start; t < end; t++) {
                fillRow(result, t, monthly, own, fit, dynamics);
            }
        }
        for (Aggregate series : fit.aggregates()) {
            int i = series.column();
            double[] known = observed.column(i);
            double[] common = dynamics.common(result.factors(), i);
            double[] own = dynamics.own(i).fill(dynamics.residuals(result, i));
            for (int t = OwnPeriods.lastObserved(known) + series.stride(); t < end; t += series.stride()) {
                known[t] = common[t] + own[t];
            }
            series.put(
                    result.values(),
                    series.distribute(
                            known,
                            result.factors().times(fit.extraction().loadings().row(i))));
        }
        return result;
    }

    /** With the VAR's prediction m and innovation root S, the factors are m + S (I + S'L'D^-1 L S)^-1 S'L'D^-1 surprise. */
    private static void fillRow(
            Rows rows, int t, int[] monthly, double[][] own, PcaFit fit, IteratedForecasts dynamics) {
        Dense loadings = fit.extraction().loadings();
        VectorAutoregression process = dynamics.factors();
        double[] expected = process.forecast(process.state(rows.factors().rowRange(0, t)), 1)
                .row(0);
        Dense root = Eigen.of(process.innovations()).root();
        Dense exposures = new Dense(monthly.length, expected.length);
        double[] surprises = new double[monthly.length];
        for (int k = 0; k < monthly.length; k++) {
            int i = monthly[k];
            own[k][t] = dynamics.own(i).lagged(own[k], t, 0);
            if (!Double.isNaN(rows.observed().get(t, i))) {
                double precision = 1 / Math.sqrt(dynamics.own(i).variances()[0] + LEAST_NOISE);
                exposures.put(k, 0, Dense.ofRows(Vectors.scaled(loadings.row(i), precision)));
                surprises[k] =
                        precision * (rows.observed().get(t, i) - own[k][t] - Vectors.dot(loadings.row(i), expected));
            }
        }
        Dense shocks = exposures.times(root);
        Vectors.addScaled(
                expected,
                1,
                root.times(Regression.solve(
                        shocks.gram().plus(Dense.identity(root.columns())), shocks.transposeTimes(surprises))));
        double[] common = loadings.times(expected);
        fit.aggregates().forEach(series -> rows.values()
                .add(
                        t,
                        series.column(),
                        common[series.column()]
                                - Vectors.dot(
                                        loadings.row(series.column()),
                                        rows.factors().row(t))));
        for (int k = 0; k < monthly.length; k++) {
            if (Double.isNaN(rows.observed().get(t, monthly[k]))) {
                rows.values().set(t, monthly[k], common[monthly[k]] + own[k][t]);
            }
        }
        double[] factors =
                fit.extraction().weights().transposeTimes(rows.values().row(t));
        rows.factors().put(t, 0, Dense.ofRows(factors));
        for (int k = 0; k < monthly.length; k++) {
            own[k][t] = rows.values().get(t, monthly[k]) - Vectors.dot(loadings.row(monthly[k]), factors);
        }
    }
}
