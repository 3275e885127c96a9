package dfm.auto;

import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.commons.math3.distribution.FDistribution;

/**
 * A series' mean and scale in each season, shrunk toward the common ones; or those alone if an F-test finds no seasons.
 *
 * @param cost the log-likelihood that the means have gained by chance
 */
record Seasons(double[] means, double[] scales, double cost) {
    private static final double LEVEL = 0.002;
    private static final double LEVEL_WITH_FEW_CYCLES = 0.05;

    /** With fewer cycles than this, a season's own values are too few, and it borrows from its neighbours. */
    static final int ENOUGH_CYCLES = 5;

    static Seasons of(double[] x, IntUnaryOperator season, int period) {
        double[] seen = Vectors.observed(x);
        double mean = Vectors.mean(seen);
        double variance = Math.max(Vectors.variance(seen), Math.max(1e-24 * mean * mean, Double.MIN_NORMAL));
        Seasons none = new Seasons(new double[] {mean}, new double[] {Math.sqrt(variance)}, 0);
        double[] counts = new double[period];
        double[] sums = new double[period];
        double[] squares = new double[period];
        for (int t = 0; t < x.length; t++) {
            if (!Double.isNaN(x[t])) {
                int s = season.applyAsInt(t);
                counts[s]++;
                sums[s] += x[t] - mean;
                squares[s] += (x[t] - mean) * (x[t] - mean);
            }
        }
        int groups = (int) Arrays.stream(counts).filter(count -> count > 0).count();
        if (groups < 2 || seen.length < 1.5 * groups + 2) {
            return none;
        }
        double between = Vectors.sum(Vectors.of(period, s -> sums[s] * sums[s] / Math.max(1, counts[s])));
        double within = Math.max(1e-20 * variance, (Vectors.sum(squares) - between) / (seen.length - groups));
        double ratio = between / (groups - 1) / within;
        boolean fewCycles = seen.length < ENOUGH_CYCLES * groups;
        if (!(ratio > 1.3)
                || new FDistribution(null, groups - 1, seen.length - groups).cumulativeProbability(ratio)
                        < 1 - (fewCycles ? LEVEL_WITH_FEW_CYCLES : LEVEL)) {
            return none;
        }
        double cost = (groups - 1) * Math.log(Math.min(ratio, 1e3)) / 2;
        if (fewCycles) {
            SmoothSeasons smooth = SmoothSeasons.of(Vectors.of(x.length, t -> x[t] - mean), season, period);
            double spread = Math.sqrt(Math.max(within, variance - smooth.gain() / seen.length));
            return smooth.gain() > 0
                    ? new Seasons(
                            Vectors.of(period, s -> mean + smooth.effects()[s]),
                            Vectors.of(period, s -> spread),
                            cost / (smooth.reach() + 1))
                    : none;
        }
        double kept = 1 - 1 / ratio;
        double[] variances = Vectors.of(
                period,
                s -> counts[s] < 2
                        ? within
                        : Math.max(0, squares[s] - sums[s] * sums[s] / counts[s]) / (counts[s] - 1));
        return new Seasons(
                Vectors.of(period, s -> mean + kept * sums[s] / Math.max(1, counts[s])),
                scales(variances, within, (double) seen.length / groups),
                cost);
    }

    /** Keeps as much of the spread of the log variances as exceeds that of chance, which allows for heavy tails. */
    private static double[] scales(double[] variances, double pooled, double perSeason) {
        double[] logs = Vectors.of(variances.length, s -> Math.log(Math.max(variances[s], 1e-4 * pooled) / pooled));
        double kept = perSeason < 5
                ? 0
                : Math.max(0, 1 - 6 / (perSeason - 1) / Math.max(Vectors.variance(logs), Double.MIN_NORMAL));
        return Vectors.of(variances.length, s -> Math.sqrt(pooled * Math.exp(kept * logs[s])));
    }
}
