package dfm.periodic;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimizes tr(W (Y - X A)'(Y - X A)) / (2 n) + penalty times the sum of |A_ji| / |B_ji| by coordinate descent. B is an
 * earlier estimate, whose zeros stay zero. Each solution starts from the last.
 */
final class Lasso {
    private final int regressors;
    private final int targets;
    private final double[] gram;
    private final double[] precision;
    private final double[] sizes;
    private final double[] slopes;
    /** X'(Y - X A) / n. */
    private final double[] left;

    private final int[] free;

    Lasso(Products products, Dense precision, Dense earlier) {
        this.regressors = earlier.rows();
        this.targets = earlier.columns();
        this.gram = products.gram().scaled(1 / products.rows()).data();
        this.precision = precision.data();
        this.sizes = Vectors.of(regressors * targets, k -> Math.abs(earlier.data()[k]));
        this.slopes = new double[sizes.length];
        this.left = products.cross().scaled(1 / products.rows()).data();
        this.free = IntStream.range(0, sizes.length)
                .filter(k -> sizes[k] > 0 && curvature(k) > 0)
                .toArray();
    }

    private double curvature(int cell) {
        return gram[cell / targets * (regressors + 1)] * precision[cell % targets * (targets + 1)];
    }

    private double pull(int cell) {
        return Vectors.dot(left, cell / targets * targets, precision, cell % targets * targets, targets);
    }

    /** Returns, before any solution, the least penalty at which all slopes are zero. */
    double largestPenalty() {
        return Arrays.stream(free)
                        .mapToDouble(k -> Math.abs(pull(k)) * sizes[k])
                        .max()
                        .orElse(0)
                * (1 + 1e-9);
    }

    /** Sweeps until no slope lowers the objective by {@code tolerance}. Most sweeps visit the nonzero slopes only. */
    void solve(double penalty, double tolerance, int mostSweeps) {
        int sweeps = 1;
        while (sweep(free, penalty) > tolerance && sweeps++ < mostSweeps) {
            int[] active = Arrays.stream(free).filter(k -> slopes[k] != 0).toArray();
            for (int inner = 0; inner < 10 && sweep(active, penalty) > tolerance; inner++) {
                sweeps++;
            }
        }
    }

    private double sweep(int[] cells, double penalty) {
        double largest = 0;
        for (int cell : cells) {
            double curvature = curvature(cell);
            double target = pull(cell) + curvature * slopes[cell];
            double excess = Math.abs(target) - penalty / sizes[cell];
            double slope = excess > 0 ? Math.copySign(excess, target) / curvature : 0;
            double change = slope - slopes[cell];
            if (change != 0) {
                slopes[cell] = slope;
                int row = cell / targets * regressors;
                for (int j = 0, at = cell % targets; j < regressors; j++, at += targets) {
                    left[at] -= change * gram[row + j];
                }
                largest = Math.max(largest, curvature * change * change);
            }
        }
        return largest;
    }

    /** Returns a copy of A, regressors by targets. */
    Dense slopes() {
        return Dense.wrap(regressors, targets, slopes.clone());
    }
}
