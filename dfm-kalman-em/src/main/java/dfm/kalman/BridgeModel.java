package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.store.StateCodec;
import dfm.kalman.bridge.BridgedValues;
import dfm.kalman.bridge.Bridges;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A fitted {@link BridgeEstimator}, with the rows that it starts from. A row takes the value of the period that holds it. Immutable. */
public final class BridgeModel implements Nowcaster {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** The stored format. */
    private record Saved(ModelState bridges, Panel data) {}

    private final Spec spec;
    private final Bridges bridges;
    private final Panel data;

    BridgeModel(Spec spec, Bridges bridges, Panel data) {
        this.spec = spec;
        this.bridges = bridges;
        this.data = data;
    }

    static BridgeModel restore(Spec spec, ModelState state) {
        Saved saved = CODEC.read(state, Saved.class);
        return new BridgeModel(spec, Bridges.restore(saved.bridges()), saved.data());
    }

    @Override
    public Forecast forecast(int horizon) {
        Timeline future = span().next(Forecast.requireHorizon(horizon));
        BridgedValues values = bridges.given(data, horizon);
        return JointForecast.of(future, series(), i -> {
                    int last = OwnPeriods.lastObserved(data.column(i));
                    int unpublished = last < 0 ? 0 : SeriesForecast.unpublishedRows(data.periods() - 1 - last);
                    return values.forecast(
                            series().get(i),
                            IntStream.range(data.periods() - unpublished, data.periods() + horizon)
                                    .toArray());
                })
                .checkedAgainst(data)
                .withWarnings(warnings());
    }

    @Override
    public Expectations given(Panel vintage, String target) {
        return new Estimated(bridges, vintage);
    }

    private static final class Estimated implements Expectations {
        private final Bridges bridges;
        private final BridgedValues values;

        Estimated(Bridges bridges, Panel data) {
            this.bridges = bridges;
            values = bridges.given(data, 0);
        }

        @Override
        public double mean(int row, String series) {
            return values.mean(row, series);
        }

        @Override
        public double variance(int row, String series) {
            return values.variance(row, series);
        }

        @Override
        public Expectations with(Panel changed) {
            return new Estimated(bridges, changed);
        }
    }

    @Override
    public List<String> series() {
        return data.series();
    }

    @Override
    public BridgeModel applyTo(Panel history) {
        return new BridgeModel(spec, bridges, NowcastProblem.rowsOf(this, history));
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(bridges.warnings());
    }

    @Override
    public Map<String, String> details() {
        return bridges.details();
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Timeline span() {
        return data.timeline();
    }

    @Override
    public ModelState state() {
        return CODEC.write(new Saved(bridges.state(), data));
    }
}
