package dfm.spectral;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.EstimatorProvider;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.ShockResponder;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.api.Warning;
import dfm.core.data.Backfill;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.data.SeriesShock;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.model.Lags;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A fitted {@code spectral} or {@code lmdfm} model, in the notation of i4cast (2025). Immutable.
 *
 * <p>Matrices with a row or column for each series are in the panel's units, and apply to deviations from
 * each series' {@link #mean}. A form without a state equation refuses to forecast.
 */
public final class SpectralModel implements FactorModel, CovarianceForecaster, ShockResponder, Updatable, Storable {
    private static final double UNIT_ROOT = 1 + 1e-9;

    private final EstimatorProvider provider;
    private final Parameters settings;
    private final Form form;
    private final SpectralFit fit;
    private final ScoreFilter filter;
    private final FactorDynamics dynamics;
    private final Scaling scaling;
    private volatile @Nullable List<Warning> warnings;

    SpectralModel(EstimatorProvider provider, Parameters settings, Form form, SpectralFit fit, ScoreFilter filter) {
        this.provider = provider;
        this.settings = settings;
        this.form = form;
        this.fit = fit;
        this.filter = filter;
        this.dynamics =
                settings.get(SpectralSettings.STABILIZE) ? fit.dynamics().stabilized() : fit.dynamics();
        this.scaling = fit.preparation().scaling();
    }

    private Propagation propagation() {
        if (form.varLags() == 0) {
            throw new InputException(
                    "The measurement-only form has no state equation, so it cannot forecast. Give var-lags of 1 or more, and fewer loading-lags.");
        }
        return new Propagation(dynamics, filter, settings.get(SpectralSettings.ROUTE));
    }

    private double[] lastState() {
        return fit.states().row(fit.states().rows() - 1);
    }

    /** Forecasts by the chosen route. The variances are the diagonal of {@link #covariance}. */
    @Override
    public Forecast forecast(int horizon) {
        Dense means = propagation()
                .series(
                        lastState(),
                        () -> fit.preparation().values(fit.rows().last(form.lags())),
                        Forecast.requireHorizon(horizon));
        return JointForecast.after(scaling, fit.rows(), horizon, propagation().withErrors(means, isNowcast()))
                .withoutStepCovariance()
                .withWarnings(warnings())
                .withWarnings(beyondAnchors(horizon));
    }

    /** Returns the forecasts of the factors (Eq. 4.1). */
    public Panel factorForecast(int horizon) {
        return FactorWindow.labelled(
                span().next(Forecast.requireHorizon(horizon)), propagation().factors(lastState(), horizon));
    }

    /** Returns the covariance at a step (Eqs. 6.5, 6.8). Step 0 is the nowcast (Eq. 3.11), which every form has. */
    @Override
    public Covariance covariance(int step) {
        Dense factors = dynamics.loaded(stateCovariance(isNowcast() && step > 0 ? 0 : step));
        LowRankCovariance covariance = LowRankCovariance.inUnits(
                        scaling, dynamics.loadings(), factors, dynamics.noise())
                .withWarnings(beyondAnchors(isNowcast() ? 0 : step))
                .withWarnings(Backfill.dilution(fit.rows()));
        Eigen eigen = Eigen.of(factors);
        if (eigen.values()[factors.rows() - 1] >= -Eigen.NEGLIGIBLE * eigen.values()[0]
                || !LowRankCovariance.of(scaling.keptSeries(), dynamics.loadings(), factors, dynamics.noise())
                        .isSingular()) {
            return covariance;
        }
        return filter instanceof StackFilter
                ? covariance.withWarnings(List.of(new Warning(
                        "indefinite",
                        "The covariance at step " + step + " is not positive definite. With loading-lags=0 it is.")))
                : LowRankCovariance.inUnits(scaling, dynamics.loadings(), eigen.power(1), dynamics.noise())
                        .withWarnings(covariance.warnings())
                        .withWarnings(List.of(new Warning(
                                "indefinite",
                                "The factors' covariance at step " + step + " lost its negative eigenvalues.")));
    }

