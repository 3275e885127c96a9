package dfm.spectral;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;

/**
 * The expectation of a row given the rows before it, when their stack has the covariance B B' + noise. The components are
 * made orthogonal in their order, so the first k of them give the projection for a B of k columns.
 *
 * @param precisions one over the variance of the noise, for each series and lag
 * @param root B up to a factor, shared with the moments, since a copy would be most of the filter's memory
 * @param rotation what turns the lags' weighted products with it into scores
 * @param loadings the series by those scores
 */
record StackProjection(double[] precisions, Dense root, Dense rotation, Dense loadings) {
    /** A whitened series has the noise variance 1. The excess stands for the error in B, and acts as a ridge. */
    private static final double NOISE = 2.5;

    /** Takes one over the standard deviation of each series' noise. */
    static StackProjection of(FadingMoments stack, double[] whitening) {
        int n = whitening.length;
        double[] weights = FadingMoments.atEveryLag(whitening, stack.root().rows() - n);
        Dense whitened = stack.root().rowRange(n, stack.root().rows()).scaledRows(weights);
        double unit = stack.toLoadings();
        Dense precision = whitened.gram().scaled(unit * unit).plusScaled(NOISE, Dense.identity(whitened.columns()));
        Cholesky factor = Cholesky.of(precision).orElseThrow();
        // With the precision L L', this is the transposed inverse of L, which is upper triangular.
        Dense rotation = factor.solve(factor.lower()).scaled(unit);
        return new StackProjection(
                Vectors.of(weights.length, k -> weights[k] * weights[k]),
                stack.root(),
                rotation,
                stack.root().rowRange(0, n).times(rotation));
    }

    /** Returns a row of scores for each row of lags. */
    Dense scores(Dense lags) {
        Dense unseenRow = new Dense(lags.rows(), loadings.rows());
        return Dense.beside(List.of(unseenRow, lags.scaledColumns(precisions)))
                .times(root)
                .times(rotation);
    }

    /** Returns what the components from one number up to another add to the projection. */
    Dense part(Dense scores, int from, int to) {
        return scores.columnRange(from, to).timesTranspose(loadings.columnRange(from, to));
    }
}
