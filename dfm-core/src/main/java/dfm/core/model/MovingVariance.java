package dfm.core.model;

import dfm.numerics.Vectors;

/** An exponentially weighted mean of squares, which takes one square at a time. */
public final class MovingVariance {
    private final double decay;
    private double variance;
    private double periods;

    private MovingVariance(double decay, double variance, double periods) {
        this.decay = decay;
        this.variance = variance;
        this.periods = periods;
    }

    /** Starts with nothing seen, so the first squares make up all of the mean. */
    public static MovingVariance empty(double decay) {
        return new MovingVariance(decay, 0, 0);
    }

    /** Starts as if a variance had held for ever. */
    public static MovingVariance startingAt(double variance, double decay) {
        return new MovingVariance(decay, variance, 1 / (1 - decay));
    }

    /** Returns the weight of a period relative to the next, for weights that halve in {@code halfLife} periods. */
    public static double decay(double halfLife) {
        return Math.pow(0.5, 1 / halfLife);
    }

    /** Returns the weights that a mean over some periods ends with. They sum to 1, and halve every {@code halfLife}. */
    public static double[] weights(int periods, double halfLife) {
        double[] weights = new double[periods];
        double decay = decay(halfLife);
        double weight = 1;
        for (int t = periods - 1; t >= 0; t--) {
            weights[t] = weight;
            weight *= decay;
        }
        return Vectors.normalized(weights);
    }

    public void add(double square) {
        periods = decay * periods + 1;
        variance += (square - variance) / periods;
    }

    public double value() {
        return variance;
    }

    /** Returns the mean with a prior variance that counts as some periods, and never fades. */
    public double shrunkTo(double prior, double priorPeriods) {
        return (periods * variance + priorPeriods * prior) / (periods + priorPeriods);
    }
}
