package dfm.core.model;

import dfm.numerics.Dense;

/** The covariance of a sum of autocorrelated terms, with Bartlett's weights (Newey and West, 1987). */
public final class LongRunCovariance {
    private LongRunCovariance() {}

    /** Takes rows of mean zero, and the usual 4 (T / 100)^(2/9) lags. */
    public static Dense of(Dense terms) {
        int rows = terms.rows();
        int lags = Math.min(rows - 1, (int) (4 * Math.pow(rows / 100.0, 2.0 / 9)));
        Dense sum = terms.gram();
        for (int lag = 1; lag <= lags; lag++) {
            sum = sum.plusScaled(
                    2 * (1 - lag / (lags + 1.0)),
                    terms.rowRange(lag, rows)
                            .transposeTimes(terms.rowRange(0, rows - lag))
                            .symmetrized());
        }
        return sum;
    }
}
