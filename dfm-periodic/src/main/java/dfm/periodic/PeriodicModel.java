package dfm.periodic;

import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorWindow;
import dfm.core.forecast.SeriesForecast;
import dfm.core.statespace.Ascent;
import dfm.core.statespace.Smoothed;
import dfm.kalman.StopReason;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fitted periodic dynamic factor model (Eqs. 1.4 and 1.5). Immutable. */
public final class PeriodicModel implements SeasonalModel, FactorModel {
    private final Spec spec;
    private final Parameters settings;
    private final PeriodicFit fit;
    private final Panel rows;
    private final Deseasonalizer seasons;
    private final PeriodicSystem system;
    private final int first;
    private final Dense factors;
    private final Dense common;
    private final Dense residuals;
    private final PeriodicVar.State last;
    private final double logLikelihood;

    PeriodicModel(Spec spec, Parameters settings, PeriodicFit fit, Panel rows) {
        this(
                spec,
                settings,
                fit,
                rows,
                fit.system().smooth(fit.seasons().remove(rows), fit.seasons().first(rows.timeline())));
    }

    PeriodicModel(Spec spec, Parameters settings, PeriodicFit fit, Panel rows, Smoothed states) {
        this.spec = spec;
        this.settings = settings;
        this.fit = fit;
        this.rows = rows;
        this.seasons = fit.seasons();
        this.system = fit.system();
        this.first = seasons.first(rows.timeline());
        this.factors =
                Dense.ofRows(states.means()).columnRange(0, system.dynamics().dimension());
        this.common = system.common(states, first);
        this.residuals = seasons.remove(rows).minus(common);
        this.last = PeriodicVar.State.last(states, seasons.last(rows.timeline()));
        this.logLikelihood = states.logLikelihood();
    }

    static PeriodicModel restore(Spec spec, Parameters settings, ModelState state) {
        return new PeriodicModel(
                spec, settings, PeriodicSettings.CODEC.read(state, PeriodicFit.class), state.panel("rows"));
    }

    /** Forecasts the factors and each series' own part. The variances follow the season, and take the parameters as known. */
    @Override
    public Forecast forecast(int horizon) {
        Forecast.requireHorizon(horizon);
        int next = last.season() + 1;
        IntFunction<SeriesForecast> shared =
                system.dynamics().forecasts(last, horizon, step -> true, step -> system.loadingsAt(next + step));
        IntFunction<SeriesForecast> own = fit.own().isEmpty()
                ? i -> SeriesForecast.noise(Vectors.of(horizon, step -> system.noiseAt(next + step)[i]))
                : PvarModel.forecasts(fit.own(), residuals, first, horizon);
        return seasons.forecast(rows, horizon, i -> shared.apply(i).plus(own.apply(i)))
                .withWarnings(warnings());
    }

    @Override
    public int period() {
        return seasons.period();
    }

    /** Returns the order of the factors' autoregression. */
    public int lags() {
        return system.dynamics().lags();
    }

    /** Counts the coefficients of the factors' autoregression and of the series' own. */
    @Override
    public int nonzeroParameters() {
        return system.dynamics().parameters()
                + fit.own().stream().mapToInt(PeriodicVar::parameters).sum();
    }

    private Dense basis(int season) {
        return fit.bases().isEmpty()
                ? Dense.identity(factors.columns())
                : fit.bases().get(Math.floorMod(season, period()));
    }

    /** Returns the smoothed factors. */
    @Override
    public Panel factors() {
        return FactorWindow.labelled(
                span(),
                Dense.ofRows(IntStream.range(0, rows.periods())
                        .map(seasons.grid(span())::slot)
                        .mapToObj(t -> basis(first + t).times(factors.row(t)))
                        .toArray(double[][]::new)));
    }

    /** Returns the loadings in the season of the last row. */
    @Override
    public Matrix loadings() {
        return loadingsInSeason(last.season());
    }

