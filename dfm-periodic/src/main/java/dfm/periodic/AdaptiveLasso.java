package dfm.periodic;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The adaptive lasso of Appendix B, for several targets with correlated errors.
 *
 * <p>The first round weights by least squares and takes the errors as uncorrelated. The second takes its weights and its
 * error covariance from the first. Each round's penalty comes from 10-fold cross-validation, in which a fold's weights
 * have not seen the rows that judge it.
 */
final class AdaptiveLasso {
    private static final int FOLDS = 10;
    private static final int ROUNDS = 2;
    private static final int PENALTIES = 30;
    private static final double STEP = 0.6;
    private static final int PATIENCE = 3;
    private static final double ROUGH = 1e-5;
    private static final int ROUGH_SWEEPS = 40;
    private static final double FINE = 1e-16;
    private static final int FINE_SWEEPS = 2000;

    private AdaptiveLasso() {}

    /** Returns the slopes, regressors by targets. Folds are runs of consecutive rows. */
    static Dense fit(Dense x, Dense y) {
        int folds = Math.min(FOLDS, x.rows());
        if (folds < 3) {
            return new Dense(x.columns(), y.columns());
        }
        List<Products> held = IntStream.range(0, folds)
                .mapToObj(k -> {
                    int from = k * x.rows() / folds;
                    int to = (k + 1) * x.rows() / folds;
                    return Products.of(x.rowRange(from, to), y.rowRange(from, to));
                })
                .toList();
        Products all = Products.sum(held);
        List<Products> kept = held.stream().map(fold -> all.plus(-1, fold)).toList();
        Dense slopes = start(all);
        List<Dense> foldSlopes = kept.stream().map(AdaptiveLasso::start).toList();
        for (int round = 0; round < ROUNDS; round++) {
            Dense precision = round == 0 ? Dense.identity(y.columns()) : precision(all, slopes);
            Lasso whole = new Lasso(all, precision, slopes);
            List<Lasso> paths = new ArrayList<>();
            for (int k = 0; k < folds; k++) {
                paths.add(new Lasso(kept.get(k), precision, foldSlopes.get(k)));
            }
            double least = Double.POSITIVE_INFINITY;
            double chosen = whole.largestPenalty();
            double penalty = chosen;
            for (int tried = 0, worse = 0; tried < PENALTIES && worse < PATIENCE; tried++, penalty *= STEP) {
                double error = 0;
                for (int k = 0; k < folds; k++) {
                    paths.get(k).solve(penalty, ROUGH, ROUGH_SWEEPS);
                    error += Vectors.dot(
                            held.get(k).residuals(paths.get(k).slopes()).data(), precision.data());
                }
                worse = error < least ? 0 : worse + 1;
                if (error < least) {
                    least = error;
                    chosen = penalty;
                    foldSlopes = paths.stream().map(Lasso::slopes).toList();
                }
            }
            whole.solve(chosen, FINE, FINE_SWEEPS);
            slopes = whole.slopes();
        }
        return slopes;
    }

    /** Least squares, with a ridge that matters only if the regressors are many or collinear. */
    private static Dense start(Products products) {
        double share = products.gram().rows() / products.rows();
        return Regression.ridge(
                products.gram(), products.cross(), Vectors.of(products.gram().rows(), k -> share * share));
    }

    /** Inverts the errors' covariance, with its correlations shrunk by the targets' share of the rows. */
    private static Dense precision(Products products, Dense slopes) {
        Dense covariance = products.residuals(slopes).scaled(1 / products.rows());
        int size = covariance.rows();
        double keep = Math.min(0.99, Math.max(0, 1 - size / products.rows()));
        return Cholesky.of(Dense.of(
                        size, size, (a, b) -> a == b ? covariance.get(a, a) + 1e-8 : keep * covariance.get(a, b)))
                .map(Cholesky::inverse)
                .orElseGet(() -> Dense.identity(size));
    }
}
