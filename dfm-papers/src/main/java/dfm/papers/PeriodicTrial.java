package dfm.papers;

import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.core.data.Windows;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import dfm.periodic.PeriodicEmEstimator;
import dfm.periodic.PeriodicEstimator;
import dfm.periodic.PeriodicModel;
import dfm.periodic.PvarEstimator;
import dfm.periodic.PvarModel;
import dfm.periodic.SeasonalDynamics;
import dfm.periodic.SeriesScale;
import java.util.List;
import java.util.function.IntFunction;

/** One replication of the simulations of Baek, Davis and Pipiras (2018, Section 3). */
final class PeriodicTrial {
    private PeriodicTrial() {}

    /**
     * Measures the five steps. Returns the numerator and the denominator of R^2, chi^2, the loadings' squared error, and
     * that of the coefficients by the plain, the sparse and the Fourier PVAR.
     */
    static double[] approximate(PeriodicDesign design, PeriodicDesign.Truth truth) {
        PeriodicModel model = twoStage(design, truth);
        Dense actual = Windows.values(truth.draw().factors());
        Dense smoothed = Windows.values(model.factors());
        Dense rotation = Regression.leastSquares(smoothed, actual);
        Dense rotated = smoothed.times(rotation);
        Dense loadings = Dense.of(model.loadings());
        Dense common = actual.timesTranspose(truth.loadings());
        return new double[] {
            squared(actual.times(Regression.leastSquares(actual, rotated))),
            squared(rotated),
            squared(smoothed.timesTranspose(loadings).minus(common)) / squared(common),
            squared(loadings.timesTranspose(inverse(rotation)).minus(truth.loadings())),
            refitError(design, rotated, SeasonalDynamics.PVAR),
            refitError(design, rotated, SeasonalDynamics.SPARSE_PVAR),
            refitError(design, rotated, SeasonalDynamics.SPARSE_FOURIER)
        };
    }

    /** Returns the squared errors of the loadings and of the coefficients under Eq. 2.1: by the five steps, then by EM. */
    static double[] exact(PeriodicDesign design, PeriodicDesign.Truth truth) {
        PeriodicModel start = twoStage(design, truth);
        Dense loadings = Dense.of(start.loadings());
        Dense head = loadings.rowRange(0, design.factors());
        PeriodicModel em = PeriodicEmEstimator.builder()
                .period(design.coefficients().size())
                .factors(design.factors())
                .lags(1)
                .scale(SeriesScale.NONE)
                .shrinkSeasons(false)
                .build()
                .fit(truth.draw().panel());
        return new double[] {
            squared(loadings.times(inverse(head)).minus(truth.loadings())),
            refitError(design, Windows.values(start.factors()).timesTranspose(head), SeasonalDynamics.PVAR),
            squared(Dense.of(em.loadings()).minus(truth.loadings())),
            error(design, m -> em.factorCoefficients(m, 1))
        };
    }

    private static PeriodicModel twoStage(PeriodicDesign design, PeriodicDesign.Truth truth) {
        return PeriodicEstimator.builder()
                .period(design.coefficients().size())
                .factors(design.factors())
                .lags(1)
                .dynamics(SeasonalDynamics.PVAR)
                .ownLags(0)
                .scale(SeriesScale.NONE)
                .shrinkSeasons(false)
                .build()
                .fit(truth.draw().panel());
    }

    private static double refitError(PeriodicDesign design, Dense factors, SeasonalDynamics form) {
        PvarModel model = PvarEstimator.builder()
                .period(design.coefficients().size())
                .lags(1)
                .dynamics(form)
                .scale(SeriesScale.NONE)
                .shrinkSeasons(false)
                .build()
                .fit(Panel.ofRows(factors.toArray()));
        return error(design, m -> model.coefficients(m, 1));
    }

    private static double error(PeriodicDesign design, IntFunction<Matrix> estimates) {
        List<Dense> actual = design.coefficients();
        return Vectors.sum(Vectors.of(
                actual.size(), m -> squared(Dense.of(estimates.apply(m)).minus(actual.get(m)))));
    }

    private static Dense inverse(Dense square) {
        return Svd.of(square).pseudoInverse(Eigen.NEGLIGIBLE);
    }

    private static double squared(Dense matrix) {
        return Vectors.dot(matrix.data(), matrix.data());
    }
}
