package dfm.core.forecast;

import dfm.numerics.Vectors;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, for models that give quantiles of their own. */
public final class Normal {
    /** Nearer to 0 or 1, a probability cannot be told from them after doubling. */
    private static final double NEAREST = 1e-15;

    private Normal() {}

    public static double quantile(double probability) {
        return Math.sqrt(2) * Erf.erfInv(Vectors.clipped(2 * probability - 1, 1 - NEAREST));
    }
}
