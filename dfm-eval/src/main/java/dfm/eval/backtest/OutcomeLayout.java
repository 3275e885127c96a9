package dfm.eval.backtest;

import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Where each number of a task's outcome stands: by horizon, then field, then series.
 *
 * @param targets the positions of the scored series in the panel
 * @param sums the number of weighted sums whose variances are scored: the targets alone, equal weights, the portfolios
 * @param horizons their number
 * @param quantiles the number of quantiles that are kept for each target
 */
public record OutcomeLayout(int[] targets, int sums, int horizons, int quantiles) {
    public enum Field {
        MEAN,
        LOWER,
        UPPER,
        PINBALL,
        CRPS,
        /** The number of deciles that lie below the outcome. */
        DECILES_BELOW,
        /** Target by target. */
        QUANTILES,
        /** Each sum's outcome less its mean over the window. */
        DEVIATION,
        VARIANCE,
        /** Of all series together, per series. */
        JOINT_LOG_LIKELIHOOD,
        MIN_VARIANCE_RETURN,
        /** 1 if the covariance is singular. */
        SINGULAR
    }

    private static final List<Field> FIELDS = List.of(Field.values());

    static OutcomeLayout of(Plan plan, Panel panel) {
        int[] targets = (plan.targets().isEmpty() ? panel.series() : plan.targets())
                .stream().mapToInt(panel::indexOf).toArray();
        return new OutcomeLayout(
                targets,
                plan.covariance() ? targets.length + 1 + plan.portfolios().size() : 0,
                plan.horizons().size(),
                plan.quantiles().size());
    }

    private int width(Field field) {
        return switch (field) {
            case MEAN, LOWER, UPPER, PINBALL, CRPS, DECILES_BELOW -> targets.length;
            case QUANTILES -> targets.length * quantiles;
            case DEVIATION, VARIANCE -> sums;
            case JOINT_LOG_LIKELIHOOD, MIN_VARIANCE_RETURN, SINGULAR -> 1;
        };
    }

    /** Returns the position of a field's first number at the k-th horizon. */
    int at(int k, Field field) {
        int before = 0;
        int all = 0;
        for (Field other : FIELDS) {
            before = other == field ? all : before;
            all += width(other);
        }
        return k * all + before;
    }

    /** Stores a field's numbers at the k-th horizon. */
    void put(double[] outcome, int k, Field field, double... numbers) {
        System.arraycopy(numbers, 0, outcome, at(k, field), width(field));
    }

    /** Stores a number for each target, from a function of its position in the panel. */
    void putTargets(double[] outcome, int k, Field field, IntToDoubleFunction ofSeries) {
        put(outcome, k, field, Vectors.of(targets.length, j -> ofSeries.applyAsDouble(targets[j])));
    }

    /** Returns an outcome in which no number is known yet. */
    double[] blank() {
        return Vectors.of(size(), k -> Double.NaN);
    }

    private int size() {
        return at(horizons, Field.MEAN);
    }
}
