package dfm.core.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The errors of the last smoothed states, jointly. Given the data, the states are a Markov chain backwards in time (Carter
 * and Kohn, 1994): a_t = J_t a_t+1 + an independent shock, with J_t = Cov(a_t, a_t+1) Var(a_t+1)^+.
 */
public final class SmoothingErrors {
    private final Smoothed states;
    private final Map<Integer, Link> links = new ConcurrentHashMap<>();

    /** J_t, and a root of the covariance of its shock. */
    private record Link(Dense gain, Dense root) {}

    public SmoothingErrors(Smoothed states) {
        this.states = states;
    }

    /**
     * Returns the responses of a combination of one period's state to independent shocks: those of the last period first,
     * then those of the period before, and so on back to its own.
     */
    public double[] responses(int period, double[] weights) {
        List<Dense> blocks = new ArrayList<>();
        double[] exposure = weights;
        for (int t = period; t < states.means().length; t++) {
            Link link = links.computeIfAbsent(t, this::link);
            blocks.add(Dense.ofRows(link.root.transposeTimes(exposure)));
            exposure = link.gain.transposeTimes(exposure);
        }
        Collections.reverse(blocks);
        return Dense.beside(blocks).data();
    }

    private Link link(int t) {
        Dense covariance = states.covariances()[t];
        if (t == states.means().length - 1) {
            return new Link(
                    new Dense(covariance.rows(), 0), Eigen.of(covariance).root());
        }
        Dense withNext = states.lagCovariances()[t];
        Dense gain =
                withNext.transposeTimes(Eigen.of(states.covariances()[t + 1]).power(-1));
        return new Link(
                gain,
                Eigen.of(covariance.minus(gain.times(withNext)).symmetrized()).root());
    }
}