    /** Returns each series' response to the factors in a season, in its own units: series by factors. */
    public Matrix loadingsInSeason(int season) {
        Dense standardized = system.loadingsAt(seasons.require(season))
                .scaledRows(seasons.scales().row(season));
        return seasons.scaling()
                .rowsToUnits(standardized.times(SeasonalRotation.inverse(basis(season))))
                .toMatrix();
    }

    /** Returns Phi: the response of the factors of a season to the factors at a lag from 1. */
    public Matrix factorCoefficients(int season, int lag) {
        Dense fitted = system.dynamics().coefficient(seasons.require(season), lag);
        return basis(season)
                .times(fitted)
                .times(SeasonalRotation.inverse(basis(season - lag)))
                .toMatrix();
    }

    /** Returns the covariance of the factors' innovations in a season. */
    public Matrix innovationCovariance(int season) {
        return basis(seasons.require(season))
                .sandwich(system.dynamics().seasons().get(season).innovations())
                .toMatrix();
    }

    /** Returns the Gaussian log-likelihood of the deseasonalized and scaled values, with white noise for each series' own part. */
    public double logLikelihood() {
        return logLikelihood;
    }

    /** Returns the log-likelihood at the start of EM and after each iteration. It is empty without EM. */
    public List<Double> likelihoodPath() {
        return Arrays.stream(fit.path()).boxed().toList();
    }

    /** Returns why the estimation ended. */
    public StopReason stopReason() {
        return fit.stop();
    }

    @Override
    public Panel commonComponents() {
        return seasons.restore(span(), common);
    }

    @Override
    public Panel filled() {
        Panel model = commonComponents();
        return rows.withValues((t, i) -> Double.isNaN(rows.get(t, i)) ? model.get(t, i) : rows.get(t, i));
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings());
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        boolean varies = !settings.get(PeriodicSettings.SEASON_FACTORS).isBlank();
        details.put("period", Integer.toString(period()));
        details.put(
                "factors",
                factors.columns()
                        + (!varies && settings.get(PeriodicSettings.FACTORS).isEmpty() ? " (chosen by Eq. 2.18)" : ""));
        if (varies) {
            details.put("factors by season or group", SeasonalFactorCount.write(system.counts()));
        }
        details.put("lags", FactorWindow.describe(lags(), settings, PeriodicSettings.LAGS, "chosen by the BIC"));
        details.put(
                "nonzero parameters",
                nonzeroParameters()
                        + (fit.own().isEmpty() ? "" : " (" + system.dynamics().parameters() + " for the factors)"));
        if (fit.stop() != StopReason.NOT_ITERATED) {
            details.put("log-likelihood", Double.toString(logLikelihood));
            details.put("iterations", Integer.toString(fit.path().length - 1));
            details.put("stopped", fit.stop().toString());
        }
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Map<String, Panel> diagnostics() {
        List<String> names = factors().series();
        List<Matrix> slopes = IntStream.range(0, period())
                .mapToObj(m -> factorCoefficients(m, 1))
                .toList();
        List<Matrix> shocks = IntStream.range(0, period())
                .mapToObj(this::innovationCovariance)
                .toList();
        Map<String, Panel> charts = new LinkedHashMap<>();
        charts.put(
                "Each factor's coefficient on its own last value, by season",
                Charts.bySeason(period(), names, (m, k) -> slopes.get(m).get(k, k)));
        charts.put(
                "Coefficients of f1 on the last factors, by season",
                Charts.bySeason(period(), names, (m, k) -> slopes.get(m).get(0, k)));
        charts.put("Innovation variance, by season", Charts.bySeason(period(), names, (m, k) -> shocks.get(m)
                .get(k, k)));
        charts.putAll(Charts.of(seasons));
        charts.putAll(Ascent.chart(fit.path()));
        return Collections.unmodifiableMap(charts);
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Timeline span() {
        return rows.timeline();
    }

    @Override
    public ModelState state() {
        return PeriodicSettings.CODEC.write(fit).with("rows", rows);
    }

    @Override
    public PeriodicModel applyTo(Panel history) {
        return new PeriodicModel(spec, settings, fit, seasons.rowsOf(history, span(), settings));
    }
}
