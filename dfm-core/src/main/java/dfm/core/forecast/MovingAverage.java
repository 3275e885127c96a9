package dfm.core.forecast;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The forecast errors of any linear model with fixed coefficients: e_h = w_0 u_h + w_1 u_h-1 + ... + w_h-1 u_1, for
 * independent shocks u of unit variance. Weights are lags by shocks.
 */
public final class MovingAverage {
    private MovingAverage() {}

    /** Turns the responses of some variables, a matrix for each lag, into the weights of one combination of them. */
    public static Dense weights(List<Dense> responses, double[] combination) {
        return Dense.ofRows(responses.stream()
                .map(response -> response.transposeTimes(combination))
                .toArray(double[][]::new));
    }

    /** Returns the variance at each step. */
    public static double[] variances(Dense weights) {
        int shocks = weights.columns();
        double[] variances = new double[weights.rows()];
        double sum = 0;
        for (int lag = 0; lag < variances.length; lag++) {
            sum += Vectors.dot(weights.data(), lag * shocks, weights.data(), lag * shocks, shocks);
            variances[lag] = sum;
        }
        return variances;
    }

    /** Returns each step's responses to the shocks of step 1, then to those of step 2, and so on. */
    public static Dense responses(Dense weights) {
        return responses(weights, IntStream.range(0, weights.rows()).toArray());
    }

    /** Does the same for some of the steps, which count from 0. */
    public static Dense responses(Dense weights, int[] steps) {
        int shocks = weights.columns();
        return Dense.of(steps.length, weights.rows() * shocks, (row, column) -> {
            int lag = steps[row] - column / shocks;
            return lag < 0 ? 0 : weights.get(lag, column % shocks);
        });
    }
}
