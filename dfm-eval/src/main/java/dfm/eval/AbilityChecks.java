package dfm.eval;

import static dfm.eval.Conformance.require;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.Estimators;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.core.forecast.BadResult;
import dfm.io.Models;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The conformance checks of what only some models offer: saving, updating and covariances. */
final class AbilityChecks {
    private static final int HORIZON = 4;

    /** The rows that the model is not fitted to, and meets later. Their number is no multiple of a season. */
    private static final int NEW_ROWS = 7;

    /** Two ways to one number may differ by this share. */
    private static final double ROUNDING = 1e-7;

    private final Panel panel;
    private final Panel older;

    private AbilityChecks(Panel panel) {
        this.panel = panel;
        this.older = panel.slice(0, panel.periods() - NEW_ROWS);
    }

    /** Fits a model, and returns the checks of its abilities by their names. */
    static Map<String, Runnable> of(Estimator estimator, Panel panel, UnaryOperator<Storable> reload) {
        AbilityChecks on = new AbilityChecks(panel);
        Forecaster model = estimator.fit(on.older);
        Map<String, Runnable> checks = new LinkedHashMap<>();
        if (model instanceof Storable able) {
            checks.put("saving", () -> on.saving(able, reload.apply(able)));
        }
        if (model instanceof Updatable able) {
            checks.put("updating", () -> on.updating(able));
        }
        if (model instanceof CovarianceForecaster able) {
            checks.put(
                    "covariances",
                    () -> IntStream.of(1, HORIZON).mapToObj(able::covariance).forEach(on::covariance));
        }
        return checks;
    }

    static Storable throughFile(Storable model, Estimators estimators) {
        try {
            Path file = Files.createTempFile("dfm-", ".json");
            try {
                Models.save(model, file);
                return Models.load(file, estimators);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns all that a model gives, by its name in a complaint. */
    private Map<String, Object> results(Forecaster model) {
        Forecast forecast = model.forecast(HORIZON);
        Map<String, Object> results = new LinkedHashMap<>();
        results.put("forecasts", forecast.mean());
        results.put("variances", forecast.variance());
        if (forecast.hasQuantiles()) {
            results.put("intervals", List.of(forecast.lower(0.9), forecast.upper(0.9)));
        }
        if (model instanceof CovarianceForecaster able) {
            results.put(
                    "covariances",
                    List.of(
                            able.covariance(1).toMatrix(),
                            able.covariance(HORIZON).toMatrix()));
        }
        if (model instanceof ShockResponder able) {
            results.put("shock responses", able.response(Map.of(panel.series().get(0), 1.0), 0, HORIZON));
        }
        if (model instanceof FactorModel able) {
            results.put("loadings", able.loadings());
        }
        return results;
    }

    private void requireSame(Map<String, Object> expected, Forecaster model, String when) {
        Map<String, Object> found = results(model);
        expected.forEach(
                (name, result) -> require(result.equals(found.get(name)), "The " + name + " differ " + when + "."));
    }

    private void requireContinues(Forecaster model, String when) {
        Forecast forecast = BadResult.requireShape(model.forecast(HORIZON), panel, HORIZON);
        Timeline dates = forecast.mean().timeline();
        require(
                dates.equals(panel.timeline().next(HORIZON)),
                when + ", the forecasts are for " + dates + ", not for "
                        + panel.timeline().next(HORIZON) + ".");
        Conformance.requireFinite(forecast);
    }

    private void saving(Storable model, Storable loaded) {
        requireSame(results(model), loaded, "after saving and loading");
        require(loaded.span().equals(model.span()), "The span differs after saving and loading.");
        Storable applied = model.applyTo(panel);
        requireContinues(applied, "On newer data");
        requireSame(results(applied), loaded.applyTo(panel), "on newer data after saving and loading");
    }

    private void updating(Updatable model) {
        Map<String, Object> before = results(model);
        Updatable updated = model.update(panel.last(NEW_ROWS));
        requireContinues(updated, "After an update");
        requireSame(before, model, "in the old model after an update");
        requireSame(results(updated), model.update(panel.last(NEW_ROWS)), "between two updates with the same rows");
    }

    private void covariance(Covariance covariance) {
        require(
                covariance.series().equals(panel.series()),
                "The covariance is not of the panel's series in their order.");
        Dense full = Dense.of(covariance.toMatrix());
        require(
                full.minus(full.transpose()).norm() <= 1e-9 * full.norm(),
                "The covariance is not symmetric, or holds NaN.");
        double[] eigenvalues = Eigen.of(full.symmetrized()).values();
        require(eigenvalues[full.rows() - 1] >= -1e-9 * full.norm(), "The covariance has a negative eigenvalue.");
        double[] weights = Vectors.of(full.rows(), i -> Math.cos(i));
        double variance = Vectors.dot(weights, full.times(weights));
        require(
                Math.abs(covariance.varianceOf(weights) - variance) <= ROUNDING * full.norm(),
                "varianceOf does not agree with the matrix.");
        if (!covariance.isSingular()) {
            double[] solved = covariance.solve(weights);
            double[] residual = full.times(solved);
            Vectors.addScaled(residual, -1, weights);
            require(
                    Math.sqrt(Vectors.dot(residual, residual) / Vectors.dot(solved, solved)) <= ROUNDING * full.norm(),
                    "solve does not agree with the matrix.");
            // The least eigenvalue is known only to the rounding error of the largest.
            double allowed = ROUNDING * eigenvalues[0] / eigenvalues[full.rows() - 1];
            require(
                    Math.abs(covariance.logDeterminant()
                                    - Arrays.stream(eigenvalues).map(Math::log).sum())
                            <= allowed,
                    "logDeterminant does not agree with the matrix.");
        }
    }
}
