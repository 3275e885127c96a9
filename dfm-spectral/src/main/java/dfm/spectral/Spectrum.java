package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Lanczos;
import dfm.numerics.RowMatrix;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The principal components of the stacks' DFT at any frequency (Appendices A.1 to A.3).
 *
 * <p>The DFT is Z = F Y, for the rows Y and a sliding sum F, so neither Z nor its Gram matrix is formed: Lanczos's method
 * needs only their products with a vector. With more series than periods, one Gram matrix Y Y' serves every frequency,
 * and a direction is held as a combination of the rows. These are its <i>coordinates</i>; otherwise they are the
 * direction itself.
 */
final class Spectrum {
    private final Dense rows;
    private final int lags;
    private final double[] weights;
    private final double[] ones;
    private final boolean wide;

    /** Y Y' if wide, and otherwise Y'. */
    private final RowMatrix firstByRows;

    private final RowMatrix secondByRows;

    /** Takes the standardized rows, and the weight of each of their stacks in a moment. */
    Spectrum(Dense rows, int lags, double[] weights) {
        this.rows = rows;
        this.lags = lags;
        this.weights = weights;
        this.ones = Vectors.of(weights.length, t -> 1);
        this.wide = rows.columns() > weights.length;
        this.firstByRows = new RowMatrix(wide ? rows.rowGram() : rows.transpose());
        this.secondByRows = wide ? firstByRows : new RowMatrix(rows);
    }

    /**
     * The components at one frequency, each as its real and imaginary parts. Those beyond the rank of Z are zero.
     *
     * @param values the leading eigenvalues of the spectral density matrix
     * @param scores Z h for each eigenvector h
     * @param coordinates those of each h
     * @param projections Y h
     */
    record Leading(
            double[] values, List<double[][]> scores, List<double[][]> coordinates, List<double[][]> projections) {}

    /** Solves one frequency. At 0 and pi, which {@code real} marks, everything is real. */
    Leading leading(double angle, boolean real, int count) {
        SlidingDft dft = new SlidingDft(lags, angle);
        Lanczos.Pairs pairs;
        List<double[][]> coordinates;
        if (wide) {
            double[] roots = Vectors.of(weights.length, t -> Math.sqrt(weights[t]));
            pairs = Lanczos.leading(
                    u -> dft.forward(firstByRows.transposeTimes(dft.adjoint(u, roots)), roots),
                    weights.length,
                    !real,
                    count);
            double[] values = pairs.values();
            List<double[][]> vectors = pairs.vectors();
            coordinates = IntStream.range(0, count)
                    .mapToObj(k -> dft.adjoint(
                            vectors.get(k), Vectors.scaled(roots, values[k] > 0 ? 1 / Math.sqrt(values[k]) : 0)))
                    .toList();
        } else {
            pairs = Lanczos.leading(
                    h -> secondByRows.transposeTimes(
                            dft.adjoint(dft.forward(firstByRows.transposeTimes(h), weights), ones)),
                    rows.columns(),
                    !real,
                    count);
            coordinates = pairs.vectors();
        }
        List<double[][]> projections =
                coordinates.stream().map(firstByRows::transposeTimes).toList();
        return new Leading(
                pairs.values(),
                projections.stream().map(y -> dft.forward(y, ones)).toList(),
                coordinates,
                projections);
    }

    /** Returns the directions, one row each, that have the given coordinates. */
    Dense directions(Dense coordinates) {
        return wide ? coordinates.times(rows) : coordinates;
    }

    /** Returns the inner products of those directions, given also the rows' projections on them. */
    Dense innerProducts(Dense coordinates, Dense projections) {
        return wide ? projections.timesTranspose(coordinates).symmetrized() : coordinates.rowGram();
    }

    int series() {
        return rows.columns();
    }
}
