package dfm.api;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A covariance matrix of named series. Immutable.
 *
 * <p>Factor models hold it as low rank plus diagonal, and only {@link #toMatrix()} then forms all n x n values. Arrays
 * are in the order of {@link #series()}.
 */
public interface Covariance {
    /** Wraps a full symmetric matrix. */
    static Covariance of(List<String> series, Matrix values) {
        return new FullCovariance(series, values);
    }

    /** Returns the names of the series, in order. */
    List<String> series();

    /** Returns one element. */
    double get(int row, int column);

    /** Returns the variance of a weighted sum of the series. A series of weight 0 plays no part. */
    double varianceOf(double[] weights);

    /** Tells whether the matrix fails to be positive definite, so that it has no inverse or likelihood. */
    boolean isSingular();

    /**
     * Returns the inverse of the matrix times a vector.
     *
     * @throws IllegalStateException if the matrix is singular
     */
    double[] solve(double[] vector);

    /**
     * Returns the natural logarithm of the determinant.
     *
     * @throws IllegalStateException if the matrix is singular
     */
    double logDeterminant();

    /** Returns what a user should know about this forecast. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Returns the variance of a weighted sum of the named series. */
    default double varianceOf(Map<String, Double> weights) {
        Map<String, Double> unused = new LinkedHashMap<>(weights);
        double[] ordered = series().stream()
                .mapToDouble(name -> Objects.requireNonNullElse(unused.remove(name), 0.0))
                .toArray();
        if (!unused.isEmpty()) {
            throw InputException.unknown("series", unused.keySet().iterator().next(), series());
        }
        return varianceOf(ordered);
    }

    /** Returns the Gaussian log density of deviations from the mean. The matrix must not be singular. */
    default double logLikelihood(double[] deviations) {
        double[] solved = solve(deviations);
        double distance = IntStream.range(0, solved.length)
                .mapToDouble(i -> solved[i] * deviations[i])
                .sum();
        return -(solved.length * Math.log(2 * Math.PI) + logDeterminant() + distance) / 2;
    }

    /** Returns the weights of least variance that sum to 1, short sales allowed. The matrix must not be singular. */
    default double[] minimumVarianceWeights() {
        double[] solved = solve(series().stream().mapToDouble(name -> 1).toArray());
        double total = Arrays.stream(solved).sum();
        return Arrays.stream(solved).map(value -> value / total).toArray();
    }

    /** Returns all n x n values. */
    default Matrix toMatrix() {
        return Matrix.of(series().size(), series().size(), this::get);
    }
}
