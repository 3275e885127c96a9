package dfm.kalman.statespace;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * The Kalman filter and the smoother of de Jong (Durbin and Koopman, 2012, Sections 4.3, 4.4 and 4.7), which inverts no
 * covariance of the state.
 *
 * <p>The covariances do not depend on the values. A period whose matrices and incoming covariance equal those of a recent
 * period takes over that period's results, so a steady state, or a steady cycle, costs only the means.
 */
public final class Kalman {
    private static final int LONGEST_CYCLE = 60;

    private final StateSpace system;
    private final Forward[] steps;
    private final double[][] means;
    private final double[][] innovations;
    private final double[] logDensities;

    private Kalman(StateSpace system) {
        this.system = system;
        steps = new Forward[system.periods()];
        means = new double[steps.length][];
        innovations = new double[steps.length][];
        logDensities = new double[steps.length];
    }

    /** Filters and smooths. Time and memory are linear in the number of periods. */
    public static Smoothed smooth(StateSpace system) {
        Kalman kalman = new Kalman(system);
        kalman.filter();
        return kalman.smoothBackwards();
    }

    private void filter() {
        Transition end = new Transition(
                new SparseRow[0],
                system.measurements().get(steps.length - 1).loadings().columns(),
                new Dense(0, 0));
        Dense covariance = system.initial();
        double[] mean = new double[covariance.rows()];
        for (int t = 0; t < steps.length; t++) {
            steps[t] = forward(t, t + 1 < steps.length ? system.transitions().get(t) : end, covariance);
            means[t] = correct(t, mean);
            mean = steps[t].onward.times(mean);
            covariance = steps[t].next;
        }
    }

    private Forward forward(int t, Transition onward, Dense predicted) {
        Measurement measurement = system.measurements().get(t);
        for (int s = t - 1; s >= Math.max(0, t - LONGEST_CYCLE); s--) {
            if (steps[s].measurement == measurement
                    && steps[s].onward == onward
                    && Kernels.isSteady(steps[s].predicted, predicted)) {
                return steps[s];
            }
        }
        return new Forward(measurement, onward, predicted);
    }

    /** Turns the predicted mean into the filtered one. */
    private double[] correct(int t, double[] mean) {
        Forward step = steps[t];
        double[] errors = new double[step.gain.rows()];
        double rest = step.measurement.collapse(system.values()[t], errors);
        Kernels.addProduct(-1, step.measurement.loadings(), mean, errors);
        double[] whitened = Kernels.addProduct(1, step.whitener, errors, new double[errors.length]);
        innovations[t] = whitened;
        logDensities[t] = rest - (step.logDeterminant + Vectors.dot(whitened, 0, whitened, 0, whitened.length)) / 2;
        return Kernels.addTransposeProduct(step.gain, whitened, mean);
    }

    private Smoothed smoothBackwards() {
        Backward[] results = new Backward[steps.length];
        Dense information = new Dense(0, 0);
        double[] score = new double[0];
        for (int t = steps.length - 1; t >= 0; t--) {
            results[t] = backward(results, t, information);
            information = results[t].outgoing;
            score = revise(t, score);
        }
        return new Smoothed(
                means,
                Arrays.stream(results).map(result -> result.covariance).toArray(Dense[]::new),
                Arrays.stream(results, 0, steps.length - 1)
                        .map(result -> result.lagCovariance)
                        .toArray(Dense[]::new),
                logDensities);
    }

    private Backward backward(Backward[] results, int t, Dense information) {
        for (int s = t + 1; s <= Math.min(steps.length - 1, t + LONGEST_CYCLE); s++) {
            if (steps[s] == steps[t] && Kernels.isSteady(results[s].incoming, information)) {
                return results[s];
            }
        }
        return new Backward(steps[t], information);
    }

    /** Turns the filtered mean into the smoothed one, and returns r[t] = T' r[t+1] + U' (u - G T' r[t+1]). */
    private double[] revise(int t, double[] laterScore) {
        Forward step = steps[t];
        double[] score = step.onward.transposeTimes(laterScore);
        Kernels.addProduct(1, step.filtered, score, means[t]);
        Kernels.addProduct(-1, step.gain, score, innovations[t]);
        return Kernels.addTransposeProduct(step.design, innovations[t], score);
    }

    /** One period of the filter's covariances. With Z P Z' + H = L L', the design is U = L^-1 Z and the gain G = U P. */
    private static final class Forward {
        final Measurement measurement;
        final Transition onward;
        final Dense predicted;
        final Dense whitener;
        final double logDeterminant;
        final Dense design;
        final Dense gain;
        final Dense filtered;
        final Dense carried;
        final Dense next;

        Forward(Measurement measurement, Transition onward, Dense predicted) {
            this.measurement = measurement;
            this.onward = onward;
            this.predicted = predicted;
            Dense loadings = measurement.loadings();
            Dense reach = loadings.timesTranspose(predicted);
            Dense errors = reach.timesTranspose(loadings);
            for (int k = 0; k < measurement.noisyCount(); k++) {
                errors.set(k, k, errors.get(k, k) + 1);
            }
            Cholesky root = Cholesky.of(errors)
                    .orElseThrow(() ->
                            new IllegalStateException("The observations of a period have a singular covariance."));
            whitener = Kernels.invertLower(root.lower());
            logDeterminant = root.logDeterminant();
            design = whitener.times(loadings);
            gain = whitener.times(reach);
            filtered = predicted.minus(gain.gram());
            carried = onward.times(filtered);
            next = onward.propagateProduct(carried);
        }
    }

    /** One period of the smoother's covariances, from the information N[t+1] that later periods hold. */
    private static final class Backward {
        final Dense incoming;
        final Dense covariance;
        final Dense lagCovariance;
        final Dense outgoing;

        Backward(Forward step, Dense incoming) {
            this.incoming = incoming;
            Dense weighted = incoming.times(step.carried);
            covariance = Kernels.symmetrize(step.filtered.minus(step.carried.transposeTimes(weighted)));
            lagCovariance = step.carried.minus(step.next.times(weighted));
            // With M = T' N T and X = G M, U'U + (I - U'G) M (I - G'U) is the symmetric part of M + U' ((I + X G') U -
            // 2 X).
            Dense later = step.onward.pullBack(incoming);
            Dense reach = step.gain.timesTranspose(later);
            Dense inner = reach.timesTranspose(step.gain).plus(Dense.identity(reach.rows()));
            outgoing = Kernels.symmetrize(later.plus(
                    step.design.transposeTimes(inner.times(step.design).minus(reach.scaled(2)))));
        }
    }
}
