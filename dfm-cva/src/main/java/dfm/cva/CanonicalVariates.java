package dfm.cva;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import java.util.Arrays;

/**
 * The rank-restricted regression of the factors' future on their past.
 *
 * @param correlations the canonical correlations, in descending order
 * @param weights row k turns a past into its k-th canonical variate; the first n rows are K_p
 */
record CanonicalVariates(double[] correlations, Dense weights) {
    /** Either stack may be singular, so each is whitened on its range. Uncentred, both would then hold a constant, with a correlation of 1. */
    static CanonicalVariates of(Dense factors, Spans spans) {
        Dense stacks = factors.lagged(spans.future() + spans.past()).centred();
        Dense moments = stacks.gram().scaled(1.0 / stacks.rows());
        int ahead = factors.columns() * spans.future();
        int behind = factors.columns() * spans.past();
        Dense future = Eigen.of(moments.block(0, 0, ahead, ahead)).power(-0.5);
        Dense past = Eigen.of(moments.block(ahead, ahead, behind, behind)).power(-0.5);
        Svd pairs = Svd.of(future.times(moments.block(0, ahead, ahead, behind)).times(past));
        return new CanonicalVariates(
                Arrays.stream(pairs.values()).map(value -> Math.min(1, value)).toArray(),
                pairs.right().transposeTimes(past));
    }
}
