package dfm.baselines;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A recursion for each series. */
final class UnivariateModel implements Storable {
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /**
     * What is stored.
     *
     * @param span the periods seen
     * @param recent the last rows, as far back as a forecast looks
     */
    record Fit(List<Recursion> recursions, Timeline span, Panel recent, List<Warning> warnings) {
        static Fit of(List<Recursion> recursions, Panel history, List<Warning> warnings) {
            int needed = IntStream.range(0, recursions.size())
                    .map(i -> recursions
                            .get(i)
                            .rowsNeeded(
                                    OwnPeriods.of(history, i, recursions.get(i).stride())))
                    .max()
                    .orElse(0);
            return new Fit(recursions, history.timeline(), history.last(Math.max(1, needed)), warnings);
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
        double[][] means = new double[fit.recursions().size()][];
        List<Matrix.Cells> errors = new ArrayList<>();
        for (int i = 0; i < means.length; i++) {
            Recursion recursion = fit.recursions().get(i);
            OwnPeriods series = OwnPeriods.of(fit.recent(), i, recursion.stride());
            means[i] = recursion.forecast(series, horizon);
            errors.add(recursion.errors(series, horizon));
        }
        return Forecast.of(Panel.ofColumns(future, fit.recent().series(), means))
                .withVariance((step, i) -> errors.get(i).at(step, step))
                .withStepCovariance(i -> Matrix.of(horizon, horizon, errors.get(i)))
                .withWarnings(warnings());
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
