package dfm.api.support;

import java.util.Arrays;

/**
 * What it takes of a series' history to tell an absurd forecast, and to sum forecasts over the series' own periods.
 *
 * @param low its least value; NaN if it has none
 * @param high its greatest
 * @param pace the change in a period that its trend makes plausible
 * @param stride the rows in one of its periods
 */
public record SeriesRange(double low, double high, double pace, int stride) {
    /** The kind of the warning. */
    public static final String KIND = "implausible";

    /** Its text, which the names of the series follow. */
    public static final String COMPLAINT =
            "Forecasts lie absurdly far from the history, as can happen after a level shift or an extreme period."
                    + " Use the estimator auto on the untransformed series, or clip with outliers=4. Do not trust those of";

    /** A forecast may leave the range by this share of it. A stationary series hardly ever sets such a record. */
    public static final double MARGIN = 0.5;

    /** It may also follow a trend this many times as steep as any seen, which leaves room for compound growth. */
    private static final double STEEPER = 3;

    /** The recent trend is the median of this many changes, which one break does not move. */
    private static final int RECENT = 12;

    /** A constant series is forecast to this share of its level. */
    private static final double ROUNDING = 1e-9;

    /** Measures a series that may have gaps. */
    public static SeriesRange of(double[] values, int stride) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        int seen = 0;
        for (double value : values) {
            // Records are rare, so one test that is nearly always passed is quicker than taking both extremes.
            if (value >= low && value <= high) {
                seen++;
            } else if (!Double.isNaN(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
                seen++;
            }
        }
        if (seen == 0) {
            return new SeriesRange(Double.NaN, Double.NaN, 0, stride);
        }
        int count = Math.max(1, Math.min(RECENT, seen - 1));
        double[] changes = lastChanges(values, count);
        Arrays.sort(changes);
        double recent = Math.abs(changes[(count - 1) / 2] + changes[count / 2]) / 2;
        return new SeriesRange(low, high, Math.max(recent, (high - low) / seen), stride);
    }

    /** Returns the last changes from one value to the next, and zeros where there are too few. */
    private static double[] lastChanges(double[] values, int count) {
        double[] changes = new double[count];
        double later = Double.NaN;
        for (int t = values.length - 1, found = 0; t >= 0 && found < count; t--) {
            if (!Double.isNaN(values[t])) {
                if (!Double.isNaN(later)) {
                    changes[found++] = later - values[t];
                }
                later = values[t];
            }
        }
        return changes;
    }

    /** Tells whether any of the forecasts for steps 1, 2 and so on is absurd. */
    public boolean excludes(double[] forecasts) {
        double margin = MARGIN * (high - low) + ROUNDING * Math.max(Math.abs(low), Math.abs(high));
        for (int step = 0; step < forecasts.length; step++) {
            int periodsAhead = step / stride + 1;
            double reach = margin + STEEPER * pace * periodsAhead;
            if (forecasts[step] < low - reach || forecasts[step] > high + reach) {
                return true;
            }
        }
        return false;
    }
}
