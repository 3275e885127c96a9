package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Lanczos;
import dfm.numerics.Regression;
import dfm.numerics.RowMatrix;
import dfm.numerics.VectorAutoregression;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The scores of one PCA of the stack (y_t ... y_t-p).
 *
 * @param blocks S_0 to S_p, one above the other
 * @param variances D, the eigenvalues of the stack's covariance
 */
record StackFilter(Dense blocks, double[] variances) implements ScoreFilter {
    /** Takes the leading eigenvectors of the centred stacks of some rows. */
    static StackFilter leading(Dense rows, int lags, int factors, Function<Dense, double[]> signs) {
        int n = rows.columns();
        int periods = rows.rows() - lags;
        StackFilter filter;
        if ((long) n * (lags + 1) <= periods) {
            Eigen eigen = Eigen.ofGram(rows.lagged(lags + 1).centred(), factors);
            filter = new StackFilter(
                    Dense.of(factors * (lags + 1), n, (row, i) -> eigen.vectors()
                            .get(row / factors * n + i, row % factors)),
                    eigen.values());
        } else {
            filter = throughRowGram(rows, lags, factors);
        }
        double[] flips = signs.apply(filter.coefficient(0).transpose());
        return new StackFilter(
                filter.blocks.scaledRows(Vectors.of(filter.blocks.rows(), row -> flips[row % factors])),
                Vectors.scaled(filter.variances, 1.0 / (periods - 1)));
    }

    /** The stacks' Gram matrix is a sum along the diagonals of the rows' own. */
    private static StackFilter throughRowGram(Dense rows, int lags, int factors) {
        int periods = rows.rows() - lags;
        Dense raw = rows.rowGram();
        Dense sums = new Dense(periods, periods);
        for (int t = 0; t < periods; t++) {
            for (int lag = 0; lag <= lags; lag++) {
                for (int s = 0; s < periods; s++) {
                    sums.add(t, s, raw.get(t + lag, s + lag));
                }
            }
        }
        double[] means = sums.columnMeans();
        double grand = Vectors.mean(means);
        Dense centred = Dense.of(periods, periods, (t, s) -> sums.get(t, s) - (means[t] + means[s]) + grand);
        Eigen eigen = Lanczos.leading(new RowMatrix(centred)::transposeTimes, periods, factors);
        int rank = eigen.rank();
        Dense combinations = eigen.vectors()
                .centred()
                .scaledColumns(Vectors.of(factors, k -> k < rank ? 1 / Math.sqrt(eigen.values()[k]) : 0))
                .transpose();
        Dense shifted = new Dense(factors * (lags + 1), rows.rows());
        for (int lag = 0; lag <= lags; lag++) {
            shifted.put(lag * factors, lags - lag, combinations);
        }
        return new StackFilter(shifted.times(rows), Vectors.of(factors, k -> k < rank ? eigen.values()[k] : 0));
    }

    int factors() {
        return variances.length;
    }

    int lags() {
        return blocks.rows() / factors() - 1;
    }

    @Override
    public Dense coefficient(int lag) {
        return blocks.rowRange(lag * factors(), (lag + 1) * factors());
    }

    /** Returns the sum of S_j S_j' over the lags from {@code from} to {@code to}. */
    Dense weight(int from, int to) {
        return IntStream.rangeClosed(from, to)
                .mapToObj(lag -> coefficient(lag).rowGram())
                .reduce(new Dense(factors(), factors()), Dense::plus);
    }

    @Override
    public Dense states(Dense rows) {
        Dense projected = rows.timesTranspose(blocks);
        Dense scores = new Dense(rows.rows() - lags(), factors());
        for (int lag = 0; lag <= lags(); lag++) {
            scores = scores.plus(projected.block(lags() - lag, lag * factors(), scores.rows(), factors()));
        }
        return scores.lagged(lags() + 1);
    }

    @Override
    public int presample() {
        return 2 * lags();
    }

    @Override
    public Dense left() {
        return Regression.solve(weight(1, lags()), coefficient(0)).transpose();
    }

    @Override
    public List<Dense> right(VectorAutoregression dynamics) {
        return IntStream.rangeClosed(1, lags()).mapToObj(this::coefficient).toList();
    }
}
