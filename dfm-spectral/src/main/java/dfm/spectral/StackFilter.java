package dfm.spectral;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Lanczos;
import dfm.numerics.Regression;
import dfm.numerics.RowMatrix;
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
    /** A filter, and what {@link #states} gives for the rows that it was fitted to. */
    record Fitted(StackFilter filter, Dense states) {}

    /** Takes the leading eigenvectors of the centred stacks of the rows after the first {@code lags}. */
    static Fitted leading(Dense rows, int lags, int factors, Function<Dense, double[]> signs) {
        int n = rows.columns();
        int periods = rows.rows() - 2 * lags;
        if ((long) n * (lags + 1) <= periods) {
            Eigen eigen = Eigen.ofGram(
                    rows.rowRange(lags, rows.rows()).lagged(lags + 1).centred(), factors);
            Dense blocks = Dense.of(
                    factors * (lags + 1), n, (row, i) -> eigen.vectors().get(row / factors * n + i, row % factors));
            return signed(blocks, rows.lagged(lags + 1).times(eigen.vectors()), eigen.values(), signs);
        }
        // An eigenvector is a combination of the stacks, so their inner products also give the scores.
        Dense products = productsOfStacks(rows.rowGram(), lags);
        Eigen eigen = Lanczos.leading(new RowMatrix(centredGram(products, lags))::transposeTimes, periods, factors);
        int rank = eigen.rank();
        Dense combinations = eigen.vectors()
                .centred()
                .scaledColumns(Vectors.of(factors, k -> k < rank ? 1 / Math.sqrt(eigen.values()[k]) : 0))
                .transpose();
        Dense shifted = new Dense(factors * (lags + 1), rows.rows());
        for (int lag = 0; lag <= lags; lag++) {
            shifted.put(lag * factors, 2 * lags - lag, combinations);
        }
        return signed(
                shifted.times(rows),
                products.timesTranspose(combinations),
                Vectors.of(factors, k -> k < rank ? eigen.values()[k] : 0),
                signs);
    }

    /** Returns the inner products of all stacks with those after the first {@code lags}: moving sums along the diagonals of the rows' own. */
    private static Dense productsOfStacks(Dense gram, int lags) {
        Dense sums = new Dense(gram.rows() - lags, gram.rows() - 2 * lags);
        for (int t = 0; t < sums.rows(); t++) {
            for (int s = 0; s < sums.columns(); s++) {
                if (t == 0 || s == 0) {
                    for (int lag = 0; lag <= lags; lag++) {
                        sums.add(t, s, gram.get(t + lag, s + lags + lag));
                    }
                } else {
                    double change = gram.get(t + lags, s + 2 * lags) - gram.get(t - 1, s + lags - 1);
                    sums.set(t, s, sums.get(t - 1, s - 1) + change);
                }
            }
        }
        return sums;
    }

    private static Dense centredGram(Dense products, int lags) {
        int periods = products.columns();
        Dense sums = products.rowRange(lags, products.rows());
        double[] means = sums.columnMeans();
        double grand = Vectors.mean(means);
        for (int t = 0; t < periods; t++) {
            for (int s = 0; s < periods; s++) {
                sums.add(t, s, grand - (means[t] + means[s]));
            }
        }
        return sums;
    }

    /** Applies the sign rule to the blocks and to the scores of all stacks. */
    private static Fitted signed(Dense blocks, Dense scores, double[] squares, Function<Dense, double[]> signs) {
        int factors = squares.length;
        double[] flips = signs.apply(blocks.rowRange(0, factors).transpose());
        Dense states = scores.scaledColumns(flips).lagged(blocks.rows() / factors);
        return new Fitted(
                new StackFilter(
                        blocks.scaledRows(Vectors.of(blocks.rows(), row -> flips[row % factors])),
                        Vectors.scaled(squares, 1.0 / (states.rows() - 1))),
                states);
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
