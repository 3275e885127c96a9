package dfm.auto;

import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Turns log evidence into weights.
 *
 * @param independence what one series' evidence is worth to the others: 1 if they are unrelated, and 1 / n if all move as one
 */
record Evidence(double independence) {
    private static final int ITERATIONS = 15;

    /** Measures the independence by the squared correlations of the series' changes, less those that chance gives. */
    static Evidence of(Panel window) {
        Dense z = Windows.standardize(Scaling.of(window), window);
        Dense changes =
                z.rowRange(1, z.rows()).minus(z.rowRange(0, z.rows() - 1)).centred();
        Dense unit = changes.scaledColumns(Arrays.stream(changes.columnSquares())
                .map(sum -> sum > 0 ? 1 / Math.sqrt(sum) : 0)
                .toArray());
        double squares = Math.pow((unit.rows() < unit.columns() ? unit.rowGram() : unit.gram()).norm(), 2)
                / Math.max(1, unit.columns());
        return new Evidence(1 / Math.max(1, squares - (double) unit.columns() / unit.rows()));
    }

    /** Returns weights that sum to 1. Evidence is tempered, since no candidate is the true model. */
    static double[] weights(double[] evidence, double temper) {
        double best = Arrays.stream(evidence).max().orElseThrow();
        return normalized(Vectors.of(evidence.length, e -> Math.exp(temper * (evidence[e] - best))));
    }

    private static double[] normalized(double[] weights) {
        return Vectors.scaled(weights, 1 / Vectors.sum(weights));
    }

    /**
     * Weighs the same candidates for many series. How common each candidate is, is learnt from all series by EM, so that a
     * panel of noise comes to expect noise. The first candidate is the simplest, and gets the most benefit of the doubt.
     */
    List<double[]> pooled(List<double[]> evidence, double temper) {
        List<double[]> likelihoods =
                evidence.stream().map(own -> weights(own, temper)).toList();
        List<double[]> posterior = likelihoods;
        for (int iteration = 0; iteration < ITERATIONS && !evidence.isEmpty(); iteration++) {
            int size = evidence.get(0).length;
            double[] common = Vectors.of(size, e -> (e == 0 ? 2 : 0) + 1.0 / size);
            posterior.forEach(own -> Vectors.addScaled(common, independence, own));
            posterior = likelihoods.stream()
                    .map(own -> normalized(Vectors.of(size, e -> own[e] * common[e])))
                    .toList();
        }
        return posterior;
    }
}
