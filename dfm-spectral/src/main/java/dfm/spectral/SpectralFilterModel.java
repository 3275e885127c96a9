package dfm.spectral;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.ShockResponder;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.api.Warning;
import dfm.core.data.Scaling;
import dfm.core.data.SeriesShock;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A fitted {@link SpectralFilterEstimator}. {@link SpectralAnalysis} shows how it moved over time. Immutable. */
public final class SpectralFilterModel implements CovarianceForecaster, ShockResponder, Updatable, Storable {
    private final Parameters settings;
    private final FilterState.Running running;
    private final FilterMoments moments;
    private final FilterDynamics dynamics;
    private final RunningScale ranges;
    private final Dense origin;
    private final Scaling scaling;
    private final int[] kept;

    SpectralFilterModel(Parameters settings, FilterState.Running running) {
        this.settings = settings;
        this.running = running;
        FilterState.Present present = running.present();
        this.moments = present.moments();
        this.dynamics = present.dynamics();
        this.ranges = present.seen();
        this.origin = running.state().origin();
        this.scaling = moments.scale().scaling(running.state().series());
        this.kept = scaling.kept();
    }

    List<String> series() {
        return scaling.series();
    }

    Parameters settings() {
        return settings;
    }

    @Override
    public Forecast forecast(int horizon) {
        // The future is a run of gaps, so one pass gives both the unpublished values and the forecasts.
        Dense seen = moments.scale().standardize(dynamics.needed(origin, 0));
        Dense future = Dense.of(Forecast.requireHorizon(horizon), seen.columns(), (t, i) -> Double.NaN);
        Dense path = dynamics.follow(Dense.stacked(List.of(seen, future))).last(seen.rows() + horizon);
        List<Dense> responses = dynamics.responses(dynamics.exposures().transpose(), horizon);
        double[] variances = dynamics.variances();
        Forecast forecast = JointForecast.standardized(scaling, span(), horizon, position -> {
            int i = kept[position];
            int late = unpublished(seen, i);
            int rows = late + horizon;
            double[] means = Vectors.of(rows, t -> path.get(path.rows() - rows + t, i));
            Dense common = Dense.of(horizon, responses.get(0).rows(), (lag, k) -> responses
                    .get(lag)
                    .get(k, i));
            // An unpublished value is given its whole innovation as its own, which errs toward wide intervals.
            double[] deviations = Vectors.of(rows, t -> Math.sqrt(t < late ? variances[i] : dynamics.noise()[i]));
            return series(means, common, dynamics.ownResponse(i, rows), deviations);
        });
        return outline().check(forecast).withWarnings(warnings());
    }

    private static int unpublished(Dense seen, int series) {
        for (int late = 0; late < seen.rows(); late++) {
            if (!Double.isNaN(seen.get(seen.rows() - 1 - late, series))) {
                return late;
            }
        }
        return seen.rows();
    }

    /** Joins the responses to the common shocks of the future with those to the series' own shocks of every row. */
    private static SeriesForecast series(double[] means, Dense common, double[] own, double[] deviations) {
        int rows = means.length;
        int late = rows - common.rows();
        double[] shared = MovingAverage.variances(common);
        double[] variances = Vectors.of(
                rows,
                t -> (t < late ? 0 : shared[t - late])
                        + Vectors.sum(Vectors.of(t + 1, s -> Math.pow(own[t - s] * deviations[s], 2))));
        return new SeriesForecast(means, variances, () -> {
            Dense ahead = MovingAverage.responses(common);
            return new ErrorResponses(
                    Dense.stacked(List.of(new Dense(late, ahead.columns()), ahead)),
                    Dense.of(rows, rows, (t, s) -> s > t ? 0 : own[t - s] * deviations[s]));
        });
    }

    private HistoryOutline outline() {
        Panel last =
                Panel.of(span().slice(span().size() - origin.rows(), span().size()), scaling.series(), origin::get);
        return HistoryOutline.of(last, ranges.low(), ranges.high());
    }

    @Override
    public Covariance covariance(int step) {
        List<Dense> responses = dynamics.responses(dynamics.exposures().transpose(), Forecast.requireHorizon(step));
        double[] noise = Vectors.of(kept.length, k -> {
            double[] own = dynamics.ownResponse(kept[k], step);
            return dynamics.noise()[kept[k]] * Vectors.dot(own, own);
        });
        return LowRankCovariance.ofRoot(
                scaling.series(),
                scaling.rowsToUnits(keptColumns(Dense.stacked(responses)).transpose()),
                scaling.variancesToUnits(noise));
    }

    /** Takes the shock as an innovation in the named series alone, up to {@code lags} periods ago. */
    @Override
    public Panel response(Map<String, Double> shock, int ago, int horizon) {
        double[] sizes = SeriesShock.sizes(shock, scaling, ago, dynamics.lags());
        int[] position = scaling.position();
        Dense innovation = Dense.of(1, position.length, (row, i) -> position[i] < 0 ? 0 : sizes[position[i]]);
        List<Dense> path = dynamics.responses(innovation, ago + 1 + Forecast.requireHorizon(horizon));
        return scaling.changesToUnits(
                Timeline.numbered(horizon), keptColumns(Dense.stacked(path.subList(ago + 1, path.size()))));
    }

    private Dense keptColumns(Dense all) {
        return Dense.of(all.rows(), kept.length, (row, k) -> all.get(row, kept[k]));
    }

    /**
     * Filters the new rows. The result equals a fit to all rows.
     *
     * @throws InputException unless they start right after {@link #span()} and have all its series
     */
    @Override
    public SpectralFilterModel update(Panel newRows) {
        return new SpectralFilterModel(
                settings, running.after(newRows, settings.get(SpectralFilterEstimator.OUTLIERS)));
    }

    @Override
    public SpectralFilterModel applyTo(Panel history) {
        if (history.periods() < Math.max(dynamics.lags(), OwnMoments.LAGS)) {
            throw new InputException("Too few rows: the model needs " + Math.max(dynamics.lags(), OwnMoments.LAGS)
                    + " for its lags, and has " + history.periods() + ".");
        }
        Panel last = history.last(Math.min(history.periods(), dynamics.lags() + FilterState.LEAD_IN))
                .select(scaling.series());
        Dense given = FilterState.values(last);
        Dense taken = settings.get(SpectralFilterEstimator.OUTLIERS)
                .map(reach -> moments.scale().clip(given, reach))
                .orElse(given);
        FilterState moved = running.state().startingFrom(history, taken);
        return new SpectralFilterModel(settings, new FilterState.Running(moved, running.dynamics()));
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(scaling.warnings().stream(), running.state().warnings().stream())
                .toList();
    }

    @Override
    public Map<String, String> details() {
        FilterMoments.Choice choice = moments.choice();
        double halfLife = Math.log(0.5) / Math.log1p(-choice.forgetting());
        Map<String, String> details = new LinkedHashMap<>();
        details.put("components", String.format(Locale.ROOT, "%.1f (posterior mean)", choice.components()));
        details.put(
                "half-life",
                Math.abs(halfLife) > span().size()
                        ? "longer than the data"
                        : String.format(Locale.ROOT, "%.0f periods", halfLife));
        return details;
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.SpectralFilterProvider());
    }

    @Override
    public Timeline span() {
        return running.state().span();
    }

    @Override
    public ModelState state() {
        return SpectralSettings.CODEC.write(running.state());
    }
}
