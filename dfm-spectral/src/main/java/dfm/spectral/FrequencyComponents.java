package dfm.spectral;

import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Lanczos;
import dfm.numerics.RowMatrix;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The leading components at every frequency (Appendices A.1 to A.3), and the way back to the time domain (A.4).
 *
 * <p>The common part of the rows at lag j is L turn(R, j), where L holds the scores and R the directions in real form.
 * It lies in a space of m (p + 1) dimensions, in which all further work is done.
 */
final class FrequencyComponents {
    private static final int LARGEST_FORMED = 100;

    private final Frequencies frequencies;
    private final double[] weights;
    private final Dense scores;
    private final Dense directions;
    private final Dense reduced;
    private final Dense eigenvalues;

    private FrequencyComponents(Spectrum spectrum, Frequencies frequencies, double[] weights) {
        List<Spectrum.Leading> solved = frequencies.solve(spectrum);
        Dense coordinates = frequencies.realForm(q -> solved.get(q).coordinates());
        this.frequencies = frequencies;
        this.weights = weights;
        this.scores = frequencies
                .realForm(q -> solved.get(q).scores())
                .scaledRows(frequencies.shares())
                .transpose();
        this.directions = spectrum.directions(coordinates);
        this.reduced = spectrum.series() <= coordinates.rows()
                ? directions
                : root(spectrum.innerProducts(
                        coordinates, frequencies.realForm(q -> solved.get(q).projections())));
        this.eigenvalues = frequencies.eigenvalues(solved);
    }

    static FrequencyComponents leading(Dense rows, int lags, int factors, double[] weights) {
        return new FrequencyComponents(new Spectrum(rows, lags, weights), new Frequencies(lags + 1, factors), weights);
    }

    /** Returns T with T T' = R R': the rows of any R in an orthonormal basis of their span. */
    private static Dense root(Dense innerProducts) {
        return Cholesky.of(innerProducts).map(Cholesky::lower).orElseGet(() -> Eigen.of(innerProducts)
                .root());
    }

    /** Returns the eigenvalues, frequencies by components. */
    Dense eigenvalues() {
        return eigenvalues;
    }

    /**
     * The result of Appendix A.4.
     *
     * @param filter the way from rows to scores
     * @param scores a row of f_0 ... f_lags for each period (Eq. A.4.14)
     */
    record LaggedScores(FrequencyFilter filter, Dense scores) {}

    /** Takes the leading eigenvectors H_j at the lags 0 to {@code lags}, each rotated onto H_0, which gets the given signs. */
    LaggedScores toTimeDomain(int lags, Function<Dense, double[]> signs) {
        int m = frequencies.components();
        Dense weighted = scores.scaledRows(Vectors.of(weights.length, t -> Math.sqrt(weights[t])));
        Dense moments = weighted.gram();
        IntFunction<UnaryOperator<double[]>> covariance = commonCovariances(weighted, moments);
        List<Eigen> eigens = IntStream.rangeClosed(0, lags)
                .mapToObj(lag -> Lanczos.leading(covariance.apply(lag), reduced.columns(), m))
                .toList();
        List<Dense> mixes =
                turnedProducts(reduced, eigens.stream().map(Eigen::vectors).toList(), 1);
        // H = R' K solves the eigenvalue equation R' M R H = H diag(values), with M the turned moments.
        List<Dense> bases = turnedProducts(moments, mixes, -1);
        Dense first = new Dense(0, 0);
        for (int lag = 0; lag <= lags; lag++) {
            Eigen eigen = eigens.get(lag);
            Dense basis = bases.get(lag)
                    .scaledColumns(Arrays.stream(eigen.values())
                            .map(value -> value > 0 ? 1 / value : 0)
                            .toArray());
            Dense rotation = lag == 0
                    ? Dense.diagonal(signs.apply(directions.transposeTimes(basis)))
                    : Svd.of(eigen.vectors().transposeTimes(first)).polarFactor();
            first = lag == 0 ? eigen.vectors().times(rotation) : first;
            bases.set(lag, basis.times(rotation));
            mixes.set(lag, mixes.get(lag).times(rotation));
        }
        Dense all = Dense.beside(mixes);
        return new LaggedScores(new FrequencyFilter(frequencies, directions, all, bases), scores.times(all));
    }

    /** Multiplies a matrix by each lag's columns, all in one product, and turns each result by its lag or against it. */
    private List<Dense> turnedProducts(Dense matrix, List<Dense> byLag, int direction) {
        int m = frequencies.components();
        Dense products = matrix.times(Dense.beside(byLag));
        List<Dense> turned = new ArrayList<>();
        for (int lag = 0; lag < byLag.size(); lag++) {
            turned.add(frequencies.turn(products.columnRange(lag * m, (lag + 1) * m), direction * lag));
        }
        return turned;
    }

    /** Returns the common part's covariance at each lag, in the reduced basis. A small one is quicker formed than applied in parts. */
    private IntFunction<UnaryOperator<double[]>> commonCovariances(Dense weighted, Dense moments) {
        if (reduced.columns() <= LARGEST_FORMED) {
            Dense fewRows = weighted.rows() <= weighted.columns()
                    ? weighted
                    : root(moments).transpose();
            return lag ->
                    new RowMatrix(fewRows.times(frequencies.turn(reduced, lag)).gram())::transposeTimes;
        }
        RowMatrix byMoments = new RowMatrix(moments);
        RowMatrix toRealForm = new RowMatrix(reduced.transpose());
        RowMatrix toReduced = new RowMatrix(reduced);
        return lag -> {
            UnaryOperator<double[]> turn = frequencies.turner(lag);
            UnaryOperator<double[]> back = frequencies.turner(-lag);
            return v -> toReduced.transposeTimes(
                    back.apply(byMoments.transposeTimes(turn.apply(toRealForm.transposeTimes(v)))));
        };
    }
}
