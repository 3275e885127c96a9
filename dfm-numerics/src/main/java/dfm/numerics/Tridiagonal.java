package dfm.numerics;

import java.util.Arrays;

/**
 * The eigenproblem of a symmetric tridiagonal matrix, by the implicit QL method with Wilkinson's shift.
 *
 * <p>Lanczos needs the eigenvectors' last row for each check of its residuals, and a few whole vectors at the end. So
 * only that row is rotated at once, and the rotations are kept for later. No library routine offers this.
 */
final class Tridiagonal {
    private static final int MOST_SWEEPS = 60;

    private final double[] d;
    private final double[] e;
    private final double[] lastRow;
    private final int[] order;

    /** The first of the two rows, the cosine and the sine of each rotation in turn. */
    private double[] rotations;

    private int logged;

    /**
     * Solves the block of the rows from {@code from} up to, but not including, {@code to}.
     *
     * @param beside entry k joins rows k and k + 1
     */
    Tridiagonal(double[] diagonal, double[] beside, int from, int to) {
        int n = to - from;
        d = Arrays.copyOfRange(diagonal, from, to);
        e = Arrays.copyOf(Arrays.copyOfRange(beside, from, to - 1), n);
        lastRow = new double[n];
        lastRow[n - 1] = 1;
        rotations = new double[4 * n * n];
        double negligible = 1e-16 * Math.sqrt(Vectors.dot(d, d) + 2 * Vectors.dot(e, e));
        for (int top = 0; top < n; top++) {
            for (int sweep = 0; Math.abs(e[top]) > negligible; sweep++) {
                int bottom = top + 1;
                while (Math.abs(e[bottom]) > negligible) {
                    bottom++;
                }
                if (sweep == MOST_SWEEPS) {
                    throw new ArithmeticException("The QL method does not converge.");
                }
                chase(top, bottom);
            }
        }
        order = descending(d);
    }

    /** Returns the eigenvalues in descending order. */
    double[] values() {
        return Vectors.of(d.length, k -> d[order[k]]);
    }

    /** Returns the last element of the eigenvector of the k-th largest value. */
    double lastElement(int k) {
        return lastRow[order[k]];
    }

    /** Returns the leading eigenvectors, one column each, by turning unit vectors back through all rotations. */
    Dense vectors(int count) {
        Dense vectors = Dense.of(d.length, count, (i, k) -> i == order[k] ? 1 : 0);
        double[] v = vectors.data();
        for (int at = logged - 3; at >= 0; at -= 3) {
            int upper = count * (int) rotations[at];
            double cos = rotations[at + 1];
            double sin = rotations[at + 2];
            for (int k = upper; k < upper + count; k++) {
                double kept = v[k];
                v[k] = cos * kept + sin * v[k + count];
                v[k + count] = cos * v[k + count] - sin * kept;
            }
        }
        return vectors;
    }

    /** Chases the shift's bulge from the bottom of a block to its top with plane rotations. */
    private void chase(int top, int bottom) {
        if (logged + 3 * (bottom - top) > rotations.length) {
            rotations = Arrays.copyOf(rotations, 2 * rotations.length);
        }
        double half = (d[top + 1] - d[top]) / 2;
        double shift =
                d[top] - e[top] * e[top] / (half + Math.copySign(Math.sqrt(half * half + e[top] * e[top]), half));
        double pivot = d[bottom] - shift;
        double bulge = e[bottom - 1];
        for (int k = bottom - 1; k >= top; k--) {
            double length = Math.sqrt(pivot * pivot + bulge * bulge);
            double cos = length == 0 ? 1 : pivot / length;
            double sin = length == 0 ? 0 : bulge / length;
            if (k + 1 < bottom) {
                e[k + 1] = length;
            }
            double mixed = sin * (d[k] - d[k + 1]) + 2 * cos * e[k];
            d[k] -= sin * mixed;
            d[k + 1] += sin * mixed;
            pivot = cos * mixed - e[k];
            e[k] = pivot;
            if (k > top) {
                bulge = sin * e[k - 1];
                e[k - 1] *= cos;
            }
            double kept = lastRow[k];
            lastRow[k] = cos * kept - sin * lastRow[k + 1];
            lastRow[k + 1] = sin * kept + cos * lastRow[k + 1];
            rotations[logged++] = k;
            rotations[logged++] = cos;
            rotations[logged++] = sin;
        }
    }

    private static int[] descending(double[] values) {
        int[] order = new int[values.length];
        for (int k = 0; k < order.length; k++) {
            int place = k;
            for (; place > 0 && values[order[place - 1]] < values[k]; place--) {
                order[place] = order[place - 1];
            }
            order[place] = k;
        }
        return order;
    }
}
