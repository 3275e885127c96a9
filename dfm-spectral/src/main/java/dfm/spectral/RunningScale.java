package dfm.spectral;

import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Each series' mean and spread over the rows so far, by Welford's recursion.
 *
 * @param count the number of its values
 * @param mean their mean, or 0 before the first
 * @param squares their squared deviations from it, summed
 * @param low the least of them
 * @param high the greatest
 */
record RunningScale(double[] count, double[] mean, double[] squares, double[] low, double[] high) {
    /** A series whose spread is below this share of its level varies by rounding error alone. */
    private static final double FLAT = 1e-13;

    /** The interquartile range of a standard normal variable. */
    private static final double NORMAL_RANGE = 1.349;

    /** Fewer values say too little about the spread to call another an outlier. */
    private static final int FEWEST_TO_JUDGE = 16;

    /** With this many values, a block more moves a series' mean and spread by little. */
    private static final int MATURE = 64;

    static RunningScale empty(int n) {
        return new RunningScale(new double[n], new double[n], new double[n], new double[n], new double[n]);
    }

    RunningScale after(Dense rows) {
        RunningScale next = new RunningScale(count.clone(), mean.clone(), squares.clone(), low.clone(), high.clone());
        for (int t = 0; t < rows.rows(); t++) {
            for (int i = 0; i < count.length; i++) {
                double value = rows.get(t, i);
                if (!Double.isNaN(value)) {
                    next.low[i] = next.count[i] == 0 ? value : Math.min(next.low[i], value);
                    next.high[i] = next.count[i] == 0 ? value : Math.max(next.high[i], value);
                    double deviation = value - next.mean[i];
                    next.count[i]++;
                    next.mean[i] += deviation / next.count[i];
                    next.squares[i] += deviation * (value - next.mean[i]);
                }
            }
        }
        return next;
    }

    /** Returns each standard deviation, or 0 for a series that has not varied. */
    double[] deviations() {
        return Vectors.of(count.length, i -> {
            double spread = count[i] < 2 ? 0 : Math.sqrt(squares[i] / (count[i] - 1));
            return spread > FLAT * Math.abs(mean[i]) ? spread : 0;
        });
    }

    /** Standardizes rows. A series that has not varied is all gaps. */
    Dense standardize(Dense rows) {
        double[] unit = deviations();
        return Dense.of(
                rows.rows(), unit.length, (t, i) -> unit[i] > 0 ? (rows.get(t, i) - mean[i]) / unit[i] : Double.NaN);
    }

    /** Clips values at some interquartile ranges from the mean, taking each series for normal. */
    Dense clip(Dense rows, double ranges) {
        double[] unit = deviations();
        return Dense.of(rows.rows(), unit.length, (t, i) -> {
            double reach = ranges * NORMAL_RANGE * unit[i];
            double value = rows.get(t, i);
            return judges(i) && reach > 0 ? Math.max(mean[i] - reach, Math.min(mean[i] + reach, value)) : value;
        });
    }

    /** Tells whether this scale may serve for a few more rows: each series is mature, or has not changed. */
    boolean standsFor(RunningScale later) {
        double[] before = deviations();
        double[] now = later.deviations();
        return IntStream.range(0, count.length)
                .allMatch(i -> later.count[i] == count[i] || (count[i] >= MATURE && (before[i] > 0 || now[i] == 0)));
    }

    /** Returns about the square that a new standardized value has once the scale includes it, as that of a window would. */
    double squareWithin(int series, double standardized) {
        double square = standardized * standardized;
        return square / (1 + square / count[series]);
    }

    boolean judges(int series) {
        return count[series] >= FEWEST_TO_JUDGE;
    }

    Scaling scaling(List<String> series) {
        double[] unit = deviations();
        int[] position = new int[unit.length];
        int kept = 0;
        for (int i = 0; i < unit.length; i++) {
            position[i] = unit[i] > 0 ? kept++ : -1;
        }
        return new Scaling(series, Vectors.of(unit.length, i -> count[i] > 0 ? mean[i] : Double.NaN), unit, position);
    }
}
