package dfm.core.model;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A series' values, summed up by season.
 *
 * @param counts the values that each season has
 * @param means their mean, or 0 if there are none
 * @param squares the sum of their squared deviations from it
 */
public record SeasonalMeans(double[] counts, double[] means, double[] squares) {
    /** Passes over gaps. It uses Welford's recursion, so a constant keeps its value to the last digit. */
    public static SeasonalMeans of(double[] values, IntUnaryOperator season, int period) {
        SeasonalMeans sums = new SeasonalMeans(new double[period], new double[period], new double[period]);
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                int s = period == 1 ? 0 : season.applyAsInt(t);
                double deviation = values[t] - sums.means[s];
                sums.means[s] += deviation / ++sums.counts[s];
                sums.squares[s] += deviation * (values[t] - sums.means[s]);
            }
        }
        return sums;
    }

    /** Returns the variance within a season, which needs two values. */
    public double variance(int season) {
        return squares[season] / (counts[season] - 1);
    }

    /** Returns the number of seasons that have a value. */
    public int seasonsSeen() {
        return (int) Arrays.stream(counts).filter(count -> count > 0).count();
    }

    /** Returns a season's sum of squares about zero. */
    public double rawSquares(int season) {
        return squares[season] + counts[season] * means[season] * means[season];
    }
}
