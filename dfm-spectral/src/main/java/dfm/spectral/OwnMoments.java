package dfm.spectral;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.stream.IntStream;

/**
 * The discounted moments of each series with its own lags.
 *
 * @param products a row for each series: the lower triangle of the moments of its value and its lags
 * @param weight the discounted number of its values
 */
record OwnMoments(Dense products, double[] weight) {
    static final int LAGS = 6;

    /** One series alone tells a change in its dynamics slowly, so they are given a long memory. */
    private static final double DISCOUNT = FadingMoments.discount(600);

    /** The prior holds the coefficient of lag k at zero as firmly as this times k^2 rows. */
    private static final double PRIOR_ROWS = 3;

    static OwnMoments empty(int n) {
        return new OwnMoments(new Dense(n, cell(LAGS + 1, 0)), new double[n]);
    }

    private static int cell(int row, int column) {
        return row < column ? cell(column, row) : row * (row + 1) / 2 + column;
    }

    /** Takes in the last rows of {@code filled}, where {@code observed} has no gap. */
    OwnMoments after(Dense observed, Dense filled, double[] rescale) {
        int first = filled.rows() - observed.rows();
        Dense sums = products.copy();
        double[] rows = weight.clone();
        for (int i = 0; i < rows.length; i++) {
            double[] values = filled.column(i);
            for (int t = 0; t < observed.rows(); t++) {
                if (!Double.isNaN(observed.get(t, i))) {
                    rows[i] = DISCOUNT * rows[i] + 1;
                    for (int a = 0; a <= LAGS; a++) {
                        for (int b = 0; b <= a; b++) {
                            double product = values[first + t - a] * values[first + t - b];
                            sums.set(i, cell(a, b), DISCOUNT * sums.get(i, cell(a, b)) + product);
                        }
                    }
                }
            }
        }
        return new OwnMoments(sums.scaledRows(Vectors.of(rows.length, i -> rescale[i] * rescale[i])), rows);
    }

    /** Returns the autoregressions, series by lags. */
    Dense coefficients() {
        return Dense.ofRows(
                IntStream.range(0, weight.length).mapToObj(this::coefficients).toArray(double[][]::new));
    }

    /** The posterior mean is shrunk by James and Stein's rule, which leaves white noise next to no dynamics. */
    private double[] coefficients(int i) {
        Dense gram = Dense.of(
                LAGS,
                LAGS,
                (a, b) -> products.get(i, cell(a + 1, b + 1)) + (a == b ? PRIOR_ROWS * (a + 1) * (a + 1) : 0));
        double[] cross = Vectors.of(LAGS, a -> products.get(i, cell(a + 1, 0)));
        double[] mean = Cholesky.of(gram).map(factor -> factor.solve(cross)).orElseGet(() -> new double[LAGS]);
        double explained = Vectors.dot(mean, cross);
        double byChance = LAGS * Math.max(0, products.get(i, 0) - explained) / Math.max(1, weight[i]);
        return Vectors.scaled(mean, explained > byChance ? 1 - byChance / explained : 0);
    }
}
