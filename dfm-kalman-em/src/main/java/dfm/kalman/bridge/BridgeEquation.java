package dfm.kalman.bridge;

import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.numerics.Dense;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The regression of one slower series on sums of the standardized indicators.
 *
 * @param stride the rows in one of its periods
 * @param persistence the autocorrelation of its errors about their moving mean
 * @param variance that of its errors in periods that are left out in turn
 * @param optimism the ratio of that variance to the one in the sample
 */
record BridgeEquation(
        String target,
        int stride,
        AggregationRule rule,
        List<Term> terms,
        double intercept,
        double persistence,
        double variance,
        double optimism) {
    /** What a sum of an indicator is taken of. */
    enum Timing {
        /** The target's period. */
        CURRENT,
        /** The change from the period before, for an indicator as persistent as a level. */
        CHANGE,
        /** The period before, for an indicator that leads. */
        PREVIOUS
    }

    record Term(int indicator, Timing timing, double slope) {
        /** Returns the sum for the period that ends in a row. Rows before the first hold the mean. */
        double sum(Dense values, Dense calm, double[] weights, int stride, int row) {
            return switch (timing) {
                case CURRENT -> sum(values, weights, row);
                case CHANGE -> sum(values, weights, row) - sum(values, weights, row - stride);
                case PREVIOUS -> sum(calm, weights, row - stride);
            };
        }

        private double sum(Dense values, double[] weights, int row) {
            double sum = 0;
            for (int lag = 0; lag < weights.length && lag <= row; lag++) {
                sum += weights[lag] * values.get(row - lag, indicator);
            }
            return sum;
        }
    }

    double fitted(Dense values, Dense calm, int row) {
        double[] weights = Aggregations.weights(rule, stride);
        return intercept
                + terms.stream()
                        .mapToDouble(term -> term.slope * term.sum(values, calm, weights, stride, row))
                        .sum();
    }

    /** Returns each indicator's weights at lags 0, 1 and so on. */
    Map<Integer, double[]> filter() {
        double[] weights = Aggregations.weights(rule, stride);
        Map<Integer, double[]> filter = new LinkedHashMap<>();
        for (Term term : terms) {
            double[] lags = filter.computeIfAbsent(term.indicator, i -> new double[weights.length + stride]);
            for (int lag = 0; lag < weights.length; lag++) {
                lags[lag] += term.timing == Timing.PREVIOUS ? 0 : term.slope * weights[lag];
                lags[lag + stride] += (term.timing == Timing.CURRENT ? 0 : term.timing == Timing.CHANGE ? -1 : 1)
                        * term.slope
                        * weights[lag];
            }
        }
        return filter;
    }
}
