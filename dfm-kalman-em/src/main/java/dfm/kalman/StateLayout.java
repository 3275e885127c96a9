package dfm.kalman;

import dfm.core.forecast.Lazy;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * What is observed in each period, and which noise terms the state holds. It depends on the gaps, not on the estimates.
 *
 * <p>White noise is never held. AR(1) noise of an observed value is that value less its common part, so the state holds
 * only the terms in gaps and those of flows (Jungbacker, Koopman and van der Wel, 2011). Each series has a span of
 * periods outside which its noise is left out altogether.
 */
final class StateLayout {
    /** How far the spans reach beyond each series' first and last value. */
    enum Reach {
        /** Not at all, which is enough for the likelihood. */
        OBSERVED,
        /** To the last row, for forecasts. */
        END,
        /** To the first and the last row, to fill every gap. */
        ALL
    }

    private static final int OBSERVED = 1;
    private static final int CONTINUED = 2;
    private static final int HELD = 4;

    /** The arrangement of the state that periods with the same pattern share. */
    static final class Frame {
        private final int[] roles;
        private final int[] firstSlots;
        private final int size;

        private Frame(int[] roles, int factorStates) {
            this.roles = roles;
            firstSlots = new int[roles.length];
            int next = factorStates;
            for (int i = 0; i < roles.length; i++) {
                firstSlots[i] = next;
                next += Integer.bitCount(roles[i] / HELD);
            }
            size = next;
        }

        int size() {
            return size;
        }

        boolean observes(int series) {
            return (roles[series] & OBSERVED) != 0;
        }

        /** Tells whether the series' noise follows on from the period before. */
        boolean continues(int series) {
            return (roles[series] & CONTINUED) != 0;
        }

        boolean holdsAny(int series) {
            return roles[series] >= HELD;
        }

        boolean holds(int series, int lag) {
            return (roles[series] & (HELD << lag)) != 0;
        }

        /** Returns the element of the state that holds a series' noise of {@code lag} periods ago. */
        int slot(int series, int lag) {
            return firstSlots[series] + Integer.bitCount((roles[series] / HELD) & ((1 << lag) - 1));
        }
    }

    private final Structure structure;
    private final int padding;
    private final double[][] values;
    private final int[] first;
    private final int[] last;
    private final Frame[] frames;
    private final Supplier<Optional<Unknowns>> unknowns = Lazy.of(() -> Unknowns.of(this));

    /** Takes standardized rows with NaN for a gap. Its own periods count from the start of the padding. */
    StateLayout(Structure structure, double[][] rows, IntFunction<Reach> reach) {
        this.structure = structure;
        padding = structure.padding();
        double[] empty = new double[structure.series()];
        Arrays.fill(empty, Double.NaN);
        values = new double[padding + rows.length][];
        Arrays.setAll(values, t -> t < padding ? empty : rows[t - padding]);
        first = new int[empty.length];
        last = new int[empty.length];
        for (int i = 0; i < empty.length; i++) {
            findSpan(i, reach.apply(i));
        }
        frames = new Frame[values.length];
        int factorStates = structure.factorStates();
        Map<IntBuffer, Frame> known = new HashMap<>();
        for (int t = 0; t < frames.length; t++) {
            int[] roles = new int[empty.length];
            for (int i = 0; i < roles.length; i++) {
                roles[i] = role(t, i, reach.apply(i));
            }
            frames[t] = known.computeIfAbsent(IntBuffer.wrap(roles), key -> new Frame(roles, factorStates));
        }
    }

    /** Lays out rows less their moving means. */
    static StateLayout centred(Structure structure, double[][] rows, LocalMoments moments, IntFunction<Reach> reach) {
        return new StateLayout(structure, moments.centre(rows, structure.padding()), reach);
    }

    private void findSpan(int series, Reach reach) {
        int start = 0;
        int end = values.length - 1;
        while (start < end && Double.isNaN(values[start][series])) {
            start++;
        }
        while (reach == Reach.OBSERVED && end > start && Double.isNaN(values[end][series])) {
            end--;
        }
        first[series] = reach == Reach.ALL ? 0 : start - (structure.weights(series).length - 1);
        last[series] = end;
    }

    private int role(int t, int series, Reach reach) {
        boolean observed = !Double.isNaN(values[t][series]);
        int role = observed ? OBSERVED : 0;
        if (!structure.isAutoregressive() || t < first[series] || t > last[series]) {
            return role;
        }
        // The term of the period before serves an observation after a gap, and the moments of EM.
        int lags = Math.max(structure.weights(series).length, observed || reach == Reach.OBSERVED ? 2 : 1);
        for (int lag = 0; lag < lags && t - lag >= first[series]; lag++) {
            role |= structure.isFlow(series) || Double.isNaN(values[t - lag][series]) ? HELD << lag : 0;
        }
        return t > first[series] ? role | CONTINUED : role;
    }

    Structure structure() {
        return structure;
    }

    /** Returns the numbering for the banded form, if there is one. */
    Optional<Unknowns> unknowns() {
        return unknowns.get();
    }

    int padding() {
        return padding;
    }

    int periods() {
        return values.length;
    }

    double[] values(int t) {
        return values[t];
    }

    Frame frame(int t) {
        return frames[t];
    }

    int first(int series) {
        return first[series];
    }

    int last(int series) {
        return last[series];
    }
}
