package dfm.core.data;

import dfm.numerics.Vectors;
import org.apache.commons.math3.util.FastMath;

/**
 * The variance-stabilizing transform asinh((y - centre) / scale). It is linear near the centre and logarithmic in the tails,
 * and takes zeros and negative values (Uniejewski, Weron and Ziel, 2018).
 */
public record Asinh(double centre, double scale) {
    /** The median absolute deviation of Gaussian values, in standard deviations. */
    private static final double MEDIAN_DEVIATION = 0.6745;

    /** Within this many robust standard deviations the transform is close to linear, so only spikes are damped. */
    private static final double LINEAR = 2;

    /** Beyond this the inverse would overflow its square. */
    private static final double LARGEST = 300;

    /** Centres on the median. A series that is mostly constant is scaled by its standard deviation. */
    public static Asinh of(double[] values) {
        double[] seen = Vectors.observed(values);
        double median = Vectors.median(seen);
        double robust = Vectors.median(Vectors.of(seen.length, t -> Math.abs(seen[t] - median))) / MEDIAN_DEVIATION;
        double plain = Math.sqrt(Vectors.variance(seen));
        return new Asinh(median, LINEAR * (robust > plain / 100 ? robust : plain > 0 ? plain : 1));
    }

    public double apply(double value) {
        return FastMath.asinh((value - centre) / scale);
    }

    public double invert(double stabilized) {
        return centre + scale * Math.sinh(Vectors.clipped(stabilized, LARGEST));
    }

    /** Returns the derivative of the inverse. */
    public double slope(double stabilized) {
        return scale * Math.cosh(Vectors.clipped(stabilized, LARGEST));
    }
}
