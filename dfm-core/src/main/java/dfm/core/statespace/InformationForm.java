package dfm.core.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/**
 * The filter and smoother on inverse covariances, for systems whose observations all have noise and whose shocks have
 * full rank. It is a block Cholesky factorization of the states' banded precision (Chan and Jeliazkov, 2009).
 *
 * <p>Each period integrates out only the elements that leave the state, and the way back restores only those. Lags are
 * copied, so a companion form takes a fraction of the work of {@link CovarianceForm}, whose steady state it shares.
 */
final class InformationForm {
    /** Precisions may be far larger in some directions than in others, so they must agree more closely than covariances. */
    private static final double STEADY = 1e-14;

    /** Matrices that recur this far back are a whole cycle away. Nearer ones may be the other months of a quarter. */
    private static final int SHORT_CYCLE = 3;

    private final StateSpace system;
    private final Handover[] handovers;
    private final Forward[] steps;
    private final double[][] intercepts;

    private InformationForm(StateSpace system, Handover[] handovers) {
        this.system = system;
        this.handovers = handovers;
        steps = new Forward[handovers.length];
        intercepts = new double[handovers.length][];
    }

    /** Returns nothing if the system does not have this form. */
    static Optional<Smoothed> smooth(StateSpace system) {
        if (system.measurements().stream().anyMatch(Measurement::hasExactValues)) {
            return Optional.empty();
        }
        IdentityHashMap<Transition, Optional<Handover>> known = new IdentityHashMap<>();
        Handover[] handovers = new Handover[system.periods()];
        List<Transition> departures = system.departures();
        for (int t = 0; t < handovers.length; t++) {
            Optional<Handover> handover = known.computeIfAbsent(departures.get(t), Handover::of);
            if (handover.isEmpty()) {
                return Optional.empty();
            }
            handovers[t] = handover.get();
        }
        InformationForm form = new InformationForm(system, handovers);
        return Handover.first(system.initial())
                .map(form::filter)
                .filter(Double::isFinite)
                .map(form::smoothBackwards);
    }

    /** Returns the log-likelihood, or NaN if rounding error breaks the factorization. */
    private double filter(Handover start) {
        Dense precision = start.precision();
        double[] score = new double[precision.rows()];
        double logLikelihood = -start.logDeterminant() / 2;
        for (int t = 0; t < steps.length; t++) {
            Forward step = forward(t, precision);
            steps[t] = step;
            precision = step.next;
            logLikelihood += step.measurement.addScore(system.values()[t], score) - step.logDeterminant / 2;

            int leaving = step.handover.leaving();
            double[] joint = new double[leaving + precision.rows()];
            for (int a = 0; a < score.length; a++) {
                joint[step.handover.positions()[a]] = score[a];
            }
            double[] whitened = Kernels.addProduct(1, step.whitener, joint, new double[leaving]);
            logLikelihood += Vectors.dot(whitened, whitened) / 2;
            intercepts[t] = Kernels.addTransposeProduct(step.whitener, whitened, new double[leaving]);
            score = Kernels.addProduct(-1, step.coupling, whitened, Arrays.copyOfRange(joint, leaving, joint.length));
        }
        return logLikelihood;
    }

    private Forward forward(int t, Dense precision) {
        Measurement measurement = system.measurements().get(t);
        for (int s = t - 1; s >= Math.max(0, t - Kalman.LONGEST_CYCLE); s--) {
            if (steps[s].measurement == measurement && steps[s].handover.equals(handovers[t])) {
                if (Kernels.agree(steps[s].incoming, precision, STEADY)) {
                    return steps[s];
                } else if (t - s >= SHORT_CYCLE) {
                    break;
                }
            }
        }
        return new Forward(measurement, handovers[t], precision);
    }

