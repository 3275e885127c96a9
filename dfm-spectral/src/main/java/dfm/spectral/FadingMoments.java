package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.List;

/**
 * The leading eigenpairs of discounted second moments: the conjugate update S = d S + x x' of a Wishart distribution, cut
 * back to a fixed rank after each block of rows.
 *
 * @param root columns of falling importance, whose outer products sum to S
 * @param weight the discounted number of rows
 */
record FadingMoments(Dense root, double weight) {
    static FadingMoments empty(int size, int rank) {
        return new FadingMoments(new Dense(size, rank), 0);
    }

    /** Returns the share of its weight that a row keeps over one period. */
    static double discount(double halfLife) {
        return Math.pow(0.5, 1 / halfLife);
    }

    /**
     * Takes in observations, one a row. The variables are the series at one lag after another.
     *
     * @param rescale the factor that takes each series to its new unit
     * @param whitening the factor by which each series counts in the choice of the directions that are kept
     */
    FadingMoments after(Dense rows, double halfLife, double[] rescale, double[] whitening) {
        double discount = discount(halfLife);
        int count = rows.rows();
        int rank = root.columns();
        double kept = Math.pow(discount, count);
        double[] weights = Vectors.of(count, t -> Math.pow(discount, count - 1.0 - t));
        double[] roots = Vectors.of(rank + count, k -> Math.sqrt(k < rank ? kept : weights[k - rank]));
        Dense joined = Dense.beside(List.of(root, rows.transpose()));
        double[] cells = joined.data();
        for (int row = 0; row < joined.rows(); row++) {
            double factor = rescale[row % rescale.length];
            for (int k = 0; k < roots.length; k++) {
                cells[row * roots.length + k] *= factor * roots[k];
            }
        }
        Dense whitened = joined.scaledRows(atEveryLag(whitening, joined.rows()));
        Dense rotation = Eigen.of(whitened.gram()).vectors().columnRange(0, rank);
        return new FadingMoments(joined.times(rotation), kept * weight + Vectors.sum(weights));
    }

    /** Repeats a value of each series for all rows of a stack. */
    static double[] atEveryLag(double[] bySeries, int rows) {
        return Vectors.of(rows, row -> bySeries[row % bySeries.length]);
    }

    /** Returns the factor that turns the root into loadings on components of unit variance. */
    double toLoadings() {
        return weight > 0 ? 1 / Math.sqrt(weight) : 0;
    }
}
