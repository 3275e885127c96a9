package dfm.baselines;

import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.data.SeasonGrid;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.OwnAutoregression;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An autoregression of some form for each series. */
final class UnivariateModel implements Storable {
    static final String SEASONAL_NAIVE = "seasonal-naive";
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
        static Fit of(String name, List<OwnAutoregression> recursions, Panel history, List<Warning> warnings) {
            Optional<SeasonGrid> grid = grid(name, history.timeline(), longestLag(recursions), 0);
            int needed = IntStream.range(0, recursions.size())
                    .map(i -> {
                        OwnAutoregression process = recursions.get(i);
                        return grid.map(slots -> slots.rowsInLast(
                                        process.rowsNeeded(OwnPeriods.of(slots.spread(history.column(i)), 1))))
                                .orElseGet(() -> process.rowsNeeded(OwnPeriods.of(history, i, process.stride())));
                    })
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

    /** Returns the grid on which the lag of {@code seasonal-naive} leads to the same season, where that is not the rows. */
    static Optional<SeasonGrid> grid(String name, Timeline timeline, int period, int ahead) {
        return name.equals(SEASONAL_NAIVE) && period > 1
                ? Optional.of(SeasonGrid.of(timeline, period, ahead)).filter(grid -> !grid.isRows())
                : Optional.empty();
    }

    private static int longestLag(List<OwnAutoregression> recursions) {
        return recursions.stream()
                .mapToInt(process -> process.slopes().length)
                .max()
                .orElse(0);
    }

    /** A row that shares the slot of the last value, as a 53rd week does, takes that of the next cycle. */
    private SeriesForecast onGrid(SeasonGrid grid, int series, int unpublished, int horizon) {
        OwnAutoregression process = fit.recursions().get(series);
        OwnPeriods slots = OwnPeriods.of(grid.spread(fit.recent().column(series)), 1);
        int last = OwnPeriods.lastObserved(slots.values());
        int rows = fit.recent().periods();
        return process.forecast(
                slots,
                IntStream.range(rows - unpublished, rows + horizon)
                        .map(row -> grid.slot(row) - slots.firstRow())
                        .map(slot -> slot > last
                                ? slot
                                : last + 1 + Math.floorMod(slot - last - 1, process.slopes().length)));
    }

    @Override
    public Forecast forecast(int horizon) {
        Timeline future = fit.span().next(Forecast.requireHorizon(horizon));
        Optional<SeasonGrid> grid = grid(spec.name(), fit.recent().timeline(), longestLag(fit.recursions()), horizon);
        Forecast forecast = JointForecast.of(future, fit.recent().series(), i -> {
            OwnAutoregression process = fit.recursions().get(i);
            OwnPeriods series = OwnPeriods.of(fit.recent(), i, process.stride());
            int unpublished = series.values().length == 0 ? 0 : SeriesForecast.unpublishedRows(series.rowsAfterLast());
            return grid.map(slots -> onGrid(slots, i, unpublished, horizon))
                    .orElseGet(() -> process.forecast(series, unpublished, horizon));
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
                spec,
                Fit.of(
                        spec.name(),
                        fit.recursions(),
                        history.select(fit.recent().series()).withSeasonsOf(span()),
                        fit.warnings()));
    }
}
