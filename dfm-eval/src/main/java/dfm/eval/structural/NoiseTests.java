package dfm.eval.structural;

import dfm.core.model.OwnLagRegression;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * The p-values of three tests on one series' residuals. Each is NaN where the series is too short or fits exactly.
 *
 * @param breakRow the row after which the loadings most likely changed
 */
public record NoiseTests(double serialCorrelation, double normality, double stability, int breakRow) {
    private static final int FEWEST_VALUES = 30;

    /** Ljung and Box's test takes a year of months, and no more than a fifth of the values. */
    private static final int MOST_LAGS = 12;

    /** The residuals are whitened by this many lags before the test for a break, as in Breitung and Eickmeier (2011). */
    private static final int WHITENING_LAGS = 2;

    /** Residuals below this share of the series' spread are rounding error. */
    private static final double EXACT = 1e-16;

    /**
     * Tests a series against its factors.
     *
     * @param persistence the AR(1) coefficient that the model gives the noise, which the first two tests take out; 0 for none
     */
    public static NoiseTests of(double[] values, double[] residuals, Dense factors, double persistence) {
        int[] rows = IntStream.range(0, residuals.length)
                .filter(t -> !Double.isNaN(residuals[t]))
                .toArray();
        double[] seen = Vectors.observed(residuals);
        if (seen.length < FEWEST_VALUES + 2 * factors.columns()
                || !(Vectors.variance(seen) > EXACT * Vectors.variance(Vectors.observed(values)))) {
            return new NoiseTests(Double.NaN, Double.NaN, Double.NaN, 0);
        }
        double[] shocks = Dense.of(seen.length - 1, 1, (t, k) -> seen[t + 1] - persistence * seen[t])
                .centred()
                .data();
        double[] cusums = cusums(seen, Dense.of(rows.length, factors.columns(), (t, k) -> factors.get(rows[t], k)));
        int peak = Vectors.argMin(Vectors.scaled(cusums, -1));
        return new NoiseTests(
                ljungBox(shocks, persistence == 0 ? 0 : 1),
                jarqueBera(shocks),
                nyblomTail(Vectors.mean(cusums), factors.columns()),
                rows[peak + rows.length - cusums.length]);
    }

    private static double ljungBox(double[] x, int fitted) {
        int n = x.length;
        int lags = Math.min(MOST_LAGS, n / 5);
        double[] terms = Vectors.of(
                lags, k -> Math.pow(Vectors.dot(x, 0, x, k + 1, n - k - 1) / Vectors.dot(x, x), 2) / (n - k - 1));
        return chiSquaredTail(n * (n + 2.0) * Vectors.sum(terms), lags - fitted);
    }

    private static double jarqueBera(double[] x) {
        double deviation = Math.sqrt(Vectors.variance(x));
        double skew = Vectors.mean(Vectors.of(x.length, t -> Math.pow(x[t] / deviation, 3)));
        double excess = Vectors.mean(Vectors.of(x.length, t -> Math.pow(x[t] / deviation, 4))) - 3;
        return chiSquaredTail(x.length * (skew * skew / 6 + excess * excess / 24), 2);
    }

    /** Returns the squared, standardized running sums of the loadings' scores. Their mean is Nyblom's (1989) statistic. */
    private static double[] cusums(double[] residuals, Dense factors) {
        double[] slopes =
                OwnLagRegression.closingGaps(residuals, 1, WHITENING_LAGS, 0).slopes();
        VectorAutoregression ofFactors = new VectorAutoregression(
                Dense.of(
                        factors.columns(),
                        factors.columns() * slopes.length,
                        (a, b) -> a == b % factors.columns() ? slopes[b / factors.columns()] : 0),
                Dense.identity(factors.columns()));
        Dense x = ofFactors.residuals(factors).centred();
        Dense y = new VectorAutoregression(Dense.ofRows(slopes), Dense.identity(1))
                .residuals(Dense.wrap(residuals.length, 1, residuals))
                .centred();
        Dense scores =
                x.scaledRows(y.minus(x.times(Regression.leastSquares(x, y))).data());
        Dense precision = Eigen.of(scores.gram()).power(-1);
        for (int cell = scores.columns(); cell < scores.data().length; cell++) {
            scores.data()[cell] += scores.data()[cell - scores.columns()];
        }
        return scores.sandwichDiagonal(precision);
    }

    /**
     * The statistic is a sum of chi-squares with the weights 1 / (pi k)^2, whose first cumulants are r / 6, r / 45 and 8 r / 945.
     * A shifted chi-square with the same three gives its tail (Pearson, 1959).
     */
    private static double nyblomTail(double statistic, int r) {
        double scale = (8.0 * r / 945) / (4 * r / 45.0);
        double degrees = r / 45.0 / (2 * scale * scale);
        return chiSquaredTail(degrees + (statistic - r / 6.0) / scale, degrees);
    }

    private static double chiSquaredTail(double x, double degrees) {
        if (Double.isInfinite(x)) {
            // The residuals have no variance to divide by, so there is no test.
            return Double.NaN;
        }
        return x > 0 ? Gamma.regularizedGammaQ(degrees / 2, x / 2) : 1;
    }
}
