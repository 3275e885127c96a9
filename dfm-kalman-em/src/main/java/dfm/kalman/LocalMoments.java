package dfm.kalman;

import dfm.numerics.Dense;

/**
 * Each period's means, and its shocks' variances as multiples of the usual ones. Given them, the model is linear and Gaussian.
 * Periods are those of the {@link StateLayout}, and one more stands for all the future.
 *
 * @param means series by periods
 * @param noiseScales series by periods
 * @param factorScales one for each period
 */
record LocalMoments(double[][] means, double[][] noiseScales, double[] factorScales) {
    static final LocalMoments CONSTANT = new LocalMoments(new double[0][], new double[0][], new double[0]);

    boolean isConstant() {
        return factorScales.length == 0;
    }

    double mean(int t, int series) {
        return isConstant() ? 0 : means[series][t];
    }

    double noiseScale(int t, int series) {
        return isConstant() ? 1 : noiseScales[series][t];
    }

    double factorScale(int t) {
        return isConstant() ? 1 : factorScales[t];
    }

    /** Subtracts the means from rows that follow some periods of padding. */
    double[][] centre(double[][] rows, int padding) {
        return isConstant()
                ? rows
                : Dense.of(rows.length, means.length, (t, i) -> rows[t][i] - mean(t + padding, i))
                        .toArray();
    }
}
