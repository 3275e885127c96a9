package dfm.auto.adaptive;

import dfm.core.model.SeasonalMeans;
import dfm.numerics.Vectors;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.distribution.FDistribution;

/**
 * A series' mean and scale in each season, shrunk toward the common ones; or those alone if an F-test finds no seasons.
 *
 * @param cost the log-likelihood that the means have gained by chance
 */
record SeasonalAdjustment(double[] means, double[] scales, double cost) {
    /** With fewer cycles than this, a season's own values are too few, and it borrows from its neighbours. */
    static final int ENOUGH_CYCLES = 5;

    /** The test's level is strict, since it runs three times on each of hundreds of series. */
    private static final double LEVEL = 0.002;

    /** With few cycles that has no power, and cross-validation is the second hurdle. */
    private static final double LEVEL_WITH_FEW_CYCLES = 0.05;

    /** The test needs half the seasons twice. */
    private static final double FEWEST_CYCLES = 1.5;

    /** With many seasons a smaller F is significant, but three quarters of the means would be noise. */
    private static final double LEAST_F = 1.3;

    /** Bounds the cost of means that fit exactly, which would otherwise be infinite. */
    private static final double MOST_F = 1e3;

    /** Variances below these shares of the squared mean, and of the series' variance, are rounding error. */
    private static final double ROUNDING_OF_MEAN = 1e-24;

    private static final double ROUNDING_OF_VARIANCE = 1e-20;

    /** No season's standard deviation is taken as less than a hundredth of the common one. */
    private static final double LEAST_VARIANCE_SHARE = 1e-4;

    /** A log variance of n values varies by 2 / (n - 1) if they are Gaussian. Three times that allows for heavy tails. */
    private static final double LOG_VARIANCE_NOISE = 6;

    static SeasonalAdjustment of(double[] x, IntUnaryOperator season, int period) {
        double[] seen = Vectors.observed(x);
        double mean = Vectors.mean(seen);
        double variance = Math.max(Vectors.variance(seen), Math.max(ROUNDING_OF_MEAN * mean * mean, Double.MIN_NORMAL));
        SeasonalAdjustment none = new SeasonalAdjustment(new double[] {mean}, new double[] {Math.sqrt(variance)}, 0);
        double[] centred = Vectors.shifted(x, -mean);
        SeasonalMeans sums = SeasonalMeans.of(centred, season, period);
        int seasons = sums.seasonsSeen();
        if (seasons < 2 || seen.length < FEWEST_CYCLES * seasons + 2) {
            return none;
        }
        double between =
                Vectors.dot(sums.counts(), Vectors.of(period, s -> sums.means()[s] * sums.means()[s])) / (seasons - 1);
        double within =
                Math.max(ROUNDING_OF_VARIANCE * variance, Vectors.sum(sums.squares()) / (seen.length - seasons));
        double f = between / within;
        boolean fewCycles = seen.length < ENOUGH_CYCLES * seasons;
        if (!(f > LEAST_F)
                || new FDistribution(null, seasons - 1, seen.length - seasons).cumulativeProbability(f)
                        < 1 - (fewCycles ? LEVEL_WITH_FEW_CYCLES : LEVEL)) {
            return none;
        }
        double cost = (seasons - 1) * Math.log(Math.min(f, MOST_F)) / 2;
        if (fewCycles) {
            SmoothSeasons smooth = SmoothSeasons.of(centred, season, period);
            double spread = Math.sqrt(Math.max(within, variance - smooth.gain() / seen.length));
            return smooth.gain() > 0
                    ? new SeasonalAdjustment(
                            Vectors.of(period, s -> mean + smooth.effects()[s]),
                            Vectors.of(period, s -> spread),
                            cost / (smooth.reach() + 1))
                    : none;
        }
        double jamesStein = 1 - 1 / f;
        return new SeasonalAdjustment(
                Vectors.of(period, s -> mean + jamesStein * sums.means()[s]),
                scales(sums, within, (double) seen.length / seasons),
                cost);
    }

    /** Keeps as much of the spread of the seasons' log variances as exceeds that of chance. */
    private static double[] scales(SeasonalMeans sums, double pooled, double cycles) {
        double[] logs = Vectors.of(
                sums.counts().length,
                s -> sums.counts()[s] < 2 ? 0 : Math.log(Math.max(sums.variance(s) / pooled, LEAST_VARIANCE_SHARE)));
        double kept = Math.max(
                0, 1 - LOG_VARIANCE_NOISE / (cycles - 1) / Math.max(Vectors.variance(logs), Double.MIN_NORMAL));
        return Vectors.of(logs.length, s -> Math.sqrt(pooled * Math.exp(kept * logs[s])));
    }
}
