package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * The covariance of the filter's one-step errors: a few common directions, and moving variances for the rest.
 *
 * @param common the errors' leading moments
 * @param squares each series' discounted squares of what the common directions left: a row for each half-life
 * @param weights their discounted numbers
 */
record InnovationMoments(FadingMoments common, Dense squares, Dense weights) {
    private static final int MOST_SHOCKS = 8;

    /** Fewer series than this for each direction would pass their noise off as common. */
    private static final int SERIES_PER_SHOCK = 4;

    /** Directions need many rows to be told from noise. */
    private static final double COMMON_HALF_LIFE = 150;

    /** Volatility has a part that fades in weeks of daily data, and one that takes months. They count alike. */
    private static final double[] DISCOUNTS = {FadingMoments.discount(8), FadingMoments.discount(60)};

    private static final int SLOW = 1;

    /** Keeps the covariance regular when series are copies of each other. */
    private static final double LEAST_NOISE = 1e-8;

    /** Before it has errors, a standardized series is taken for pure noise as firmly as after this many rows. */
    private static final double PRIOR_ROWS = 10;

    /** Keeps series that are near copies of each other from taking over the components. */
    private static final double ADDED_NOISE = 0.1;

    /** Twice as many directions are followed as used, so that a new one can grow into the leading ones. */
    static InnovationMoments empty(int n) {
        return new InnovationMoments(
                FadingMoments.empty(n, 2 * MOST_SHOCKS),
                new Dense(DISCOUNTS.length, n),
                new Dense(DISCOUNTS.length, n));
    }

    /** Returns each series' exposures to common shocks of unit variance. */
    Dense exposures() {
        int active =
                (int) Arrays.stream(weights.row(0)).filter(weight -> weight > 0).count();
        double[] sizes = common.root().columnSquares();
        int count = Math.min(MOST_SHOCKS, (active + SERIES_PER_SHOCK - 2) / SERIES_PER_SHOCK);
        while (count > 0 && !(sizes[count - 1] > Eigen.NEGLIGIBLE * sizes[0])) {
            count--;
        }
        return common.root().columnRange(0, Math.max(1, count)).scaled(count == 0 ? 0 : common.toLoadings());
    }

    /** Returns those exposures that stand out from noise: above the upper edge of Marchenko and Pastur's law. */
    Dense distinctExposures() {
        Dense exposures = exposures();
        double ratio = exposures.rows() / Math.max(1, common.weight());
        double edge = Vectors.median(noise()) * Math.pow(1 + Math.sqrt(ratio), 2);
        double[] sizes = exposures.columnSquares();
        return exposures.scaledColumns(Vectors.of(sizes.length, k -> sizes[k] > edge ? 1 : 0));
    }

    /** Returns one over the standard deviation of each series' noise, by the slow part of its variance. */
    double[] whitening() {
        return Vectors.of(
                squares.columns(),
                i -> 1
                        / Math.sqrt(ADDED_NOISE
                                + (squares.get(SLOW, i) + PRIOR_ROWS) / (weights.get(SLOW, i) + PRIOR_ROWS)));
    }

    /** Returns the variances of the rest. Before its first error a standardized series has 1. */
    double[] noise() {
        return Vectors.of(
                squares.columns(),
                i -> weights.get(0, i) == 0
                        ? 1
                        : Math.max(
                                LEAST_NOISE,
                                Vectors.mean(
                                        Vectors.of(DISCOUNTS.length, k -> squares.get(k, i) / weights.get(k, i)))));
    }

    /** Takes in errors, and then multiplies each series by its entry of {@code rescale}. */
    InnovationMoments after(Dense observed, Dense errors, double[] rescale) {
        InnovationMoments next = noiseAfter(observed, errors);
        return new InnovationMoments(
                common.after(errors, COMMON_HALF_LIFE, rescale, Vectors.of(rescale.length, i -> 1)),
                next.squares.scaledColumns(Vectors.of(rescale.length, i -> rescale[i] * rescale[i])),
                next.weights);
    }

    /** Moves the noise alone. It is measured against directions that have not seen the errors, so it is not flattered. */
    InnovationMoments noiseAfter(Dense observed, Dense errors) {
        Dense exposures = exposures();
        double[] sizes = exposures.columnSquares();
        Dense rest = errors.minus(errors.times(exposures)
                .scaledColumns(Vectors.of(sizes.length, k -> sizes[k] > 0 ? 1 / sizes[k] : 0))
                .timesTranspose(exposures));
        Dense sums = squares.copy();
        Dense counts = weights.copy();
        for (int k = 0; k < DISCOUNTS.length; k++) {
            for (int t = 0; t < rest.rows(); t++) {
                for (int i = 0; i < rest.columns(); i++) {
                    if (!Double.isNaN(observed.get(t, i))) {
                        sums.set(k, i, DISCOUNTS[k] * sums.get(k, i) + rest.get(t, i) * rest.get(t, i));
                        counts.set(k, i, DISCOUNTS[k] * counts.get(k, i) + 1);
                    }
                }
            }
        }
        return new InnovationMoments(common, sums, counts);
    }
}
