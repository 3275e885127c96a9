package dfm.cva;

import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;

/** The criteria for the number of past periods. Each weighs autoregressions of the r static factors, on T periods. */
public enum LagRule {
    /** Bauer's criterion for singular processes: the trace of the innovation covariance plus 2 r^2 p ln(T) / T. */
    TRACE,
    /** Hannan and Quinn's penalty on the logarithm of that trace: 2 r p ln(ln T) / T. It keeps a lag that cuts a small error by much. */
    LOG_TRACE;

    private static final int MOST_LAGS = 12;
    private static final int PERIODS_PER_REGRESSOR = 4;

    /** Keeps the logarithm finite where the factors are predicted exactly. The factors have unit variance. */
    private static final double FLOOR = 1e-6;

    /** Compares the orders on the rows that the longest leaves. */
    int choose(Dense factors) {
        int count = factors.columns();
        int periods = factors.rows();
        int most = Math.min(MOST_LAGS, periods / (PERIODS_PER_REGRESSOR * (count + 1)));
        if (most <= 1) {
            return 1;
        }
        Dense moments = factors.lagged(most + 1).gram().scaled(1.0 / (periods - most));
        double price =
                2.0 * count / periods * (this == TRACE ? count * Math.log(periods) : Math.log(Math.log(periods)));
        return 1
                + Vectors.argMin(Vectors.of(most, k -> {
                    int width = (k + 1) * count;
                    Dense cross = moments.block(count, 0, width, count);
                    Dense errors = moments.block(0, 0, count, count)
                            .minus(cross.transposeTimes(
                                    Regression.solve(moments.block(count, count, width, width), cross)));
                    return (this == TRACE ? errors.trace() : Math.log(Math.max(FLOOR, errors.trace())))
                            + price * (k + 1);
                }));
    }
}
