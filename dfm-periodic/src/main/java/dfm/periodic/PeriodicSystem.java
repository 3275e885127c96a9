package dfm.periodic;

import dfm.core.statespace.Kalman;
import dfm.core.statespace.Maximization;
import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The model of Eqs. 1.4 and 1.5 for deseasonalized values.
 *
 * @param loadings each group's series by factors
 * @param counts the number of factors that load in each group
 * @param noise each group's noise variances
 */
record PeriodicSystem(
        Grouping grouping, List<Dense> loadings, int[] counts, List<double[]> noise, PeriodicVar dynamics) {

    PeriodicSystem {
        if (grouping.groupOf().length != dynamics.period()
                || loadings.size() != grouping.count()
                || noise.size() != loadings.size()) {
            throw new IllegalArgumentException("There must be loadings, noise and dynamics for each season.");
        }
    }

    /** Returns the mean square of each column's observed values, or 1 if it has fewer than two. */
    static double[] noiseOf(Dense residuals) {
        return Vectors.of(residuals.columns(), i -> {
            double[] seen = Vectors.observed(residuals.column(i));
            return seen.length < 2 ? 1 : Math.max(Maximization.NOISE_FLOOR, Vectors.dot(seen, seen) / seen.length);
        });
    }

    Dense loadingsAt(int season) {
        return loadings.get(grouping.groupOf()[season % dynamics.period()]);
    }

    double[] noiseAt(int season) {
        return noise.get(grouping.groupOf()[season % dynamics.period()]);
    }

    /** Returns a series' least noise variance over the groups. */
    double leastNoise(int series) {
        return noise.stream().mapToDouble(variances -> variances[series]).min().orElseThrow();
    }

    /** Runs the Kalman smoother (step 5). */
    Smoothed smooth(Dense values, int first) {
        return Kalman.smooth(dynamics.system(this::loadingsAt, this::noiseAt, first, values));
    }

    /** Returns the common components, periods by series. */
    Dense common(Smoothed states, int first) {
        double[][] rows = new double[states.means().length][];
        Arrays.setAll(rows, t -> loadingsAt(first + t).times(Arrays.copyOf(states.means()[t], dynamics.dimension())));
        return Dense.ofRows(rows);
    }
}
