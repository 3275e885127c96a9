package dfm.kalman;

import dfm.api.InputException;
import dfm.core.forecast.Lazy;
import dfm.core.statespace.Measurement;
import dfm.core.statespace.SparseRow;
import dfm.core.statespace.StateSpace;
import dfm.core.statespace.Transition;
import dfm.kalman.StateLayout.Frame;
import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A factor model and its data in state-space form.
 *
 * <p>AR(1) noise is written e[t] = offset[t] + a combination of the state. For an observed value the offset is the value
 * and the combination is minus its common part. In a gap the offset decays and the combination is the held term. An
 * observed series is then quasi-differenced, y[t] - persistence offset[t-1], which leaves it white noise.
 */
final class FactorSystem {
    private final Estimates estimates;
    private final StateLayout layout;
    private final LocalMoments moments;
    private final int series;
    private final int factors;
    private final Transition companion;
    private final SparseRow[] common;
    private final SparseRow[] differenced;
    private final double[] persistence;
    private final boolean[] flows;
    private final Supplier<double[][]> offsets = Lazy.of(this::findOffsets);

    /** Takes a layout of rows from which the moving means are already taken. */
    FactorSystem(Estimates estimates, StateLayout layout, LocalMoments moments) {
        this.moments = moments;
        this.estimates = estimates;
        this.layout = layout;
        series = estimates.structure().series();
        factors = estimates.structure().factors();
        companion = estimates.dynamics().transition(estimates.structure().factorStates());
        persistence = estimates.equations().stream()
                .mapToDouble(Equation::persistence)
                .toArray();
        common = new SparseRow[series];
        differenced = new SparseRow[series];
        flows = new boolean[series];
        for (int i = 0; i < series; i++) {
            common[i] = estimates.common(i);
            flows[i] = estimates.structure().isFlow(i);
            SparseRow loadings = estimates.loadings(i);
            differenced[i] = loadings.plus(-persistence[i], loadings, factors);
        }
    }

    private double[][] findOffsets() {
        double[][] found = new double[layout.periods()][];
        double[] before = new double[series];
        for (int t = 0; t < found.length; t++) {
            found[t] = offsetsAfter(before, layout.values(t));
            before = found[t];
        }
        return found;
    }

    private double[] offsetsAfter(double[] before, double[] values) {
        double[] now = new double[series];
        for (int i = 0; i < series; i++) {
            now[i] = flows[i] || Double.isNaN(values[i]) ? persistence[i] * before[i] : values[i];
        }
        return now;
    }

    private boolean isAutoregressive() {
        return estimates.structure().isAutoregressive();
    }

    Estimates estimates() {
        return estimates;
    }

    StateLayout layout() {
        return layout;
    }

    LocalMoments moments() {
        return moments;
    }

    /** Returns the variance of a series' shock in a period. The one after the last stands for the future. */
    double noiseVariance(int t, int i) {
        return estimates.equations().get(i).variance() * moments.noiseScale(t, i);
    }

    Transition companion() {
        return companion;
    }

    SparseRow common(int i) {
        return common[i];
    }

    /** Returns the factors' part of x[t] - persistence x[t-1], for a series' values x before a flow sums them. */
    SparseRow differenced(int i) {
        return differenced[i];
    }

    /** Returns the known part of a series' noise. */
    double offset(int t, int i) {
        return isAutoregressive() ? offsets.get()[t][i] : 0;
    }

    /** Returns the part of a series' AR(1) noise of {@code lag} periods ago that is a combination of the state. */
    SparseRow noise(Frame frame, int i, int lag) {
        return frame.holds(i, lag)
                ? SparseRow.single(frame.slot(i, lag), 1)
                : SparseRow.ZERO.plus(-1, estimates.loadings(i), lag * factors);
    }

    /** Returns the combination that gives a series' value with its offset, but for white noise. */
    SparseRow signal(Frame frame, int i) {
        SparseRow sum = common[i];
        double[] weights = estimates.structure().weights(i);
        for (int lag = 0; isAutoregressive() && lag < weights.length; lag++) {
            sum = sum.plus(weights[lag], noise(frame, i, lag), 0);
        }
        return sum;
    }

