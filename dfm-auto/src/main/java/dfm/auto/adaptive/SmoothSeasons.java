package dfm.auto.adaptive;

import dfm.numerics.Vectors;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Seasonal effects from few cycles. Each is averaged with its neighbours and shrunk, both by as much as best predicts
 * each cycle from the others. Unlike an F-test, that does not take a long spell in one cycle for a season.
 *
 * @param reach the neighbours on either side that take part, with triangular weights
 * @param gain the fall in the sum of squares of the cycles that were left out
 */
record SmoothSeasons(double[] effects, int reach, double gain) {
    /** Only the days of a year are many enough for a reach of more than this. */
    private static final int MOST_NEAR = 8;

    private static final int LONG = 250;

    /** Takes deviations from the mean, with NaN for gaps. The reach doubles, up to a quarter of the cycle on either side. */
    static SmoothSeasons of(double[] x, IntUnaryOperator season, int period) {
        return IntStream.of(0, 1, 2, 4, 8, 16, 32)
                .filter(reach -> reach <= MOST_NEAR ? 4 * reach <= period : period >= LONG)
                .mapToObj(reach -> of(x, season, period, reach))
                .max(Comparator.comparingDouble(SmoothSeasons::gain))
                .orElseThrow();
    }

    private static SmoothSeasons of(double[] x, IntUnaryOperator season, int period, int reach) {
        double[] sums = new double[period];
        double[] weights = new double[period];
        double[] nearSums = new double[x.length];
        double[] nearWeights = new double[x.length];
        for (int t = 0; t < x.length; t++) {
            int own = season.applyAsInt(t);
            for (int shift = -reach; shift <= reach && !Double.isNaN(x[t]); shift++) {
                double weight = reach + 1.0 - Math.abs(shift);
                int s = Math.floorMod(own + shift, period);
                sums[s] += weight * x[t];
                weights[s] += weight;
                if (t + shift >= 0 && t + shift < x.length) {
                    nearSums[t + shift] += weight * x[t];
                    nearWeights[t + shift] += weight;
                }
            }
        }
        double products = 0;
        double squares = 0;
        for (int t = 0; t < x.length; t++) {
            int s = season.applyAsInt(t);
            if (!Double.isNaN(x[t]) && weights[s] > nearWeights[t]) {
                double fromOtherCycles = (sums[s] - nearSums[t]) / (weights[s] - nearWeights[t]);
                products += fromOtherCycles * x[t];
                squares += fromOtherCycles * fromOtherCycles;
            }
        }
        double kept = products > 0 ? Math.min(1, products / squares) : 0;
        // With all cycles the noise is smaller than with all but one, so more of the means is kept.
        double cycles = (double) Vectors.observed(x).length / period;
        double finallyKept = kept / (kept + (1 - kept) * Math.max(1, cycles - 1) / cycles);
        return new SmoothSeasons(
                Vectors.of(period, s -> finallyKept * sums[s] / Math.max(1, weights[s])),
                reach,
                kept * (2 * products - kept * squares));
    }
}
