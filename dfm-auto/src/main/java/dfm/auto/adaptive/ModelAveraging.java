package dfm.auto.adaptive;

import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;

/**
 * Bayesian model averaging for many series, with the models' prior probabilities learnt from all of them (empirical Bayes).
 *
 * @param independence what one series' evidence is worth to the others: 1 if they are unrelated, and 1 / n if all move as one
 */
record ModelAveraging(double independence) {
    /** EM's steps on the prior. It has a single maximum, and the weights then move by less than a percent. */
    private static final int ITERATIONS = 15;

    /** The Dirichlet prior gives the simplest model this many series, and all models together one more. */
    private static final double SIMPLEST_COUNT = 2;

    /** Measures the independence by the squared correlations of the series' changes, less those that chance gives. */
    static ModelAveraging of(Panel window) {
        Dense z = Windows.standardize(Scaling.of(window), window);
        Dense unit = z.rowRange(1, z.rows())
                .minus(z.rowRange(0, z.rows() - 1))
                .centred()
                .unitColumns();
        double norm = (unit.rows() < unit.columns() ? unit.rowGram() : unit.gram()).norm();
        double squaresPerSeries = norm * norm / Math.max(1, unit.columns());
        double byChance = (double) unit.columns() / unit.rows();
        return new ModelAveraging(1 / Math.max(1, squaresPerSeries - byChance));
    }

    /** Turns log marginal likelihoods into probabilities. They are raised to a power below 1, since no model is the true one. */
    static double[] probabilities(double[] logEvidence, double power) {
        double best = Double.NEGATIVE_INFINITY;
        for (double evidence : logEvidence) {
            best = Math.max(best, evidence);
        }
        double[] odds = new double[logEvidence.length];
        for (int m = 0; m < odds.length; m++) {
            odds[m] = Math.exp(power * (logEvidence[m] - best));
        }
        return Vectors.normalized(odds);
    }

    /**
     * Returns each series' posterior probabilities of the same models, of which the first is the simplest. So a panel of
     * noise comes to expect noise.
     */
    List<double[]> posteriors(List<double[]> logEvidence, double power) {
        List<double[]> likelihoods =
                logEvidence.stream().map(own -> probabilities(own, power)).toList();
        List<double[]> posteriors = likelihoods.stream().map(double[]::clone).toList();
        for (int iteration = 0; iteration < ITERATIONS && !logEvidence.isEmpty(); iteration++) {
            int models = logEvidence.get(0).length;
            double[] prior = Vectors.of(models, m -> (m == 0 ? SIMPLEST_COUNT : 0) + 1.0 / models);
            for (double[] own : posteriors) {
                Vectors.addScaled(prior, independence, own);
            }
            for (int i = 0; i < posteriors.size(); i++) {
                applyBayesRule(prior, likelihoods.get(i), posteriors.get(i));
            }
        }
        return posteriors;
    }

    private static void applyBayesRule(double[] prior, double[] likelihood, double[] posterior) {
        double inverse = 1 / Vectors.dot(prior, likelihood);
        for (int m = 0; m < posterior.length; m++) {
            posterior[m] = prior[m] * likelihood[m] * inverse;
        }
    }
}
