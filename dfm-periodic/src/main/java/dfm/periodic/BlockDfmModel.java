package dfm.periodic;

import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorWindow;
import dfm.core.forecast.SeriesForecast;
import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A fitted factor model of whole cycles (Eqs. 2.23 and 2.24). Immutable. */
public final class BlockDfmModel implements SeasonalModel {
    private final Parameters settings;
    private final Fit fit;
    private final Panel rows;

    /** All that is saved beside the rows. The system has one season, and a series for each season and kept series. */
    record Fit(Deseasonalizer seasons, PeriodicSystem system, List<Warning> warnings) {}

    BlockDfmModel(Parameters settings, Fit fit, Panel rows) {
        this.settings = settings;
        this.fit = fit;
        this.rows = rows;
    }

    /** Returns one row for each cycle of the calendar. The parts of the first and last that lie outside the data are gaps. */
    static Dense stack(Dense values, int first, int period) {
        int cycles = (first + values.rows() + period - 1) / period;
        double[] cells = new double[cycles * period * values.columns()];
        Arrays.fill(cells, Double.NaN);
        System.arraycopy(values.data(), 0, cells, first * values.columns(), values.data().length);
        return Dense.wrap(cycles, period * values.columns(), cells);
    }

    /** Completes the current cycle from the part of it that is known, and forecasts the later ones. */
    @Override
    public Forecast forecast(int horizon) {
        Forecast.requireHorizon(horizon);
        Deseasonalizer seasons = fit.seasons();
        PeriodicSystem system = fit.system();
        int series = seasons.means().columns();
        int next = seasons.last(span()) + 1;
        List<Dense> loadings = IntStream.range(0, period())
                .mapToObj(m -> system.loadingsAt(0).rowRange(m * series, (m + 1) * series))
                .toList();
        Smoothed states = system.smooth(stack(seasons.remove(rows), seasons.first(span()), period()), 0);
        IntFunction<SeriesForecast> shared = system.dynamics()
                .forecasts(
                        PeriodicVar.State.last(states, 0),
                        horizon,
                        step -> (next + step) % period() == 0,
                        step -> loadings.get((next + step) % period()));
        IntFunction<double[]> noise =
                i -> Vectors.of(horizon, step -> system.noiseAt(0)[(next + step) % period() * series + i]);
        return seasons.forecast(rows, horizon, i -> shared.apply(i).plus(SeriesForecast.noise(noise.apply(i))))
                .withWarnings(warnings());
    }

    @Override
    public int period() {
        return fit.seasons().period();
    }

    @Override
    public int nonzeroParameters() {
        return fit.system().dynamics().parameters();
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings());
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("period", Integer.toString(period()));
        details.put(
                "factors",
                FactorWindow.describe(
                        fit.system().dynamics().dimension(), settings, PeriodicSettings.FACTORS, "chosen by Eq. 2.18"));
        details.put(
                "lags",
                FactorWindow.describe(
                        fit.system().dynamics().lags(), settings, PeriodicSettings.LAGS, "chosen by the BIC"));
        details.put("nonzero parameters", Integer.toString(nonzeroParameters()));
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return Collections.unmodifiableMap(Charts.of(fit.seasons()));
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.BlockDfmProvider());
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
    public BlockDfmModel applyTo(Panel history) {
        return new BlockDfmModel(settings, fit, fit.seasons().rowsOf(history, span(), settings));
    }
}
