package dfm.core.known;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Responses;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.forecast.HistoryOutline;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A fitted {@link KnownRegression}. */
public final class KnownRegressionModel implements RegressionForecaster, Storable {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());
    private static final String ERRORS = "errors";

    /** The lags of unpublished rows reach this far back at most. */
    private static final int RECENT = 120;

    /**
     * What is stored beside the model of the errors.
     *
     * @param series all of the panel's, in order
     * @param recent the last rows of the known series
     */
    private record Fit(KnownEffects effects, List<String> series, Panel recent, HistoryOutline outline) {}

    private final Storable errors;
    private final KnownSeries known;
    private final Fit fit;

    private KnownRegressionModel(Storable errors, Fit fit) {
        this.errors = errors;
        this.known = new KnownSeries(fit.recent.series());
        this.fit = fit;
    }

    static KnownRegressionModel of(Storable errors, KnownSeries known, KnownEffects effects, Panel history) {
        Panel recent = history.select(known.names()).last(RECENT + effects.lags());
        return new KnownRegressionModel(
                errors,
                new Fit(effects, history.series(), recent, HistoryOutline.of(history.select(known.targets(history)))));
    }

    static KnownRegressionModel restore(ModelState state, Storable.Restorer errors) {
        return new KnownRegressionModel(errors.restore(state.child(ERRORS)), CODEC.read(state, Fit.class));
    }

    /** Returns the model of what the known series leave. */
    public Storable errors() {
        return errors;
    }

    @Override
    public List<String> known() {
        return known.names();
    }

    @Override
    public Forecast forecast(Panel future) {
        Panel given = known.require(future, span());
        int past = fit.recent.periods();
        Dense effects = fit.effects.in(Panel.of(
                Timeline.numbered(past + given.periods()),
                known.names(),
                (t, k) -> t < past ? fit.recent.get(t, k) : given.get(t - past, k)));
        Forecast rest = errors.forecast(given.periods());
        UnaryOperator<Panel> shifted =
                values -> values.withValues((step, i) -> values.get(step, i) + effects.get(past + step, i));
        Forecast sum = rest.withMean(shifted.apply(rest.mean())::get)
                .withResponses(
                        i -> withEffects(rest.responses(i).orElseThrow(), Arrays.copyOf(effects.column(i), past)));
        Forecast shaped =
                rest.isGaussian() ? sum : sum.withQuantiles(probability -> shifted.apply(rest.quantile(probability)));
        Forecast all = known.complete(fit.outline.check(shaped), given, fit.series);
        List<String> targets = rest.mean().series();
        return all.withStrides(i -> {
            int target = targets.indexOf(fit.series.get(i));
            return target < 0 ? 1 : fit.outline.ranges().get(target).stride();
        });
    }

    /** Adds the effects to the estimates of unpublished rows. Where a known series has a gap, it has none. */
    private static Responses withEffects(Responses rest, double[] effects) {
        int first = effects.length - rest.unpublished().size();
        return new Responses(
                rest.common(),
                rest.own(),
                IntStream.range(first, effects.length)
                        .mapToObj(t -> rest.unpublished().get(t - first)
                                + (t < 0 || Double.isNaN(effects[t]) ? 0 : effects[t]))
                        .toList());
    }

    @Override
    public List<Matrix> coefficients() {
        List<String> targets =
                fit.series.stream().filter(name -> !known().contains(name)).toList();
        int[] rows = fit.series.stream().mapToInt(targets::indexOf).toArray();
        int width = known().size();
        return IntStream.rangeClosed(0, fit.effects.lags())
                .mapToObj(lag -> Matrix.of(
                        rows.length,
                        width,
                        (i, k) -> rows[i] < 0 ? 0 : fit.effects.slopes().get(rows[i], lag * width + k)))
                .toList();
    }

    @Override
    public List<Warning> warnings() {
        return errors.warnings();
    }

    @Override
    public Map<String, String> details() {
        return errors.details();
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return errors.diagnostics();
    }

    @Override
    public Spec spec() {
        return errors.spec();
    }

    @Override
    public Timeline span() {
        return errors.span();
    }

    @Override
    public ModelState state() {
        return CODEC.write(fit).with(ERRORS, errors.state());
    }

    @Override
    public KnownRegressionModel applyTo(Panel history) {
        Panel rows = history.select(fit.series);
        Panel rest = fit.effects.removeFrom(rows.select(known.targets(rows)), rows.select(known.names()));
        return of(errors.applyTo(rest), known, fit.effects, rows);
    }
}
