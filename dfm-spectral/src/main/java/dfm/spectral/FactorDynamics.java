package dfm.spectral;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The measurement and state equations (Eqs. 3.4, 3.5), in standardized units.
 *
 * @param loadings [X_0 ... X_p1]
 * @param process the factor VAR, with the diagonal R^(v)
 * @param stateCovariance the covariance of (f_t ... f_t-p) (Eqs. 3.9, 3.10)
 * @param noise the diagonal of R^(u)
 */
record FactorDynamics(Dense loadings, VectorAutoregression process, Dense stateCovariance, double[] noise) {
    /** Finds both equations of {@code spectral} by ridge regressions on the lagged scores. */
    static FactorDynamics regress(Dense z, Dense scores, Dense basis, double[] weights, Form form, double shrinkage) {
        int m = basis.columns();
        Dense weighted = scores.scaledRows(weights);
        Dense moments = weighted.transposeTimes(scores).symmetrized();

        int past = m * form.varLags();
        Dense pastMoments = moments.block(m, m, past, past);
        Dense cross = moments.block(m, 0, past, m);
        Dense slopes = Regression.ridge(pastMoments, cross, Regression.lagPenalties(m, form.varLags(), shrinkage))
                .transpose();
        double[] innovations = unexplained(moments.block(0, 0, m, m).diagonal(), slopes, pastMoments, cross);

        int lagged = m * form.loadingLags();
        Dense withRows = weighted.columnRange(0, m + lagged).transposeTimes(z);
        Dense left = withRows.rowRange(m, m + lagged)
                .minus(moments.block(m, 0, lagged, m).timesTranspose(basis));
        Dense later = Regression.ridge(
                moments.block(m, m, lagged, lagged), left, Regression.lagPenalties(m, form.loadingLags(), shrinkage));
        Dense loadings = Dense.beside(List.of(basis, later.transpose()));
        double[] noise = unexplained(
                weightedSquares(z, weights), loadings, moments.block(0, 0, m + lagged, m + lagged), withRows);
        return new FactorDynamics(
                loadings, new VectorAutoregression(slopes, Dense.diagonal(innovations)), moments, noise);
    }

    private static double[] weightedSquares(Dense z, double[] weights) {
        double[] sums = new double[z.columns()];
        for (int t = 0; t < z.rows(); t++) {
            double[] row = z.row(t);
            for (int i = 0; i < row.length; i++) {
                sums[i] += weights[t] * row[i] * row[i];
            }
        }
        return sums;
    }

    /** Solves Eq. 3.11 or 3.12 for the error variance, and takes no less than the residuals' second moment. */
    private static double[] unexplained(double[] total, Dense slopes, Dense moments, Dense cross) {
        double[] fitted = slopes.sandwichDiagonal(moments);
        return Vectors.of(total.length, i -> {
            double residual = total[i] - 2 * Vectors.dot(slopes.row(i), cross.column(i)) + fitted[i];
            return Math.max(0, Math.max(total[i] - fitted[i], residual));
        });
    }

    /** Derives both equations of {@code lmdfm} from its filter. */
    static FactorDynamics derive(StackFilter filter, Dense states, Form form) {
        int m = filter.factors();
        Dense first = filter.coefficient(0);
        Dense overlaps = filter.blocks().timesTranspose(first);
        IntFunction<Dense> overlap = lag -> overlaps.rowRange(lag * m, (lag + 1) * m);
        Dense all = Dense.beside(
                IntStream.rangeClosed(0, form.lags()).mapToObj(overlap).toList());

        Dense slopes = Regression.solve(filter.weight(1, form.varLags()), all.columnRange(m, m * (form.varLags() + 1)));
        Dense residuals = states.columnRange(0, m)
                .minus(states.columnRange(m, m + slopes.columns()).timesTranspose(slopes));
        double[] innovations = Vectors.scaled(residuals.centred().columnSquares(), 1.0 / (states.rows() - 1));
        Dense loadings = first.transposeTimes(Regression.solve(
                filter.weight(0, form.loadingLags()), all.columnRange(0, m * (form.loadingLags() + 1))));

        Dense variances = Dense.diagonal(filter.variances());
        Dense full = Dense.stacked(IntStream.rangeClosed(0, form.lags())
                        .mapToObj(lag -> Regression.solve(
                                overlap.apply(0).symmetrized(),
                                overlap.apply(lag).transpose()))
                        .toList())
                .sandwich(variances);
        double[] explained = first.transpose().sandwichDiagonal(variances);
        return new FactorDynamics(
                loadings,
                new VectorAutoregression(slopes, Dense.diagonal(innovations)),
                Dense.of(full.rows(), full.rows(), (a, b) -> a == b || a / m != b / m ? full.get(a, b) : 0),
                Vectors.of(explained.length, i -> Math.max(0, 1 - explained[i])));
    }

    int factors() {
        return process.dimension();
    }

    FactorDynamics stabilized() {
        return new FactorDynamics(loadings, process.withRootsAtMost(1), stateCovariance, noise);
    }

    /** Applies the measurement equation to rows of states (Eq. 4.2). */
    Dense measure(Dense states) {
        return states.columnRange(0, loadings.columns()).timesTranspose(loadings);
    }

    /** Returns the state's covariance one step later (Eqs. 6.6, 6.7). */
    Dense advance(Dense covariance) {
        int m = factors();
        int used = process.coefficients().columns();
        int kept = covariance.rows() - m;
        Dense cross = process.coefficients().times(covariance.rowRange(0, used));
        Dense head = cross.columnRange(0, used)
                .timesTranspose(process.coefficients())
                .plus(process.innovations());
        Dense next = new Dense(covariance.rows(), covariance.rows());
        next.put(0, 0, Dense.diagonal(head.diagonal()));
        next.put(0, m, cross.columnRange(0, kept));
        next.put(m, 0, cross.columnRange(0, kept).transpose());
        next.put(m, m, covariance.block(0, 0, kept, kept));
        return next;
    }

    /** Returns the part of a state's covariance that the series load on. */
    Dense loaded(Dense covariance) {
        return covariance.block(0, 0, loadings.columns(), loadings.columns());
    }
}
