package dfm.core.model;

import dfm.api.Forecast;
import dfm.api.Parameter;
import dfm.core.data.Scaling;
import dfm.core.forecast.LowRankCovariance;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.RowMatrix;
import dfm.numerics.Vectors;

/**
 * A factor covariance whose variances move: the loadings are fixed, and the factors and residuals are weighted by two
 * exponential decays.
 *
 * @param loadings series by factors, by regression on the scores
 * @param recent the moments under the short decay
 * @param lasting the moments under the long decay
 * @param shortHalfLife in periods
 */
public record MovingCovariance(Dense loadings, Moments recent, Moments lasting, double shortHalfLife) {
    public static final Parameter<Double> SHORT_HALF_LIFE = Parameter.number(
            "short-half-life",
            5,
            0.1,
            Double.POSITIVE_INFINITY,
            "The half-life, in periods, of the fast part of the variances.");
    public static final Parameter<Double> LONG_HALF_LIFE = Parameter.number(
            "long-half-life",
            50,
            0.1,
            Double.POSITIVE_INFINITY,
            "The half-life, in periods, of the slow part of the variances.");

    /**
     * Weighted second moments.
     *
     * @param factors of the scores
     * @param noise of each series' residual
     */
    public record Moments(Dense factors, double[] noise) {}

    /** Regresses standardized values on the scores of the same periods. */
    public static Dense loadings(Dense values, Dense scores) {
        return Regression.leastSquares(scores, values).transpose();
    }

    /** Measures the moments at the last row. An infinite half-life weighs all rows alike. */
    public static MovingCovariance of(
            Dense values, Dense scores, Dense loadings, double shortHalfLife, double longHalfLife) {
        double[] recent = MovingVariance.weights(values.rows(), shortHalfLife);
        double[] lasting = MovingVariance.weights(values.rows(), longHalfLife);
        double[] recentNoise = new double[values.columns()];
        double[] lastingNoise = new double[values.columns()];
        RowMatrix byFactor = new RowMatrix(loadings.transpose());
        // Row by row, since the residuals of a large panel would double its memory.
        for (int t = 0; t < values.rows(); t++) {
            double[] common = byFactor.transposeTimes(scores.row(t));
            for (int i = 0; i < common.length; i++) {
                double square = (values.get(t, i) - common[i]) * (values.get(t, i) - common[i]);
                recentNoise[i] += recent[t] * square;
                lastingNoise[i] += lasting[t] * square;
            }
        }
        return new MovingCovariance(
                loadings,
                new Moments(weightedGram(scores, recent), recentNoise),
                new Moments(weightedGram(scores, lasting), lastingNoise),
                shortHalfLife);
    }

    private static Dense weightedGram(Dense scores, double[] weights) {
        return scores.scaledRows(weights).transposeTimes(scores).symmetrized();
    }

    /** Returns the covariance at a step from 1. The short decay has half the weight at first, and fades at its own rate. */
    public LowRankCovariance at(int step, Scaling scaling) {
        double share = 0.5 * Math.pow(0.5, (Forecast.requireHorizon(step) - 1) / shortHalfLife);
        return LowRankCovariance.inUnits(
                scaling,
                loadings,
                recent.factors.scaled(share).plusScaled(1 - share, lasting.factors),
                Vectors.of(loadings.rows(), i -> share * recent.noise[i] + (1 - share) * lasting.noise[i]));
    }
}
