package dfm.cva;

import dfm.numerics.Vectors;
import java.util.Arrays;

/** The criteria for the order n, given the canonical correlations s of r factors on T periods. A state costs 2 r ln(T) / T. */
public enum OrderRule {
    /** Bauer's singular value criterion: the least sum of s_n+1^2 and the cost of n states. */
    SVC,
    /**
     * The same, but every state stays whose s^2 is above its cost and above 0.1. Where the correlations fall slowly, as in
     * real panels, the plain criterion drops strong ones.
     */
    GUARDED;

    /** Noise in the estimated factors can correlate this much, however long the sample. */
    private static final double LEAST_KEPT = 0.1;

    int choose(double[] correlations, int factors, int periods) {
        double cost = 2 * factors * Math.log(periods) / periods;
        double[] squares = Vectors.of(
                correlations.length + 1, k -> k < correlations.length ? correlations[k] * correlations[k] : 0);
        int order = Vectors.argMin(Vectors.of(squares.length, n -> squares[n] + cost * n));
        return this == SVC
                ? order
                : Math.max(order, (int) Arrays.stream(squares)
                        .filter(square -> square > Math.max(cost, LEAST_KEPT))
                        .count());
    }
}