    StateSpace stateSpace() {
        record Move(Frame from, Frame to) {}
        Map<Move, Transition> moves = new HashMap<>();
        IdentityHashMap<Frame, Measurement> patterns = new IdentityHashMap<>();
        List<Transition> transitions = new ArrayList<>();
        List<Measurement> measurements = new ArrayList<>();
        double[][] values = new double[layout.periods()][];
        for (int t = 0; t < values.length; t++) {
            int period = t;
            if (moments.isConstant()) {
                measurements.add(patterns.computeIfAbsent(layout.frame(t), same -> measurement(period)));
            } else {
                measurements.add(measurement(t));
            }
            if (t > 0 && moments.isConstant()) {
                transitions.add(
                        isAutoregressive()
                                ? moves.computeIfAbsent(
                                        new Move(layout.frame(t - 1), layout.frame(t)), same -> transitionInto(period))
                                : companion);
            } else if (t > 0) {
                transitions.add(transitionInto(t));
            }
            values[t] = isAutoregressive() && t > 0 ? quasiDifferences(t) : layout.values(t);
        }
        Dense initial = estimates
                .dynamics()
                .initial(companion.size())
                .orElseThrow(
                        () -> new InputException("The factors have no stationary distribution. Fit the model again."));
        return new StateSpace(withNoiseShocks(initial, 0), transitions, measurements, values);
    }

    private double[] quasiDifferences(int t) {
        double[] values = layout.values(t).clone();
        double[] before = offsets.get()[t - 1];
        for (int i = 0; i < values.length; i++) {
            values[i] -= persistence[i] * before[i];
        }
        return values;
    }

    private Measurement measurement(int t) {
        Frame frame = layout.frame(t);
        @Nullable SparseRow[] rows = new SparseRow[series];
        double[] variances = new double[series];
        for (int i = 0; i < series; i++) {
            if (!frame.observes(i)) {
                continue;
            }
            if (frame.holds(i, 0)) {
                rows[i] = signal(frame, i);
                continue;
            }
            variances[i] = shockVariance(t, i);
            if (frame.holds(i, 1)) {
                rows[i] = common[i].plus(persistence[i], noise(frame, i, 1), 0);
            } else {
                rows[i] = frame.continues(i) ? differenced[i] : common[i];
            }
        }
        return new Measurement(rows, variances, frame.size());
    }

    /** Returns the variance of a series' shock, which in its span's first period is all of its noise. */
    double shockVariance(int t, int i) {
        Equation equation = estimates.equations().get(i);
        return moments.noiseScale(t, i)
                * (layout.frame(t).continues(i) ? equation.variance() : equation.stationaryVariance());
    }

    private Transition transitionInto(int t) {
        Frame from = layout.frame(t - 1);
        Frame to = layout.frame(t);
        SparseRow[] rows = new SparseRow[to.size()];
        Arrays.setAll(rows, j -> j < companion.size() ? companion.row(j) : SparseRow.ZERO);
        for (int i = 0; i < series; i++) {
            if (to.holdsAny(i) && to.continues(i)) {
                if (to.holds(i, 0)) {
                    rows[to.slot(i, 0)] = SparseRow.ZERO.plus(persistence[i], noise(from, i, 0), 0);
                }
                for (int lag = 1; lag <= Math.max(1, layout.padding()); lag++) {
                    if (to.holds(i, lag)) {
                        rows[to.slot(i, lag)] = noise(from, i, lag - 1);
                    }
                }
            }
        }
        return new Transition(
                rows, from.size(), withNoiseShocks(companion.shocks().scaled(moments.factorScale(t)), t));
    }

    /** Extends a covariance of the factors by the shocks to the noise terms that enter the state. */
    private Dense withNoiseShocks(Dense ofFactors, int t) {
        Frame frame = layout.frame(t);
        int size = ofFactors.rows();
        Dense extended = Dense.of(frame.size(), frame.size(), (a, b) -> a < size && b < size ? ofFactors.get(a, b) : 0);
        for (int i = 0; i < series; i++) {
            if (frame.holds(i, 0)) {
                extended.set(frame.slot(i, 0), frame.slot(i, 0), shockVariance(t, i));
            }
        }
        return extended;
    }
}
