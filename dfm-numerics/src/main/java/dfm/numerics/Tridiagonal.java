package dfm.numerics;

import java.util.Arrays;

/** The eigenproblem of a symmetric tridiagonal matrix, by the implicit QL method with Wilkinson's shift. */
final class Tridiagonal {
    private static final int MOST_SWEEPS = 60;

    private Tridiagonal() {}

    /**
     * Returns the eigenvalues in descending order, with the last {@code rows} rows of the eigenvectors. One row is all
     * that Lanczos needs for its residuals, and costs a fraction of the whole, which no library routine offers.
     *
     * @param beside entry k joins rows k and k + 1
     */
    static Eigen solve(double[] diagonal, double[] beside, int from, int to, int rows) {
        int n = to - from;
        double[] d = Arrays.copyOfRange(diagonal, from, to);
        double[] e = Arrays.copyOf(Arrays.copyOfRange(beside, from, to - 1), n);
        double[][] vectors = new double[n][rows];
        for (int row = 0; row < rows; row++) {
            vectors[n - rows + row][row] = 1;
        }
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
                chase(d, e, vectors, top, bottom);
            }
        }
        int[] order = descending(d);
        return new Eigen(Vectors.of(n, k -> d[order[k]]), Dense.of(rows, n, (row, k) -> vectors[order[k]][row]));
    }

    /** Chases the shift's bulge from the bottom of a block to its top with plane rotations. */
    private static void chase(double[] d, double[] e, double[][] vectors, int top, int bottom) {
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
            e[k] = cos * mixed - e[k];
            pivot = e[k];
            if (k > top) {
                bulge = sin * e[k - 1];
                e[k - 1] *= cos;
            }
            double[] upper = vectors[k];
            double[] lower = vectors[k + 1];
            for (int row = 0; row < upper.length; row++) {
                double kept = upper[row];
                upper[row] = cos * kept - sin * lower[row];
                lower[row] = sin * kept + cos * lower[row];
            }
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
