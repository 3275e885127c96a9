package dfm.core.statespace;

import dfm.numerics.Dense;
import java.util.Arrays;

/** A linear combination of a few elements of the state. An index may occur more than once. */
public record SparseRow(int[] indices, double[] weights) {
    /** The combination of nothing. */
    public static final SparseRow ZERO = new SparseRow(new int[0], new double[0]);

    /** Returns one element times a weight. */
    public static SparseRow single(int index, double weight) {
        return new SparseRow(new int[] {index}, new double[] {weight});
    }

    /** Returns the nonzero values of one row of a matrix. */
    public static SparseRow of(Dense matrix, int row) {
        int[] indices = new int[matrix.columns()];
        double[] weights = new double[indices.length];
        int count = 0;
        for (int j = 0; j < indices.length; j++) {
            if (matrix.get(row, j) != 0) {
                indices[count] = j;
                weights[count++] = matrix.get(row, j);
            }
        }
        return new SparseRow(Arrays.copyOf(indices, count), Arrays.copyOf(weights, count));
    }

    /** Returns this plus {@code factor} times another combination whose indices are moved up by {@code shift}. */
    public SparseRow plus(double factor, SparseRow other, int shift) {
        int[] joinedIndices = Arrays.copyOf(indices, indices.length + other.indices.length);
        double[] joinedWeights = Arrays.copyOf(weights, joinedIndices.length);
        for (int k = 0; k < other.indices.length; k++) {
            joinedIndices[indices.length + k] = other.indices[k] + shift;
            joinedWeights[indices.length + k] = factor * other.weights[k];
        }
        return new SparseRow(joinedIndices, joinedWeights);
    }

    /** Returns the value at a state. */
    public double dot(double[] state) {
        return dot(state, 0);
    }

    /** Returns the value at a state that starts at {@code offset}. */
    public double dot(double[] values, int offset) {
        double sum = 0;
        for (int k = 0; k < indices.length; k++) {
            sum += weights[k] * values[offset + indices[k]];
        }
        return sum;
    }

    /** Adds {@code factor} times the weights to a full row that starts at {@code offset}. */
    public void addTo(double[] values, int offset, double factor) {
        for (int k = 0; k < indices.length; k++) {
            values[offset + indices[k]] += factor * weights[k];
        }
    }

    /** Returns the covariance with another combination, given that of the state. */
    public double covariance(Dense state, SparseRow other) {
        double sum = 0;
        for (int k = 0; k < indices.length; k++) {
            sum += weights[k] * other.dot(state.data(), indices[k] * state.columns());
        }
        return sum;
    }
}
