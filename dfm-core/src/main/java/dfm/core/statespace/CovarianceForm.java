package dfm.core.statespace;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The Kalman filter and the smoother of de Jong (Durbin and Koopman, 2012, Sections 4.3, 4.4 and 4.7), which inverts no
 * covariance of the state.
 *
 * <p>The covariances do not depend on the values. A period whose matrices and incoming covariance equal those of a recent
 * period takes over that period's results, so a steady state, or a steady cycle, costs only the means.
 */
final class CovarianceForm {
    private final StateSpace system;
    private final Forward[] steps;
    private final double[][] means;
    private final double[][] innovations;
    private final double[] logDensities;

    private CovarianceForm(StateSpace system) {
        this.system = system;
        steps = new Forward[system.periods()];
        means = new double[steps.length][];
        innovations = new double[steps.length][];
        logDensities = new double[steps.length];
    }

    static Smoothed smooth(StateSpace system) {
        CovarianceForm form = new CovarianceForm(system);
        form.filter();
        return form.smoothBackwards();
    }

    private void filter() {
        List<Transition> departures = system.departures();
        Dense covariance = system.initial();
        double[] mean = new double[covariance.rows()];
        for (int t = 0; t < steps.length; t++) {
            steps[t] = forward(t, departures.get(t), covariance);
            means[t] = correct(t, mean);
            mean = steps[t].onward.times(mean);
            covariance = steps[t].next;
        }
    }

    private Forward forward(int t, Transition onward, Dense predicted) {
        Measurement measurement = system.measurements().get(t);
        for (int s = t - 1; s >= Math.max(0, t - Kalman.LONGEST_CYCLE); s--) {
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
        double[] score = new double[0];
        for (int t = steps.length - 1; t >= 0; t--) {
            results[t] = backward(results, t);
            score = revise(t, score);
        }
        return Smoothed.of(
                means, Arrays.stream(results).map(result -> result.covariances).toList(), Vectors.sum(logDensities));
    }

    private Backward backward(Backward[] results, int t) {
        if (t == steps.length - 1) {
            return new Backward(steps[t], new Dense(0, 0), new Dense(0, 0));
        }
        Dense information = results[t + 1].outgoing;
        Dense later = results[t + 1].covariances.own();
        for (int s = t + 1; s <= Math.min(steps.length - 1, t + Kalman.LONGEST_CYCLE); s++) {
            if (steps[s] == steps[t]
                    && Kernels.isSteady(results[s].incoming, information)
                    && Kernels.isSteady(results[s].later, later)) {
                return results[s];
            }
        }
        return new Backward(steps[t], information, later);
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
            Dense reach = product(loadings, predicted);
            Dense errors = product(reach, loadings);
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
            Dense transposed = gain.transpose();
            filtered = Kernels.addSymmetricProduct(-1, transposed, transposed, predicted.copy());
            Dense product = onward.times(filtered);
            next = onward.propagateProduct(product);
            int[] leaving = onward.turnover().leaving();
            carried = Dense.of(leaving.length, product.rows(), (k, j) -> product.get(j, leaving[k]));
        }
    }

    /**
     * One period of the smoother's covariances, from the information N[t+1] that later periods hold. Only those of the
     * elements that leave the state are new; W, which the filter carries, is their covariance with the next state.
     */
    private static final class Backward {
        final Dense incoming;
        final Dense later;
        final Turnover.Covariances covariances;
        final Dense outgoing;

        Backward(Forward step, Dense incoming, Dense later) {
            this.incoming = incoming;
            this.later = later;
            int[] leaving = step.onward.turnover().leaving();
            Dense weighted = product(step.carried, incoming);
            Dense own = Dense.of(leaving.length, leaving.length, (a, b) -> step.filtered.get(leaving[a], leaving[b]));
            Kernels.addSymmetricProduct(-1, weighted, step.carried, own);
            Dense cross = Kernels.addProduct(-1, weighted, step.next, step.carried.copy());
            covariances = step.onward.turnover().assemble(own, cross, later);

            // With M = T' N T and X = M G', U'U + (I - U'G) M (I - G'U) is the symmetric part of M + (U' (I + G X) - 2
            // X) U.
            Dense pulled = step.onward.pullBack(incoming);
            Dense reach = product(pulled, step.gain);
            Dense inner = Kernels.addProduct(1, step.gain, reach.transpose(), Dense.identity(step.gain.rows()));
            Dense design = step.design.transpose();
            outgoing = Kernels.symmetrize(
                    Kernels.addProduct(1, Kernels.addProduct(1, design, inner, reach.scaled(-2)), design, pulled));
        }
    }

    /** Returns A B'. */
    private static Dense product(Dense a, Dense b) {
        return Kernels.addProduct(1, a, b, new Dense(a.rows(), b.rows()));
    }
}
