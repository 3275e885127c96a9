package dfm.kalman.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;

/** The loops over flat arrays that the recursions share. */
final class Kernels {
    /** Covariances that agree to this share of their standard deviations count as the steady state. */
    private static final double STEADY = 1e-12;

    private Kernels() {}

    /** Returns the inverse of a lower triangular matrix. */
    static Dense invertLower(Dense lower) {
        int size = lower.rows();
        double[] inverse = new double[size * size];
        for (int a = 0; a < size; a++) {
            double pivot = 1 / lower.get(a, a);
            for (int b = 0; b < a; b++) {
                add(-pivot * lower.get(a, b), inverse, b * size, inverse, a * size, b + 1);
            }
            inverse[a * size + a] = pivot;
        }
        return Dense.wrap(size, size, inverse);
    }

    /** Adds a multiple of a stretch of {@code source} to one of {@code target}. */
    static void add(double factor, double[] source, int from, double[] target, int to, int length) {
        for (int k = 0; k < length; k++) {
            target[to + k] += factor * source[from + k];
        }
    }

    /** Adds {@code sign} M x to {@code target}, four rows at a time so that the sums do not wait for each other. */
    static double[] addProduct(double sign, Dense matrix, double[] vector, double[] target) {
        double[] m = matrix.data();
        int width = matrix.columns();
        int row = 0;
        for (; row + 4 <= matrix.rows(); row += 4) {
            int at = row * width;
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int k = 0; k < width; k++) {
                double x = vector[k];
                first += m[at + k] * x;
                second += m[at + width + k] * x;
                third += m[at + 2 * width + k] * x;
                fourth += m[at + 3 * width + k] * x;
            }
            target[row] += sign * first;
            target[row + 1] += sign * second;
            target[row + 2] += sign * third;
            target[row + 3] += sign * fourth;
        }
        for (; row < matrix.rows(); row++) {
            target[row] += sign * Vectors.dot(m, row * width, vector, 0, width);
        }
        return target;
    }

    /** Adds M' x to {@code target}. */
    static double[] addTransposeProduct(Dense matrix, double[] vector, double[] target) {
        for (int row = 0; row < matrix.rows(); row++) {
            add(vector[row], matrix.data(), row * target.length, target, 0, target.length);
        }
        return target;
    }

    /** Replaces a square matrix by the mean of itself and its transpose. */
    static Dense symmetrize(Dense matrix) {
        double[] m = matrix.data();
        int size = matrix.rows();
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < a; b++) {
                double mean = (m[a * size + b] + m[b * size + a]) / 2;
                m[a * size + b] = mean;
                m[b * size + a] = mean;
            }
        }
        return matrix;
    }

    /** Tells whether two positive semidefinite matrices of one size are equal but for rounding. */
    static boolean isSteady(Dense first, Dense second) {
        double[] p = first.data();
        double[] q = second.data();
        if (p == q) {
            return true;
        }
        int size = first.rows();
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double change = p[a * size + b] - q[a * size + b];
                if (change * change > STEADY * STEADY * Math.abs(p[a * size + a] * p[b * size + b])) {
                    return false;
                }
            }
        }
        return true;
    }
}
