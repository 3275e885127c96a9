package dfm.spectral;

import dfm.core.model.MovingVariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;

/** The weight of each period of the window in every moment (Appendix A.1, Section 10). */
final class MomentWeights {
    private static final double[] HALF_LIVES = {5, 10, 20, 40, 80, 160, Double.POSITIVE_INFINITY};

    /** The evidence for a half-life fades by this factor each period. */
    private static final double DISCOUNT = 0.99;

    private MomentWeights() {}

    static double[] sample(int periods) {
        return Vectors.of(periods, t -> 1.0 / (periods - 1));
    }

    static double[] ewma(int periods, double halfLife) {
        return unbiased(MovingVariance.weights(periods, halfLife));
    }

    /** Mixes the decays by their discounted one-step predictive likelihoods of the standardized rows. */
    static double[] bayes(Dense z) {
        double[] evidence =
                Arrays.stream(HALF_LIVES).map(halfLife -> evidence(z, halfLife)).toArray();
        double best = Arrays.stream(evidence).max().orElseThrow();
        double[] weights = new double[z.rows()];
        for (int k = 0; k < evidence.length; k++) {
            Vectors.addScaled(weights, Math.exp(evidence[k] - best), MovingVariance.weights(z.rows(), HALF_LIVES[k]));
        }
        return unbiased(Vectors.scaled(weights, 1 / Vectors.sum(weights)));
    }

    /** Each series' variance starts from a prior of 1 that counts as one period. */
    private static double evidence(Dense z, double halfLife) {
        MovingVariance[] variances = new MovingVariance[z.columns()];
        Arrays.setAll(variances, i -> MovingVariance.empty(MovingVariance.decay(halfLife)));
        double evidence = 0;
        for (int t = 0; t < z.rows(); t++) {
            double loss = 0;
            for (int i = 0; i < variances.length; i++) {
                double variance = variances[i].shrunkTo(1, 1);
                double square = z.get(t, i) * z.get(t, i);
                loss += Math.log(variance) + square / variance;
                variances[i].add(square);
            }
            evidence = DISCOUNT * evidence - loss / (2 * variances.length);
        }
        return evidence;
    }

    /** Generalizes the divisor W - 1 to weights that sum to 1. */
    private static double[] unbiased(double[] weights) {
        return Vectors.scaled(weights, 1 / (1 - Vectors.dot(weights, weights)));
    }

    /** Returns the number of equally weighted periods that hold as much information. */
    static double effectivePeriods(double[] weights) {
        return Vectors.sum(weights) * Vectors.sum(weights) / Vectors.dot(weights, weights);
    }
}
