package dfm.pca;

import dfm.api.Panel;
import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.FactorWindow;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A series that is observed once in several rows, as A x of its unobserved values x. Values before the first row count as the mean.
 *
 * @param column its place among the standardized series
 * @param stride the rows in one of its periods
 * @param rule what gives the rows of A
 */
record Aggregate(int column, int stride, AggregationRule rule) {
    static List<Aggregate> find(FactorWindow window, Aggregations rules) {
        rules.requireLowerFrequency(window);
        Panel data = window.data();
        return Arrays.stream(window.scaling().kept())
                .filter(i -> data.stride(i) > 1)
                .mapToObj(i -> new Aggregate(
                        window.scaling().position()[i],
                        data.stride(i),
                        rules.ruleOf(data.series().get(i))))
                .toList();
    }

    double[] weights() {
        return Aggregations.weights(rule, stride);
    }

    /** Returns at every row the aggregate of the period that ends there. */
    double[] of(double[] values) {
        double[] weights = weights();
        double[] sums = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            for (int lag = 0; lag < weights.length && lag <= t; lag++) {
                sums[t] += weights[lag] * values[t - lag];
            }
        }
        return sums;
    }

    /**
     * Returns c + A'(AA')^-1 (observed - A c): the values nearest to the common component c that give the observed
     * aggregates. Only neighbouring periods overlap, so AA' is tridiagonal.
     */
    double[] distribute(double[] observed, double[] common) {
        double[] weights = weights();
        int[] ends = IntStream.range(0, observed.length)
                .filter(t -> !Double.isNaN(observed[t]))
                .toArray();
        double[] fitted = of(common);
        double[] pivots = new double[ends.length];
        double[] overlaps = new double[ends.length + 1];
        double[] solution = new double[ends.length + 1];
        for (int k = 0; k < ends.length; k++) {
            int length = Math.min(weights.length, ends[k] + 1);
            pivots[k] = Vectors.dot(weights, 0, weights, 0, length);
            solution[k] = observed[ends[k]] - fitted[ends[k]];
            if (k > 0) {
                int distance = ends[k] - ends[k - 1];
                overlaps[k] = distance < length ? Vectors.dot(weights, 0, weights, distance, length - distance) : 0;
                pivots[k] -= overlaps[k] * overlaps[k] / pivots[k - 1];
                solution[k] -= overlaps[k] * solution[k - 1] / pivots[k - 1];
            }
        }
        double[] values = common.clone();
        for (int k = ends.length - 1; k >= 0; k--) {
            solution[k] = (solution[k] - overlaps[k + 1] * solution[k + 1]) / pivots[k];
            for (int lag = 0; lag < weights.length && lag <= ends[k]; lag++) {
                values[ends[k] - lag] += weights[lag] * solution[k];
            }
        }
        return values;
    }

    /** Overwrites this series in a panel, and returns the sum of the squared changes. */
    double put(Dense panel, double[] values) {
        double change = 0;
        for (int t = 0; t < values.length; t++) {
            change += Math.pow(values[t] - panel.get(t, column), 2);
            panel.set(t, column, values[t]);
        }
        return change;
    }

    /** Returns a panel with the given series aggregated; the argument itself if there are none. */
    static Dense applyAll(List<Aggregate> aggregates, Dense panel) {
        Dense result = aggregates.isEmpty() ? panel : panel.copy();
        aggregates.forEach(series -> series.put(result, series.of(panel.column(series.column))));
        return result;
    }
}
