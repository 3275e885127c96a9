package dfm.baselines;

import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.OwnAutoregression;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.stream.IntStream;

/** An autoregression of some form for each series. */
final class UnivariateModel implements Storable {
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /**
     * What is stored.
     *
     * @param span the periods seen
     * @param recent the last rows, as far back as a forecast looks
     */
    record Fit(
            List<OwnAutoregression> recursions,
            Timeline span,
            Panel recent,
            List<Warning> warnings,
            @IfAbsent HistoryOutline outline) {
        static Fit of(List<OwnAutoregression> recursions, Panel history, List<Warning> warnings) {
            int needed = IntStream.range(0, recursions.size())
                    .map(i -> recursions
                            .get(i)
                            .rowsNeeded(
                                    OwnPeriods.of(history, i, recursions.get(i).stride())))
                    .max()
                    .orElse(0);
            return new Fit(
                    recursions,
                    history.timeline(),
                    history.last(Math.max(1, needed)),
                    warnings,
                    HistoryOutline.of(history));
        }
    }

    private final Spec spec;
    private final Fit fit;

    UnivariateModel(Spec spec, Fit fit) {
        this.spec = spec;
        this.fit = fit;
    }

    @Override
    public Forecast forecast(int horizon) {
        Timeline future = fit.span().next(Forecast.requireHorizon(horizon));
        Forecast forecast = JointForecast.of(future, fit.recent().series(), i -> {
            OwnAutoregression process = fit.recursions().get(i);
            OwnPeriods series = OwnPeriods.of(fit.recent(), i, process.stride());
            int unpublished = series.values().length == 0 ? 0 : SeriesForecast.unpublishedRows(series.rowsAfterLast());
            return process.forecast(series, unpublished, horizon);
        });
        return fit.outline()
                .check(forecast.withStrides(i -> fit.recursions().get(i).stride())
                        .withWarnings(warnings()));
    }

    @Override
    public List<Warning> warnings() {
        return fit.warnings();
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Timeline span() {
        return fit.span();
    }

    @Override
    public ModelState state() {
        return CODEC.write(fit);
    }

    @Override
    public Storable applyTo(Panel history) {
        return new UnivariateModel(
                spec, Fit.of(fit.recursions(), history.select(fit.recent().series()), fit.warnings()));
    }
}
