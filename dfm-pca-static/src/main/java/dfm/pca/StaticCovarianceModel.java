package dfm.pca;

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
import dfm.core.data.Preparation;
import dfm.core.data.Scaling;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Map;

/** A fitted {@code static-covariance} model. Its point forecast is the window's mean. Immutable. */
public final class StaticCovarianceModel implements FactorModel, CovarianceForecaster, Storable {
    /** What the model stores. The loadings are standardized and orthogonal, on factors of unit variance. */
    record Fit(Preparation preparation, Dense loadings, Panel rows, List<Warning> warnings) {}

    private final Parameters settings;
    private final Fit fit;
    private final Scaling scaling;

    StaticCovarianceModel(Parameters settings, Fit fit) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation.scaling();
    }

    @Override
    public Forecast forecast(int horizon) {
        double[] noise = noise();
        return JointForecast.after(
                        scaling,
                        fit.rows,
                        horizon,
                        i -> SeriesForecast.unpredictable(horizon, fit.loadings.row(i), noise[i]))
                .withoutStepCovariance()
                .withWarnings(warnings());
    }

    /** Returns the factors' part plus the diagonal that they leave, the same at every step. */
    @Override
    public Covariance covariance(int step) {
        Forecast.requireHorizon(step);
        return LowRankCovariance.inUnits(scaling, fit.loadings, Dense.identity(fit.loadings.columns()), noise())
                .withWarnings(Backfill.dilution(fit.rows));
    }

    private double[] noise() {
        double[] explained = fit.loadings.transpose().columnSquares();
        return Vectors.of(explained.length, i -> Math.max(0, 1 - explained[i]));
    }

    private Dense scores() {
        return Regression.solve(
                        fit.loadings.gram(),
                        fit.preparation.values(fit.rows).times(fit.loadings).transpose())
                .transpose();
    }

    @Override
    public Panel factors() {
        return FactorWindow.labelled(span(), scores());
    }

    @Override
    public Matrix loadings() {
        return scaling.rowsToUnits(fit.loadings).toMatrix();
    }

    @Override
    public Panel commonComponents() {
        return scaling.toUnits(span(), scores().timesTranspose(fit.loadings));
    }

    @Override
    public Panel filled() {
        return fit.preparation.filled(fit.rows, fit.preparation.values(fit.rows));
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings);
    }

    @Override
    public Map<String, String> details() {
        return Map.of("factors", FactorWindow.describe(fit.loadings.columns(), settings));
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.StaticCovarianceProvider());
    }

    @Override
    public Timeline span() {
        return fit.rows.timeline();
    }

    @Override
    public ModelState state() {
        return PcaSettings.CODEC.write(fit);
    }

    @Override
    public StaticCovarianceModel applyTo(Panel history) {
        Panel latest = fit.preparation.lastRows(history, 1, fit.rows);
        return new StaticCovarianceModel(settings, new Fit(fit.preparation, fit.loadings, latest, fit.warnings));
    }
}
