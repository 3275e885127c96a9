package dfm.core.model;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;

/**
 * A ridge regression with an intercept, whose penalty gives the least absolute errors for rows that are left out in turn.
 * One eigendecomposition serves all penalties, and the error of row t is its residual over 1 - leverage (Allen, 1974).
 *
 * @param slopes regressors by targets
 * @param errors rows by targets: those of each row when it is left out
 */
public record LeaveOneOutRidge(double[] intercepts, Dense slopes, Dense errors) {
    /** Penalties from 1 / 300 to 100 times the mean eigenvalue, about a factor of 3 apart. */
    private static final double[] PENALTIES = Vectors.of(10, k -> Math.pow(10, -2.5 + k / 2.0));

    /** All regressors get the same penalty, so their scales are their prior standard deviations. */
    public static LeaveOneOutRidge fit(Dense x, Dense y) {
        Dense centred = x.centred();
        Dense targets = y.centred();
        Eigen eigen = Eigen.of(centred.gram());
        Dense scores = centred.times(eigen.vectors());
        Dense squares = Dense.of(scores.rows(), scores.columns(), (t, k) -> scores.get(t, k) * scores.get(t, k));
        Dense cross = scores.transposeTimes(targets);
        double unit = Math.max(Vectors.mean(eigen.values()), Double.MIN_NORMAL / PENALTIES[0]);
        Dense bestSlopes = cross;
        Dense bestErrors = targets;
        double least = Double.POSITIVE_INFINITY;
        for (double penalty : PENALTIES) {
            double[] inverse = Vectors.of(scores.columns(), k -> 1 / (Math.max(0, eigen.values()[k]) + penalty * unit));
            double[] leverage = squares.times(inverse);
            Dense slopes = cross.scaledRows(inverse);
            Dense errors = targets.minus(scores.times(slopes))
                    .scaledRows(Vectors.of(x.rows(), t -> 1 / (1 - 1.0 / x.rows() - leverage[t])));
            double loss = 0;
            for (double error : errors.data()) {
                loss += Math.abs(error);
            }
            if (loss < least) {
                least = loss;
                bestSlopes = slopes;
                bestErrors = errors;
            }
        }
        Dense slopes = eigen.vectors().times(bestSlopes);
        double[] intercepts = y.columnMeans();
        Vectors.addScaled(intercepts, -1, slopes.transposeTimes(x.columnMeans()));
        return new LeaveOneOutRidge(intercepts, slopes, bestErrors);
    }

    public double[] predict(double[] regressors) {
        double[] values = slopes.transposeTimes(regressors);
        Vectors.addScaled(values, 1, intercepts);
        return values;
    }
}
