package dfm.core.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;

/** The loops over flat arrays that the recursions share. */
final class Kernels {
    /** Covariances that agree to this share of their standard deviations count as the steady state. */
    private static final double STEADY = 1e-12;

    private static final int LARGEST_TILED = 8192;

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

    /** Adds {@code sign} A B' to {@code target}. */
    static Dense addProduct(double sign, Dense a, Dense b, Dense target) {
        return addTiles(sign, a, b, target, false);
    }

    /** Does the same where the sum is symmetric, from its lower half. */
    static Dense addSymmetricProduct(double sign, Dense a, Dense b, Dense target) {
        addTiles(sign, a, b, target, true);
        for (int row = 0; row < target.rows(); row++) {
            for (int column = 0; column < row; column++) {
                target.set(column, row, target.get(row, column));
            }
        }
        return target;
    }

    /** At the sizes of a state, tiles that stay in registers beat the call into BLAS. */
    private static Dense addTiles(double sign, Dense a, Dense b, Dense target, boolean lowerHalf) {
        int inner = a.columns();
        if ((long) target.data().length * inner > LARGEST_TILED) {
            Vectors.addScaled(target.data(), sign, a.timesTranspose(b).data());
            return target;
        }
        for (int row = 0; row < a.rows(); row += 2) {
            int end = lowerHalf ? Math.min(row + 2, b.rows()) : b.rows();
            int column = 0;
            for (; row + 2 <= a.rows() && column < end && column + 4 <= b.rows(); column += 4) {
                addTile(
                        sign,
                        a.data(),
                        row * inner,
                        b.data(),
                        column * inner,
                        inner,
                        target.data(),
                        row * b.rows() + column,
                        b.rows());
            }
            for (; column < end; column++) {
                for (int k = row; k < Math.min(row + 2, a.rows()); k++) {
                    target.add(k, column, sign * Vectors.dot(a.data(), k * inner, b.data(), column * inner, inner));
                }
            }
        }
        return target;
    }

    /** Adds the products of two rows of A with four rows of B. */
    private static void addTile(
            double sign, double[] a, int fromA, double[] b, int fromB, int inner, double[] target, int to, int width) {
        double top0 = 0;
        double top1 = 0;
        double top2 = 0;
        double top3 = 0;
        double bottom0 = 0;
        double bottom1 = 0;
        double bottom2 = 0;
        double bottom3 = 0;
        for (int k = 0; k < inner; k++) {
            double top = a[fromA + k];
            double bottom = a[fromA + inner + k];
            double b0 = b[fromB + k];
            double b1 = b[fromB + inner + k];
            double b2 = b[fromB + 2 * inner + k];
            double b3 = b[fromB + 3 * inner + k];
            top0 += top * b0;
            top1 += top * b1;
            top2 += top * b2;
            top3 += top * b3;
            bottom0 += bottom * b0;
            bottom1 += bottom * b1;
            bottom2 += bottom * b2;
            bottom3 += bottom * b3;
        }
        target[to] += sign * top0;
        target[to + 1] += sign * top1;
        target[to + 2] += sign * top2;
        target[to + 3] += sign * top3;
        target[to + width] += sign * bottom0;
        target[to + width + 1] += sign * bottom1;
        target[to + width + 2] += sign * bottom2;
        target[to + width + 3] += sign * bottom3;
    }

    /** Overwrites a matrix's lower half by its Cholesky factor. Returns the log determinant, or NaN if there is none. */
    static double factor(Dense matrix) {
        double[] l = matrix.data();
        int size = matrix.rows();
        double logDeterminant = 0;
        for (int j = 0; j < size; j++) {
            double pivot = l[j * size + j];
            logDeterminant += Math.log(pivot);
            for (int a = size - 1; a > j; a--) {
                double share = l[a * size + j] / pivot;
                for (int b = j + 1; b <= a; b++) {
                    l[a * size + b] -= share * l[b * size + j];
                }
            }
            double scale = 1 / Math.sqrt(pivot);
            for (int a = j; a < size; a++) {
                l[a * size + j] *= scale;
            }
        }
        return logDeterminant;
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
        return agree(first, second, STEADY);
    }

    static boolean agree(Dense first, Dense second, double tolerance) {
        double[] p = first.data();
        double[] q = second.data();
        if (p == q) {
            return true;
        }
        int size = first.rows();
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double change = p[a * size + b] - q[a * size + b];
                if (change * change > tolerance * tolerance * Math.abs(p[a * size + a] * p[b * size + b])) {
                    return false;
                }
            }
        }
        return true;
    }
}