    private Smoothed smoothBackwards(double logLikelihood) {
        double[][] means = new double[steps.length][];
        Backward[] results = new Backward[steps.length];
        double[] later = new double[0];
        Dense covariance = new Dense(0, 0);
        for (int t = steps.length - 1; t >= 0; t--) {
            results[t] = backward(results, t, covariance);
            covariance = results[t].covariances().own();
            double[] left = Kernels.addProduct(-1, steps[t].slopes, later, intercepts[t]);
            int[] positions = handovers[t].positions();
            means[t] = new double[positions.length];
            for (int a = 0; a < positions.length; a++) {
                means[t][a] = positions[a] < left.length ? left[positions[a]] : later[positions[a] - left.length];
            }
            later = means[t];
        }
        return Smoothed.of(
                means, Arrays.stream(results).map(Backward::covariances).toList(), logLikelihood);
    }

    private Backward backward(Backward[] results, int t, Dense later) {
        for (int s = t + 1; s <= Math.min(steps.length - 1, t + Kalman.LONGEST_CYCLE); s++) {
            if (steps[s] == steps[t] && Kernels.isSteady(results[s].incoming(), later)) {
                return results[s];
            }
        }
        Forward step = steps[t];
        Dense cross = Kernels.addProduct(-1, step.slopes, later, new Dense(step.slopes.rows(), later.rows()));
        Dense own = Kernels.addSymmetricProduct(-1, cross, step.slopes, step.spread.copy());
        return new Backward(later, step.handover.turnover().assemble(own, cross, later));
    }

    /**
     * One period's elimination. Let the joint precision be [D E'; E F], with D = L L' for the elements that leave. With
     * the coupling K = E L^-T, the later state has the precision F - K K'. Given that state, the elements that leave have
     * the covariance D^-1, and the slopes -L^-T K' on it.
     */
    private static final class Forward {
        final Measurement measurement;
        final Handover handover;
        final Dense incoming;
        final Dense whitener;
        final Dense coupling;
        final Dense slopes;
        final Dense spread;
        final Dense next;
        final double logDeterminant;

        Forward(Measurement measurement, Handover handover, Dense incoming) {
            this.measurement = measurement;
            this.handover = handover;
            this.incoming = incoming;
            int leaving = handover.leaving();
            int staying = handover.staying();
            Dense own = handover.precision().block(0, 0, leaving, leaving);
            Dense cross = handover.precision().block(leaving, 0, staying, leaving);
            next = handover.precision().block(leaving, leaving, staying, staying);
            addFiltered(own, cross);

            logDeterminant = handover.logDeterminant() + Kernels.factor(own);
            whitener = Kernels.invertLower(own);
            Dense transposed = whitener.transpose();
            coupling = Kernels.addProduct(1, cross, whitener, new Dense(staying, leaving));
            slopes = Kernels.addProduct(1, transposed, coupling, new Dense(leaving, staying));
            spread = Kernels.addSymmetricProduct(1, transposed, transposed, new Dense(leaving, leaving));
            Kernels.addSymmetricProduct(-1, coupling, coupling, next);
        }

        /** Adds what the past and this period's observations say of the state to the three blocks. */
        private void addFiltered(Dense own, Dense cross) {
            int[] positions = handover.positions();
            int leaving = handover.leaving();
            double[] past = incoming.data();
            double[] observed = measurement.information().data();
            for (int a = 0; a < positions.length; a++) {
                int row = positions[a];
                for (int b = 0; b < positions.length; b++) {
                    int column = positions[b];
                    double value = past[a * positions.length + b] + observed[a * positions.length + b];
                    if (row < leaving) {
                        if (column < leaving) {
                            own.add(row, column, value);
                        }
                    } else if (column < leaving) {
                        cross.add(row - leaving, column, value);
                    } else {
                        next.add(row - leaving, column - leaving, value);
                    }
                }
            }
        }
    }

    /** One period's smoothed covariances, from those of the later state. */
    private record Backward(Dense incoming, Turnover.Covariances covariances) {}
}
