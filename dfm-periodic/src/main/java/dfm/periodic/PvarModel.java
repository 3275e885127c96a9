package dfm.periodic;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.Lags;
import dfm.numerics.Dense;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A fitted periodic autoregression of the series themselves: one for all ({@code pvar}), or one for each ({@code par}). Immutable. */
public final class PvarModel implements SeasonalModel {
    private final Spec spec;
    private final Parameters settings;
    private final Fit fit;
    private final Panel rows;

    /** All that is saved beside the rows. The parts are equally wide, and cover the kept series in their order. */
    record Fit(Deseasonalizer seasons, List<PeriodicVar> parts, List<Warning> warnings) {}

    PvarModel(Spec spec, Parameters settings, Fit fit, Panel rows) {
        this.spec = spec;
        this.settings = settings;
        this.fit = fit;
        this.rows = rows;
    }

    static PvarModel of(
            Spec spec,
            Parameters settings,
            SeasonalWindow window,
            Function<PeriodicRegression, List<PeriodicVar>> estimate) {
        PeriodicRegression regression = new PeriodicRegression(
                settings.get(PeriodicSettings.PLAIN_DYNAMICS), settings, window.period(), window.first());
        List<PeriodicVar> parts = estimate.apply(regression);
        window.warnings().addAll(regression.warnings());
        return new PvarModel(
                spec,
                settings,
                new Fit(window.seasons(), parts, window.warnings()),
                window.window().data());
    }

    static PvarModel restore(Spec spec, Parameters settings, ModelState state) {
        return new PvarModel(spec, settings, PeriodicSettings.CODEC.read(state, Fit.class), state.panel("rows"));
    }

    /** Continues the columns of some rows, by one process for all or by one for each. */
    static IntFunction<SeriesForecast> forecasts(List<PeriodicVar> parts, Dense values, int first, int horizon) {
        if (parts.size() == 1 && values.columns() > 1) {
            return parts.get(0).continuing(values, first, horizon);
        }
        return i -> parts.get(i)
                .continuing(values.columnRange(i, i + 1), first, horizon)
                .apply(0)
                .unshared();
    }

    /** Iterates the autoregression. The variances follow the season, and take the parameters as known. */
    @Override
    public Forecast forecast(int horizon) {
        Deseasonalizer seasons = fit.seasons();
        return seasons.forecast(
                        rows,
                        horizon,
                        forecasts(
                                fit.parts(),
                                seasons.remove(rows),
                                seasons.first(span()),
                                Forecast.requireHorizon(horizon)))
                .withWarnings(warnings());
    }

    @Override
    public int period() {
        return fit.seasons().period();
    }

    /** Returns the order; the largest, if each series has its own. */
    public int lags() {
        return fit.parts().stream().mapToInt(PeriodicVar::lags).max().orElseThrow();
    }

    @Override
    public int nonzeroParameters() {
        return fit.parts().stream().mapToInt(PeriodicVar::parameters).sum();
    }

    /** Returns Phi, in the panel's units: the response of the series in a season to the series at a lag from 1. */
    public Matrix coefficients(int season, int lag) {
        Deseasonalizer seasons = fit.seasons();
        Lags.require(lag, 1, lags());
        double[] now = seasons.units(seasons.require(season));
        double[] then = seasons.units(Math.floorMod(season - lag, period()));
        int[] position = seasons.scaling().position();
        return Matrix.of(
                position.length,
                position.length,
                (i, j) -> position[i] < 0 || position[j] < 0
                        ? 0
                        : slope(season, lag, position[i], position[j]) * now[position[i]] / then[position[j]]);
    }

    private double slope(int season, int lag, int target, int source) {
        int width = fit.parts().get(0).dimension();
        PeriodicVar part = fit.parts().get(target / width);
        return target / width != source / width || lag > part.lags()
                ? 0
                : part.seasons().get(season).coefficients().get(target % width, (lag - 1) * width + source % width);
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings());
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("period", Integer.toString(period()));
        boolean chosen = List.of("auto").equals(spec.arguments().get(PeriodicSettings.LAGS.name()));
        details.put("lags", lags() + (chosen ? " (chosen by the BIC)" : ""));
        details.put("nonzero parameters", Integer.toString(nonzeroParameters()));
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Map<String, Panel> diagnostics() {
        Map<String, Panel> charts = new LinkedHashMap<>();
        charts.put(
                "Each scaled series' coefficient on its own last value, by season",
                Charts.bySeason(period(), fit.seasons().scaling().keptSeries(), (m, i) -> slope(m, 1, i, i)));
        charts.putAll(Charts.of(fit.seasons()));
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
    public PvarModel applyTo(Panel history) {
        return new PvarModel(spec, settings, fit, fit.seasons().rowsOf(history, span(), settings));
    }
}
