package dfm.kalman;

import dfm.core.statespace.SparseRow;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Numbers all that a model with AR(1) noise does not observe: the factors, and the values x of single periods within each
 * series' span. It depends on the data, not on the estimates.
 *
 * <p>Each x is a known number plus a combination of the unknowns. A flow's value fixes the middle one of the periods that it
 * sums, given the others. So it takes away an unknown, and no exact observation is left.
 */
final class Unknowns {
    private final StateLayout layout;
    private final Structure structure;

    /** For each period, the numbers of the factors of that period and of the {@link Structure#depth} before, the newest first. */
    private final int[][] factors;

    /** Series by periods. */
    private final double[][] known;

    private final SparseRow[][] combinations;
    private final int[] reach;
    private int count;
    private int observations;
    private double logJacobian;

    private Unknowns(StateLayout layout) {
        this.layout = layout;
        structure = layout.structure();
        factors = new int[layout.periods()][];
        known = new double[structure.series()][layout.periods()];
        combinations = new SparseRow[structure.series()][layout.periods()];
        Arrays.stream(combinations).forEach(own -> Arrays.fill(own, SparseRow.ZERO));
        number();
        for (int i = 0; i < known.length; i++) {
            substituteValues(i);
        }
        reach = findReach();
    }

    /** Returns nothing if a flow has values so close together that one sums the middle period of another. */
    static Optional<Unknowns> of(StateLayout layout) {
        for (int i = 0; i < layout.structure().series(); i++) {
            int nearest = layout.structure().weights(i).length / 2;
            for (int t = 0; t < layout.periods(); t++) {
                for (int back = 1; back <= Math.min(t, nearest); back++) {
                    if (layout.frame(t).observes(i) && layout.frame(t - back).observes(i)) {
                        return Optional.empty();
                    }
                }
            }
        }
        return Optional.of(new Unknowns(layout));
    }

    /** Returns how far the period that a value fixes lies before the value's own. */
    private int middle(int i) {
        return (structure.weights(i).length - 1) / 2;
    }

    private boolean isFixed(int t, int i) {
        int observed = t + middle(i);
        return t >= 0 && observed < layout.periods() && layout.frame(observed).observes(i);
    }

    /** Numbers in the order of time. The periods from a fixed one to its flow's value come together, which narrows the band. */
    private void number() {
        int width = structure.factors();
        int[] stack = new int[width * (structure.depth() + 1)];
        for (int t = 1 - structure.depth(); t < layout.periods(); t++) {
            stack = stack.clone();
            System.arraycopy(stack, 0, stack, width, stack.length - width);
            for (int k = 0; k < width; k++) {
                stack[k] = count++;
            }
            if (t >= 0) {
                factors[t] = stack;
                numberValues(t);
            }
        }
    }

    private void numberValues(int t) {
        for (int i = 0; i < known.length; i++) {
            if (t < layout.first(i) || t > layout.last(i)) {
                continue;
            }
            int last = isFixed(t - 1, i) ? Math.max(t, t - 1 + middle(i)) : t;
            for (int s = t; s <= last; s++) {
                if (!isFixed(s, i) && !isUnknown(s, i)) {
                    combinations[i][s] = SparseRow.single(count++, 1);
                }
            }
        }
    }

    private void substituteValues(int i) {
        double[] weights = structure.weights(i);
        int middle = middle(i);
        for (int t = layout.first(i); t <= layout.last(i); t++) {
            if (layout.frame(t).observes(i)) {
                SparseRow others = SparseRow.ZERO;
                for (int lag = 0; lag < weights.length; lag++) {
                    if (lag != middle) {
                        others = others.plus(-weights[lag] / weights[middle], combinations[i][t - lag], 0);
                    }
                }
                combinations[i][t - middle] = others;
                known[i][t - middle] = layout.values(t)[i] / weights[middle];
                observations++;
                logJacobian -= Math.log(weights[middle]);
            }
        }
    }

    /** The first state's factors share a term. So do those in each later shock, with the values that a series' shock involves. */
    private int[] findReach() {
        int[] last = IntStream.range(0, count).toArray();
        int involved = structure.factors() * Math.max(structure.lags() + 1, structure.loadingLags() + 2);
        for (int t = 0; t < factors.length; t++) {
            int[] ofFactors = Arrays.copyOf(factors[t], t == 0 ? structure.factorStates() : involved);
            join(last, ofFactors);
            int[] loaded = Arrays.copyOf(factors[t], structure.equationStates());
            for (int i = 0; i < known.length; i++) {
                if (t <= layout.last(i) && hasUnknownShock(t, i)) {
                    join(
                            last,
                            loaded,
                            unknown(t, i).indices(),
                            unknown(t - 1, i).indices());
                }
            }
        }
        for (int j = 1; j < count; j++) {
            last[j] = Math.max(last[j], last[j - 1]);
        }
        return last;
    }

    private static void join(int[] last, int[]... term) {
        int least = Integer.MAX_VALUE;
        int greatest = 0;
        for (int[] indices : term) {
            for (int index : indices) {
                least = Math.min(least, index);
                greatest = Math.max(greatest, index);
            }
        }
        last[least] = Math.max(last[least], greatest);
    }

    /** Returns the edge of the band, as {@link dfm.core.statespace.BandedGaussian.Terms} takes it. */
    int[] reach() {
        return reach;
    }

    /** Returns the numbers of the state's factors in a period, and after the first period, of one more lag. */
    int[] factors(int t) {
        return factors[t];
    }

    /** Returns a combination of a period's factors as one of the unknowns. */
    SparseRow ofFactors(int t, SparseRow ofState) {
        int[] indices = new int[ofState.indices().length];
        for (int k = 0; k < indices.length; k++) {
            indices[k] = factors[t][ofState.indices()[k]];
        }
        return new SparseRow(indices, ofState.weights());
    }

    /** Returns the known part of x, which is 0 outside the span. */
    double known(int t, int i) {
        return t < 0 ? 0 : known[i][t];
    }

    SparseRow unknown(int t, int i) {
        return t < 0 ? SparseRow.ZERO : combinations[i][t];
    }

    private boolean isUnknown(int t, int i) {
        return unknown(t, i).indices().length > 0;
    }

    /** Tells whether the shock to a series' noise involves a value that is not observed. */
    boolean hasUnknownShock(int t, int i) {
        return isUnknown(t, i) || isUnknown(t - 1, i);
    }

    /** Returns the part of the log-likelihood that no estimate changes. */
    double logConstant() {
        return logJacobian - observations * Math.log(2 * Math.PI) / 2;
    }
}
