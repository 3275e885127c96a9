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
import dfm.api.Updatable;
import dfm.api.Warning;
import dfm.core.data.Backfill;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.model.MovingCovariance;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A fitted {@code spectral-plus} model. Immutable. */
public final class SpectralPlusModel implements FactorModel, CovarianceForecaster, Updatable, Storable {
    private final Parameters settings;
    private final SpectralPlusFit fit;
    private final Scaling scaling;
    private final Dense loadings;
    private volatile @Nullable MovingCovariance moving;

    SpectralPlusModel(Parameters settings, SpectralPlusFit fit) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation().scaling();
        this.loadings = MovingCovariance.loadings(
                fit.regression().values(), fit.regression().predictors());
    }

    /** Runs a direct regression for each step and series. The variances are those of its residuals. */
    @Override
    public Forecast forecast(int horizon) {
        Dense recent = fit.preparation().values(fit.rows().last(fit.regression().ownLags()));
        return fit.regression()
                .forecast(
                        scaling,
                        fit.rows(),
                        recent,
                        fit.scores().row(fit.scores().rows() - 1),
                        horizon)
                .withWarnings(warnings());
    }

    /** Returns the covariance at a step from 1, with variances that follow the latest periods. */
    @Override
    public Covariance covariance(int step) {
        MovingCovariance known = moving;
        if (known == null) {
            known = MovingCovariance.of(
                    windowValues(),
                    fit.scores(),
                    loadings,
                    settings.get(MovingCovariance.SHORT_HALF_LIFE),
                    settings.get(MovingCovariance.LONG_HALF_LIFE));
            moving = known;
        }
        return known.at(step, scaling).withWarnings(Backfill.dilution(fit.rows()));
    }

    /** Returns the standardized window. Unless the model has moved on, the regression holds it, which spares a copy. */
    private Dense windowValues() {
        return Arrays.equals(fit.scores().data(), fit.regression().predictors().data())
                ? fit.regression().values()
                : fit.preparation().values(fit.window());
    }

    /** Fits anew to the window moved on by the new rows. The window keeps its length, so memory stays bounded. */
    @Override
    public SpectralPlusModel update(Panel newRows) {
        Parameters fixed = settings.with(
                FactorSettings.WINDOW,
                Optional.of(
                        settings.get(FactorSettings.WINDOW).orElse(fit.scores().rows())));
        return new SpectralPlusEstimator(fixed).fit(fit.rows().append(newRows));
    }

    @Override
    public Panel factors() {
        return FactorWindow.labelled(fit.window().timeline(), fit.scores());
    }

    @Override
    public Matrix loadings() {
        return scaling.rowsToUnits(loadings).toMatrix();
    }

    @Override
    public Panel commonComponents() {
        return scaling.toUnits(fit.window().timeline(), fit.scores().timesTranspose(loadings));
    }

    @Override
    public Panel filled() {
        return fit.preparation().filled(fit.window(), fit.preparation().values(fit.window()));
    }

    @Override
    public List<Warning> warnings() {
        return fit.warnings();
    }

    @Override
    public Map<String, String> details() {
        return Map.of("factors", FactorWindow.describe(loadings.columns(), settings));
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return Frequencies.chart(fit.eigenvalues());
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.SpectralPlusProvider());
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
    public SpectralPlusModel applyTo(Panel history) {
        return new SpectralPlusModel(settings, fit.applyTo(history));
    }
}