    private boolean isNowcast() {
        return settings.get(SpectralSettings.COVARIANCE) == SpectralEstimator.CovarianceRule.NOWCAST;
    }

    private Dense stateCovariance(int step) {
        return step == 0 ? dynamics.stateCovariance() : propagation().stateCovariance(Forecast.requireHorizon(step));
    }

    private List<Warning> beyondAnchors(int step) {
        return step < form.varLags() || step == 0
                ? List.of()
                : List.of(
                        new Warning(
                                "horizon",
                                "Steps from " + form.varLags()
                                        + " on reach past the factor VAR's lags, so they rest on earlier forecasts alone. More lags extend that range."));
    }

    /** Returns the response by the chosen route (Section 5). The shock may have come up to {@code lags} periods ago. */
    @Override
    public Panel response(Map<String, Double> shock, int ago, int horizon) {
        double[] sizes = SeriesShock.sizes(shock, scaling, ago, form.lags());
        return scaling.changesToUnits(
                Timeline.numbered(Forecast.requireHorizon(horizon)),
                propagation().response(sizes, ago, form.lags(), horizon));
    }

    /** Returns the response of the factors to the same shock as in {@link #response} (Eq. 5.6). */
    public Panel factorResponse(Map<String, Double> shock, int ago, int horizon) {
        double[] state = propagation().shocked(SeriesShock.sizes(shock, scaling, ago, form.lags()), ago, form.lags());
        return FactorWindow.labelled(
                Timeline.numbered(Forecast.requireHorizon(horizon)),
                propagation().factors(state, horizon));
    }

    /** Fits anew to the window moved on by the new rows. The window keeps its length, so memory stays bounded. */
    @Override
    public SpectralModel update(Panel newRows) {
        Parameters fixed = settings.with(
                FactorSettings.WINDOW,
                Optional.of(
                        settings.get(FactorSettings.WINDOW).orElse(fit.states().rows())));
        return (SpectralModel) provider.create(fixed).fit(fit.rows().append(newRows));
    }

    /** Returns the scores f_t of each period in the window (Eq. A.4.14). */
    @Override
    public Panel factors() {
        return FactorWindow.labelled(fit.window(), fit.states().columnRange(0, dynamics.factors()));
    }

    @Override
    public Matrix loadings() {
        return loadings(0);
    }

    /** Returns X_lag, series by factors, for a lag from 0 to {@code loading-lags} (Eq. 3.4). */
    public Matrix loadings(int lag) {
        int m = dynamics.factors();
        return scaling.rowsToUnits(dynamics.loadings()
                        .block(0, m * Lags.require(lag, 0, form.loadingLags()), dynamics.noise().length, m))
                .toMatrix();
    }

    /** Returns A_lag, for a lag from 1 to {@code var-lags} (Eq. 3.5). */
    public Matrix factorCoefficients(int lag) {
        return dynamics.process()
                .coefficient(Lags.require(lag, 1, form.varLags()))
                .toMatrix();
    }

    /** Returns the covariance of f_t-j and f_t-k, for lags from 0 to {@code lags} (Eqs. 3.9, 3.10, A.4.11). */
    public Matrix factorAutocovariance(int j, int k) {
        int m = dynamics.factors();
        return dynamics.stateCovariance()
                .block(m * Lags.require(j, 0, form.lags()), m * Lags.require(k, 0, form.lags()), m, m)
                .toMatrix();
    }

    /** Returns the covariance of the factors at a step with those {@code lag} periods before it (Eqs. 6.6, 6.7). */
    public Matrix factorCovariance(int step, int lag) {
        int m = dynamics.factors();
        return stateCovariance(step)
                .block(0, m * Lags.require(lag, 0, form.lags()), m, m)
                .toMatrix();
    }

