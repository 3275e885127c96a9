package dfm.cva;

import dfm.core.data.Signs;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The q dynamic shocks, of unit variance, within the innovations v of the r factors.
 *
 * @param impact D, r by q
 * @param recovery the left inverse of D that gives the shocks from v
 * @param eigenvalues those of the common components' innovation covariance, and then the mean idiosyncratic variance
 */
record Shocks(Dense impact, Dense recovery, double[] eigenvalues) {
    /** Truncates L Sigma L', whose eigenvalues are those of S Sigma S for orthogonal loadings of lengths S. */
    static Shocks of(Dense innovations, StaticFactors factors, Optional<Integer> given) {
        int r = innovations.rows();
        double[] lengths = Arrays.stream(factors.loadings().columnSquares())
                .map(Math::sqrt)
                .toArray();
        Eigen eigen = Eigen.of(innovations.scaledRows(lengths).scaledColumns(lengths));
        double floor = Eigen.NEGLIGIBLE * lengths[0] * lengths[0];
        double[] values =
                Vectors.of(r + 1, k -> Math.max(floor, k < r ? eigen.values()[k] : Vectors.mean(factors.noise())));
        // Without noise, the largest ratio would fall among eigenvalues that are all sampling error.
        double resolved = values[0] / factors.scores().rows();
        int count = given.orElseGet(() -> 1
                + Vectors.argMin(
                        Vectors.of(r, k -> Math.max(resolved, values[k + 1]) / Math.max(resolved, values[k]))));
        SingularSettings.requireShocks(count, r);
        Dense directions = eigen.vectors().columnRange(0, count);
        Dense impact = directions
                .scaledRows(Vectors.of(r, k -> lengths[k] > 0 ? 1 / lengths[k] : 0))
                .scaledColumns(Vectors.of(count, k -> Math.sqrt(values[k])));
        double[] signs = Signs.bySkew(factors.loadings().times(impact));
        return new Shocks(
                impact.scaledColumns(signs),
                directions
                        .scaledRows(lengths)
                        .scaledColumns(Vectors.of(count, k -> signs[k] / Math.sqrt(values[k])))
                        .transpose(),
                values);
    }

    int count() {
        return impact.columns();
    }
}
