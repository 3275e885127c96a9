package dfm.auto.ragged;

import dfm.api.Panel;
import dfm.kalman.Nowcaster;
import dfm.kalman.bridge.BridgedValues;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** The weighted mean of the bridge and {@code em} for one target, in the data's units. The other series are the bridge's. */
final class PooledNowcast implements Nowcaster.Expectations {
    /** The prior weight of {@code em}. The bridge is fitted for the target and is the better one alone. */
    private static final double EM_WEIGHT = 1.0 / 3;

    /** It loses that weight where it states more than this many times the bridge's variance. */
    private static final double TOLERATED = 1.5;

    private final SlowSeries members;
    private final Panel data;
    private final BridgedValues bridge;
    private final String target;
    private final Optional<Nowcaster.Expectations> em;
    private final IntToDoubleFunction emWeight;

    private PooledNowcast(
            SlowSeries members,
            Panel data,
            BridgedValues bridge,
            String target,
            Optional<Nowcaster.Expectations> em,
            IntToDoubleFunction emWeight) {
        this.members = members;
        this.data = data;
        this.bridge = bridge;
        this.target = target;
        this.em = em;
        this.emWeight = emWeight;
    }

    static PooledNowcast of(SlowSeries members, Panel data, BridgedValues bridge, String target) {
        Optional<Nowcaster.Expectations> em =
                members.em(target).map(model -> model.given(members.stationary(data), target));
        Map<Integer, Double> weights = new HashMap<>();
        return new PooledNowcast(
                members,
                data,
                bridge,
                target,
                em,
                row -> weights.computeIfAbsent(row, same -> {
                    double ratio = TOLERATED
                            * bridge.variance(row, target)
                            / em.orElseThrow().variance(row, target);
                    return EM_WEIGHT * (ratio < 1 ? ratio * ratio : 1);
                }));
    }

    private double pooled(int row, String series, double ofBridge, ToDoubleFunction<Nowcaster.Expectations> ofEm) {
        return em.isEmpty() || !series.equals(target)
                ? ofBridge
                : ofBridge + emWeight.applyAsDouble(row) * (ofEm.applyAsDouble(em.get()) - ofBridge);
    }

    @Override
    public double mean(int row, String series) {
        double value = data.get(row, series);
        return !Double.isNaN(value)
                ? value
                : members.form(series)
                        .level(
                                data,
                                data.indexOf(series),
                                row,
                                t -> pooled(t, series, bridge.mean(t, series), model -> model.mean(t, series)));
    }

    /** Takes the errors of the changes that make up a level as independent. */
    @Override
    public double variance(int row, String series) {
        if (!Double.isNaN(data.get(row, series))) {
            return 0;
        }
        Stationarity form = members.form(series);
        return Math.pow(form.slope(mean(row, series)), 2)
                * Arrays.stream(form.rowsOf(data.column(series), row))
                        .mapToDouble(
                                t -> pooled(t, series, bridge.variance(t, series), model -> model.variance(t, series)))
                        .sum();
    }

    @Override
    public Nowcaster.Expectations with(Panel changed) {
        Panel stationary = members.stationary(changed);
        return new PooledNowcast(
                members,
                changed,
                members.bridges().given(stationary, 0),
                target,
                em.map(model -> model.with(stationary)),
                emWeight);
    }
}