    /** Returns R^(v), the diagonal covariance of the factors' innovations (Eq. 3.12). */
    public Matrix innovationCovariance() {
        return dynamics.process().innovations().toMatrix();
    }

    /** Returns the variance of a series' idiosyncratic part, its element of R^(u) (Eq. 3.11). */
    public double noiseVariance(String series) {
        return scaling.variancesToUnits(dynamics.noise())[fit.rows().indexOf(series)];
    }

    /** Returns a series' mean over the window. */
    public double mean(String series) {
        return scaling.mean()[fit.rows().indexOf(series)];
    }

    /** Returns the model's order p. */
    public int lags() {
        return form.lags();
    }

    /** Returns S_lag, factors by series, for a lag from 0 to p (Eq. 3.6). */
    public Matrix scoreFilter(int lag) {
        return perUnit(filter.coefficient(Lags.require(lag, 0, form.lags())));
    }

    /** Returns M^(L) of the reduced-rank VAR, series by factors (Eq. 3.8). */
    public Matrix varLeft() {
        return scaling.rowsToUnits(filter.left()).toMatrix();
    }

    /** Returns M^(R)_1, M^(R)_2 and so on, each factors by series (Eq. 3.8). */
    public List<Matrix> varRight() {
        return filter.right(dynamics.process()).stream().map(this::perUnit).toList();
    }

    private Matrix perUnit(Dense standardized) {
        int[] position = scaling.position();
        return Matrix.of(
                standardized.rows(),
                position.length,
                (k, i) -> position[i] < 0 ? 0 : standardized.get(k, position[i]) / scaling.scale()[i]);
    }

    /**
     * Returns the leading eigenvalues of the standardized S_qq, with a row for each frequency q from 0 to {@code lags}
     * (Eq. A.2.10). {@code lmdfm} takes all frequencies together, and has one row.
     */
    public Matrix eigenvalues() {
        return fit.eigenvalues().toMatrix();
    }

    @Override
    public Panel commonComponents() {
        return scaling.toUnits(fit.window(), dynamics.measure(fit.states()));
    }

    @Override
    public Panel filled() {
        Panel window = fit.rows().last(fit.states().rows());
        return fit.preparation().filled(window, fit.preparation().values(window));
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> known = warnings;
        if (known == null) {
            List<Warning> all = new ArrayList<>(fit.warnings());
            if (fit.dynamics().process().hasRootAbove(UNIT_ROOT)) {
                all.add(new Warning(
                        "explosive",
                        String.format(
                                Locale.ROOT,
                                "The factor VAR is explosive, with a root of %.3f. %s",
                                fit.dynamics().process().largestRoot(),
                                settings.get(SpectralSettings.STABILIZE)
                                        ? "It was shrunk to 1."
                                        : "The option stabilize=true shrinks it.")));
            }
            known = List.copyOf(all);
            warnings = known;
        }
        return known;
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("factors", FactorWindow.describe(dynamics.factors(), settings));
        details.put("form", form.describe());
        details.put(
                "window",
                fit.states().rows() + String.format(Locale.ROOT, " periods, weighted as %.0f", fit.effectivePeriods()));
        details.put(
                "largest root",
                String.format(Locale.ROOT, "%.4f", dynamics.process().largestRoot()));
        return details;
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return filter instanceof StackFilter ? Map.of() : Frequencies.chart(fit.eigenvalues());
    }

    @Override
    public Spec spec() {
        return settings.toSpec(provider);
    }

    @Override
    public Timeline span() {
        return fit.rows().timeline();
    }

    @Override
    public ModelState state() {
        return SpectralSettings.CODEC.write(fit).with("filter", SpectralSettings.CODEC.write((Record) filter));
    }

    @Override
    public SpectralModel applyTo(Panel history) {
        return new SpectralModel(provider, settings, form, fit.applyTo(history, filter), filter);
    }
}
