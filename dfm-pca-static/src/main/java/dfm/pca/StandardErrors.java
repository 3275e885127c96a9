package dfm.pca;

import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.data.Extraction;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.model.LongRunCovariance;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The standard errors of principal components (Bai, 2003), in the units of the estimates. They allow each series' noise to
 * be heteroskedastic and autocorrelated, but not to be correlated with that of others. Loadings and factors are estimates of
 * a rotation of the true ones; the common components need no such qualification.
 *
 * @param loadings series by factors
 */
public record StandardErrors(Matrix loadings, Panel factors, Panel commonComponents) {
    static StandardErrors of(PcaFit fit, Rows training, Rows latest, IteratedForecasts dynamics) {
        Scaling scaling = fit.preparation().scaling();
        Dense loadings = fit.extraction().loadings();
        int n = loadings.rows();
        int r = loadings.columns();
        // A residual falls short of the noise by the series' weight in its own common component.
        double[] kept = Vectors.of(
                n,
                i -> Math.max(
                        Eigen.NEGLIGIBLE,
                        1
                                - Vectors.dot(
                                        loadings.row(i),
                                        fit.extraction().weights().row(i))));
        double[][] residuals = new double[n][];
        Arrays.setAll(residuals, i -> dynamics.residuals(latest, i));
        Dense ofLoadings = new Dense(n, r);
        Dense ofCommon = new Dense(latest.factors().rows(), n);
        Dense withConstant = withConstant(latest.factors());
        for (int i = 0; i < n; i++) {
            Dense covariance = regressionCovariance(withConstant(training.factors()), dynamics.residuals(training, i))
                    .scaled(1 / kept[i]);
            ofLoadings.put(
                    i,
                    0,
                    Dense.ofRows(
                            fit.rotation().ofLoadings().transpose().sandwichDiagonal(covariance.block(0, 0, r, r))));
            ofCommon.put(0, i, Dense.wrap(ofCommon.rows(), 1, withConstant.sandwichDiagonal(covariance)));
        }
        Dense ofFactors = new Dense(ofCommon.rows(), r);
        for (int row = 0; row < ofFactors.rows(); row++) {
            int t = row;
            Dense covariance =
                    factorCovariance(fit.extraction(), Vectors.of(n, i -> residuals[i][t] / Math.sqrt(kept[i])));
            ofFactors.put(
                    t, 0, Dense.ofRows(fit.rotation().ofFactors().transpose().sandwichDiagonal(covariance)));
            double[] fromFactors = loadings.sandwichDiagonal(covariance);
            IntStream.range(0, n).forEach(i -> ofCommon.add(t, i, fromFactors[i]));
        }
        Timeline span = fit.rows().timeline();
        return new StandardErrors(
                scaling.rowsToUnits(roots(ofLoadings)).toMatrix(),
                FactorWindow.labelled(span, roots(ofFactors)),
                scaling.changesToUnits(span, roots(ofCommon)));
    }

    private static Dense withConstant(Dense factors) {
        return Dense.of(factors.rows(), factors.columns() + 1, (t, k) -> k < factors.columns() ? factors.get(t, k) : 1);
    }

    /** Theorem 2: the loadings are a regression on the factors, with Newey and West's covariance. */
    private static Dense regressionCovariance(Dense regressors, double[] residuals) {
        int[] seen = IntStream.range(0, residuals.length)
                .filter(t -> !Double.isNaN(residuals[t]))
                .toArray();
        Dense x = Dense.of(seen.length, regressors.columns(), (row, k) -> regressors.get(seen[row], k));
        Dense influence = Regression.solve(
                        x.gram(), x.scaledRows(Vectors.observed(residuals)).transpose())
                .transpose();
        return LongRunCovariance.of(influence).scaled((double) seen.length / Math.max(1, seen.length - x.columns()));
    }

    /** Theorem 1: a period's factors are a regression on the loadings of the series that it has, with White's covariance. */
    private static Dense factorCovariance(Extraction extraction, double[] residuals) {
        Dense weights =
                extraction.weights().scaledRows(Vectors.of(residuals.length, i -> Double.isNaN(residuals[i]) ? 0 : 1));
        Dense spread = weights.scaledRows(
                        Vectors.of(residuals.length, i -> Double.isNaN(residuals[i]) ? 0 : residuals[i]))
                .gram();
        Svd design = Svd.of(weights.transposeTimes(extraction.loadings()));
        // A row with fewer series than factors leaves them with their own variance of 1.
        return design.rank(Eigen.NEGLIGIBLE) < spread.rows()
                ? Dense.identity(spread.rows())
                : design.pseudoInverse(0).sandwich(spread);
    }

    private static Dense roots(Dense variances) {
        return Dense.of(variances.rows(), variances.columns(), (a, b) -> Math.sqrt(Math.max(0, variances.get(a, b))));
    }
}
