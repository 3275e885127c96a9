package dfm.auto.risk;

import dfm.api.Covariance;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.model.MovingVariance;
import dfm.core.statespace.Maximization;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A mix of iterated EWMA covariances, weighted by their recent likelihoods (Johansson, Ogut, Pelger, Schmelzer and Boyd, 2023).
 * With few series, correlations can be measured quickly enough to follow their moves.
 *
 * @param root of the standardized series' covariance at step 1
 */
record HalfLifeMix(Scaling scaling, Dense root) {
    /** The half-lives of the volatilities and of the correlations. */
    private record Speed(double volatility, double correlation) {}

    /** From two weeks and a month of trading days to one and two years. Correlations need about twice the rows. */
    private static final List<Speed> SPEEDS =
            List.of(new Speed(10, 21), new Speed(21, 63), new Speed(63, 125), new Speed(125, 250), new Speed(250, 500));

    /** The likelihoods of the last rows count, with weights that halve in two weeks of trading days. */
    private static final int SCORED = 40;

    private static final double SCORE_HALF_LIFE = 10;

    /** Gaussian likelihoods overstate the evidence in returns, so they are raised to this power. */
    private static final double POWER = 0.3;

    /** A hundredth of a period of uncorrelated values keeps twin series from making the matrix singular. */
    private static final double RIDGE = 0.01;

    /** Each estimate starts from the window's own moments, which count as this many periods. */
    private static final double PRIOR_PERIODS = 3;

    static HalfLifeMix of(Panel window) {
        Scaling scaling = Scaling.of(window);
        Dense z = Windows.standardize(scaling, window);
        double[] scores = new double[SPEEDS.size()];
        List<Dense> latest = new ArrayList<>();
        for (int k = 0; k < scores.length; k++) {
            IteratedEwma filter = new IteratedEwma(z.columns(), SPEEDS.get(k));
            for (int t = 0; t < z.rows(); t++) {
                if (t >= Math.max(z.rows() / 2, z.rows() - SCORED)) {
                    scores[k] = MovingVariance.decay(SCORE_HALF_LIFE) * scores[k]
                            + logDensity(filter.covariance(), z.row(t));
                }
                filter.add(z.row(t));
            }
            latest.add(filter.covariance());
        }
        double best = Arrays.stream(scores).max().orElseThrow();
        double[] weights = Vectors.normalized(Vectors.of(scores.length, k -> Math.exp(POWER * (scores[k] - best))));
        Dense mix = IntStream.range(0, weights.length)
                .mapToObj(k -> latest.get(k).scaled(weights[k]))
                .reduce(Dense::plus)
                .orElseThrow();
        return new HalfLifeMix(scaling, Eigen.of(mix).root());
    }

    private static double logDensity(Dense covariance, double[] row) {
        return Maximization.logDensity(covariance, Dense.ofRows(row).gram(), 1) / 2;
    }

    Covariance covariance() {
        return LowRankCovariance.ofRoot(
                scaling.series(), scaling.rowsToUnits(root), scaling.variancesToUnits(new double[root.rows()]));
    }

    /** Moving variances, and the moving correlations of the values over their standard deviations. */
    private static final class IteratedEwma {
        private final MovingVariance[] variances;
        private final double decay;
        private final Dense products;

        IteratedEwma(int series, Speed speed) {
            variances = new MovingVariance[series];
            Arrays.setAll(variances, i -> MovingVariance.empty(MovingVariance.decay(speed.volatility)));
            decay = MovingVariance.decay(speed.correlation);
            products = new Dense(series, series);
        }

        private double[] deviations() {
            return Vectors.of(variances.length, i -> Math.sqrt(variances[i].shrunkTo(1, PRIOR_PERIODS)));
        }

        void add(double[] row) {
            double[] deviations = deviations();
            double[] steady =
                    Vectors.of(row.length, i -> Vectors.clipped(row[i] / deviations[i], DynamicCovariance.CLIP));
            for (int a = 0; a < row.length; a++) {
                variances[a].add(row[a] * row[a]);
                for (int b = 0; b < row.length; b++) {
                    products.set(a, b, decay * products.get(a, b) + steady[a] * steady[b]);
                }
            }
        }

        Dense covariance() {
            Dense regular = products.plusScaled(RIDGE, Dense.identity(variances.length));
            double[] deviations = deviations();
            double[] scale = Vectors.of(deviations.length, i -> deviations[i] / Math.sqrt(regular.get(i, i)));
            return regular.scaledRows(scale).scaledColumns(scale);
        }
    }
}
