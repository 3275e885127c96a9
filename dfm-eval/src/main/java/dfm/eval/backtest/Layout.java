package dfm.eval.backtest;

import dfm.api.Panel;
import java.util.List;

/**
 * Where each number of a task's outcome stands: by horizon, then field, then series.
 *
 * @param targets the positions of the scored series in the panel
 * @param sums the number of weighted sums whose variances are scored: the targets alone, equal weights, the portfolios
 * @param horizons their number
 */
record Layout(int[] targets, int sums, int horizons) {
    enum Field {
        MEAN,
        LOWER,
        UPPER,
        PINBALL,
        CRPS,
        /** Each sum's outcome less its mean over the window. */
        DEVIATION,
        VARIANCE,
        /** The joint log-likelihood per series, the minimum-variance portfolio's return, and 1 if singular. */
        JOINT
    }

    private static final List<Field> FIELDS = List.of(Field.values());

    static Layout of(Plan plan, Panel panel) {
        int[] targets = (plan.targets().isEmpty() ? panel.series() : plan.targets())
                .stream().mapToInt(panel::indexOf).toArray();
        return new Layout(
                targets,
                plan.covariance() ? targets.length + 1 + plan.portfolios().size() : 0,
                plan.horizons().size());
    }

    private int width(Field field) {
        return switch (field) {
            case MEAN, LOWER, UPPER, PINBALL, CRPS -> targets.length;
            case DEVIATION, VARIANCE -> sums;
            case JOINT -> 3;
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

    int size() {
        return at(horizons, Field.MEAN);
    }
}
