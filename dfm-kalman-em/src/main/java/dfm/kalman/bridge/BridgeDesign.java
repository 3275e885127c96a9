package dfm.kalman.bridge;

import dfm.core.data.AggregationRule;
import dfm.core.data.Aggregations;
import dfm.core.data.OwnPeriods;
import dfm.core.model.TargetedRidge;
import dfm.kalman.bridge.BridgeEquation.Term;
import dfm.kalman.bridge.BridgeEquation.Timing;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The candidate sums of a window's indicators, and the estimation of a target's equation on them. */
final class BridgeDesign {
    /** Above this autocorrelation an indicator is like a level, such as a survey or housing starts, and its change is a candidate. */
    private static final double PERSISTENT = 0.8;

    /** A period is left out if its target lies this many interquartile ranges from the median. */
    private static final double EXTREME_TARGET = 5;

    /** Or if this share of the indicators is clipped in a row that it sums. A deep recession clips about a tenth. */
    private static final double EXTREME_SHARE = 0.25;

    /** Another aggregation replaces the usual one, the growth of a flow, if it leaves less than this share of its error variance. */
    private static final double CLEARLY_BETTER = 0.8;

    private static final double MOST_PERSISTENT = 0.98;

    private record Summation(AggregationRule rule, int stride, int phase) {}

    private final CarriedIndicators carried;
    private final Dense clipped;
    private final List<Term> candidates = new ArrayList<>();
    private final boolean[] extreme;
    private final Map<Summation, Dense> sums = new HashMap<>();

    BridgeDesign(CarriedIndicators carried) {
        this.carried = carried;
        clipped = carried.clipped();
        int n = clipped.columns();
        for (int i = 0; i < n; i++) {
            candidates.add(new Term(i, Timing.CURRENT, 0));
            candidates.add(new Term(i, Timing.PREVIOUS, 0));
            if (autocorrelation(clipped.column(i)) > PERSISTENT) {
                candidates.add(new Term(i, Timing.CHANGE, 0));
            }
        }
        extreme = new boolean[clipped.rows()];
        for (int t = 0; t < extreme.length; t++) {
            int row = t;
            extreme[t] = IntStream.range(0, n)
                            .filter(i -> clipped.get(row, i) != carried.values().get(row, i))
                            .count()
                    > EXTREME_SHARE * n;
        }
    }

    /** Takes values about zero, with NaN for gaps. */
    private static double autocorrelation(double[] x) {
        double[] seen = Vectors.observed(x);
        double squares = Vectors.dot(seen, seen);
        return squares > 0
                ? Vectors.sum(Vectors.observed(Vectors.of(x.length - 1, t -> x[t] * x[t + 1]))) / squares
                : 0;
    }

    BridgeEquation fit(String name, double[] column, int stride, int most) {
        int phase = OwnPeriods.lastObserved(column) % stride;
        double[] y = ordinary(column, stride, phase);
        AggregationRule best = AggregationRule.FLOW_CHANGE;
        TargetedRidge ridge = TargetedRidge.fit(sums(best, stride, phase), y, most);
        double toBeat = CLEARLY_BETTER * ridge.unexplained();
        for (AggregationRule rule : List.of(AggregationRule.FLOW, AggregationRule.STOCK)) {
            TargetedRidge other = TargetedRidge.fit(sums(rule, stride, phase), y, most);
            if (other.unexplained() < toBeat) {
                best = rule;
                ridge = other;
                toBeat = other.unexplained();
            }
        }
        return equation(name, stride, best, ridge, sums(best, stride, phase), y);
    }

    private BridgeEquation equation(
            String name, int stride, AggregationRule rule, TargetedRidge ridge, Dense x, double[] y) {
        double[] residuals = Vectors.of(y.length, k -> y[k] - ridge.predict(j -> x.get(k, j)));
        double[] seen = Vectors.observed(residuals);
        double found = autocorrelation(residuals);
        // Shrunk as by James and Stein, and to zero within two standard errors.
        double persistence = found * Math.max(0, 1 - 4 / (seen.length * found * found));
        return new BridgeEquation(
                name,
                stride,
                rule,
                IntStream.range(0, ridge.chosen().length)
                        .mapToObj(k -> {
                            Term term = candidates.get(ridge.chosen()[k]);
                            return new Term(term.indicator(), term.timing(), ridge.slopes()[k]);
                        })
                        .toList(),
                ridge.intercept(),
                Vectors.clipped(persistence, MOST_PERSISTENT),
                ridge.optimism() * Vectors.dot(seen, seen) / seen.length,
                ridge.optimism());
    }

    /** Returns the target by period, without the extreme periods and the first, whose sums are incomplete. A target that is mostly such keeps all. */
    private double[] ordinary(double[] column, int stride, int phase) {
        double[] all = Vectors.of(periods(stride, phase), k -> column[phase + k * stride]);
        double[] sorted = Vectors.sorted(all);
        double reach = EXTREME_TARGET * (Vectors.quantile(sorted, 0.75) - Vectors.quantile(sorted, 0.25));
        double[] kept = Vectors.of(all.length, k -> {
            int first = phase + k * stride - 2 * (stride - 1);
            boolean odd = first < 0
                    || (reach > 0 && Math.abs(all[k] - Vectors.quantile(sorted, 0.5)) > reach)
                    || IntStream.rangeClosed(first, phase + k * stride).anyMatch(row -> extreme[row]);
            return odd ? Double.NaN : all[k];
        });
        return 2 * Vectors.observed(kept).length > sorted.length ? kept : all;
    }

    private int periods(int stride, int phase) {
        return (clipped.rows() - phase + stride - 1) / stride;
    }

    private Dense sums(AggregationRule rule, int stride, int phase) {
        double[] weights = Aggregations.weights(rule, stride);
        return sums.computeIfAbsent(
                new Summation(rule, stride, phase),
                same -> Dense.of(periods(stride, phase), candidates.size(), (k, j) -> candidates
                        .get(j)
                        .sum(clipped, carried.calm(), weights, stride, phase + k * stride)));
    }
}
