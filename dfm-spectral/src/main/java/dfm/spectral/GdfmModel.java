package dfm.spectral;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.Backfill;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.DirectRegression;
import dfm.core.model.MovingCovariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A fitted generalized dynamic factor model. Immutable. */
public final class GdfmModel implements FactorModel, CovarianceForecaster, Storable {
    private final Parameters settings;
    private final GdfmFit fit;
    private final Scaling scaling;
    private final Dense values;
    private final Dense scores;
    private final Dense loadings;

    GdfmModel(Parameters settings, GdfmFit fit) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation().scaling();
        this.values = fit.preparation().values(fit.rows());
        this.scores = values.times(fit.weights());
        this.loadings = fit.spectrum().autocovarianceTimes(0, fit.weights());
    }

    /** Projects the future common component on the factors; with own lags, runs direct regressions on both. */
    @Override
    public Forecast forecast(int horizon) {
        double[] latest = scores.row(scores.rows() - 1);
        int ownLags = settings.get(GdfmEstimator.OWN_LAGS);
        if (ownLags > 0) {
            return DirectRegression.of(fit.training(), fit.training().times(fit.weights()), ownLags)
                    .forecast(scaling, fit.rows(), values, latest, horizon)
                    .withWarnings(warnings());
        }
        double[] noise = fit.spectrum().noise();
        double[][] means = new double[Forecast.requireHorizon(horizon)][];
        double[][] variances = new double[horizon][];
        for (int step = 1; step <= horizon; step++) {
            Dense slopes = fit.spectrum().autocovarianceTimes(step, fit.weights());
            double[] explained = slopes.transpose().columnSquares();
            means[step - 1] = slopes.times(latest);
            variances[step - 1] = Vectors.of(noise.length, i -> Math.max(noise[i], 1 - explained[i]));
        }
        int lags = fit.spectrum().lags();
        return JointForecast.after(
                        scaling,
                        fit.rows(),
                        horizon,
                        i -> SeriesForecast.withIndependentSteps(
                                Vectors.of(horizon, step -> means[step][i]),
                                Vectors.of(horizon, step -> variances[step][i]),
                                step -> loadings.row(i),
                                noise[i]))
                .withoutStepCovariance()
                .withWarnings(warnings())
                .withWarnings(
                        horizon <= lags
                                ? List.of()
                                : List.of(new Warning(
                                        "horizon", "Steps beyond the lag window of " + lags + " get the mean.")));
    }

    /** Returns the covariance at a step from 1, with variances that follow the latest periods. */
    @Override
    public Covariance covariance(int step) {
        return MovingCovariance.of(
                        values,
                        scores,
                        MovingCovariance.loadings(values, scores),
                        settings.get(MovingCovariance.SHORT_HALF_LIFE),
                        settings.get(MovingCovariance.LONG_HALF_LIFE))
                .at(step, scaling)
                .withWarnings(Backfill.dilution(fit.rows()));
    }

    /** Returns the number q of dynamic shocks, as given or chosen. */
    public int shockCount() {
        return fit.spectrum().frequencies().components();
    }

    /** Returns the width M of the lag window, as given or chosen. */
    public int lags() {
        return fit.spectrum().lags();
    }

    /** Returns the q leading eigenvalues of the standardized spectrum, with a row for each of its 2M + 1 frequencies. */
    public Matrix eigenvalues() {
        return fit.spectrum().eigenvalues().toMatrix();
    }

    /** Returns the generalized principal components. */
    @Override
    public Panel factors() {
        return FactorWindow.labelled(span(), scores);
    }

    @Override
    public Matrix loadings() {
        return scaling.rowsToUnits(loadings).toMatrix();
    }

    /** Returns the one-sided estimate of the common components. */
    @Override
    public Panel commonComponents() {
        return scaling.toUnits(span(), scores.timesTranspose(loadings));
    }

    @Override
    public Panel filled() {
        return fit.preparation().filled(fit.rows(), values);
    }

    @Override
    public List<Warning> warnings() {
        return fit.warnings();
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("factors", FactorWindow.describe(loadings.columns(), settings));
        details.put(
                "shocks",
                FactorWindow.describe(
                        shockCount(), settings, GdfmEstimator.SHOCKS, "chosen by Hallin and Liska's criterion"));
        details.put("lags", Integer.toString(fit.spectrum().lags()));
        return details;
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return Frequencies.chart(fit.spectrum().eigenvalues());
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.GdfmProvider());
    }

    @Override
    public Timeline span() {
        return fit.rows().timeline();
    }

    @Override
    public ModelState state() {
        return SpectralSettings.CODEC.write(fit);
    }

    @Override
    public GdfmModel applyTo(Panel history) {
        int fewest = Math.max(1, settings.get(GdfmEstimator.OWN_LAGS));
        Panel latest = fit.preparation().lastRows(history, fewest, fit.rows());
        return new GdfmModel(
                settings,
                new GdfmFit(fit.preparation(), fit.spectrum(), fit.weights(), fit.training(), latest, fit.warnings()));
    }
}
