package dfm.auto.ragged;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.auto.adaptive.SamePeriod;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.SeriesForecast;
import dfm.kalman.Nowcaster;
import dfm.kalman.bridge.BridgedValues;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Brings what is already published into the forecasts of the series that lag. Their unpublished rows, and the nearest periods of a
 * slower series, take the nowcasts. Later steps follow by their regression on the last of those.
 */
public final class LaggingSeries {
    private final Forecast base;
    private final Panel rows;

    /** For each series that changes, its means and responses from the first unpublished row on. */
    private final Map<Integer, SeriesForecast> changed = new HashMap<>();

    private LaggingSeries(Forecast base, Panel rows) {
        this.base = base;
        this.rows = rows;
    }

    public static Forecast apply(Forecast base, AdaptiveModel main, Optional<SlowSeries> slow) {
        if (!base.isJoint()) {
            return base;
        }
        LaggingSeries edge = new LaggingSeries(base, main.rows());
        int[] ends = IntStream.range(0, edge.rows.seriesCount())
                .map(i -> OwnPeriods.lastObserved(edge.rows.column(i)))
                .toArray();
        int latest = Arrays.stream(ends).max().orElse(-1);
        int[] lagging = IntStream.range(0, ends.length)
                .filter(i -> ends[i] >= 0
                        && ends[i] < latest
                        && SeriesForecast.unpublishedRows(edge.rows.periods() - 1 - ends[i]) > 0)
                .toArray();
        if (lagging.length > 0) {
            SamePeriod samePeriod = main.samePeriod();
            Arrays.stream(lagging).forEach(i -> samePeriod
                    .estimate(i)
                    .ifPresent(estimate -> edge.replace(i, estimate.means().length, estimate)));
            slow.ifPresent(members -> edge.nowcast(members, lagging, ends));
        }
        Forecast informed = edge.changed.isEmpty() ? base : edge.gather();
        return slow.map(members -> SharedShocks.apply(informed, members, edge.rows))
                .orElse(informed);
    }

    private void nowcast(SlowSeries members, int[] lagging, int[] ends) {
        int reach = members.targets().stream().mapToInt(members::reach).max().orElse(0);
        Panel extended = rows.append(Panel.of(rows.timeline().next(reach), rows.series(), (t, i) -> Double.NaN));
        BridgedValues bridge = members.bridges().given(members.stationary(extended), 0);
        for (int i : lagging) {
            String name = rows.series().get(i);
            if (members.targets().contains(name)) {
                Nowcaster.Expectations pooled = PooledNowcast.of(members, extended, bridge, name);
                int stride = members.form(name).stride();
                int unpublished = rows.periods() - 1 - ends[i];
                int periods = (unpublished + members.reach(name)) / stride;
                double[] means = Vectors.of(periods, k -> pooled.mean(ends[i] + (k + 1) * stride, name));
                double[] variances = Vectors.of(periods, k -> pooled.variance(ends[i] + (k + 1) * stride, name));
                int count = Math.min(periods * stride, unpublished + base.horizon());
                replace(
                        i,
                        unpublished,
                        new SamePeriod.Estimate(
                                Vectors.of(count, r -> means[r / stride]),
                                Vectors.of(count, r -> variances[r / stride])));
            }
        }
    }

    /** Puts estimates in a series' first rows, of which some are unpublished. */
    private void replace(int i, int unpublished, SamePeriod.Estimate estimate) {
        Responses responses = base.responses(i).orElseThrow();
        int absent = unpublished - responses.unpublished().size(); // rows that the heaviest member does not estimate
        int last = estimate.means().length - 1 - absent;
        if (absent < 0
                || last < 0
                || !Double.isFinite(Vectors.sum(estimate.means()) + Vectors.sum(estimate.variances()))) {
            return;
        }
        double[] old = DoubleStream.concat(
                        responses.unpublished().stream().mapToDouble(Double::doubleValue),
                        Arrays.stream(base.mean().column(i)))
                .toArray();
        Dense errors = Dense.beside(List.of(Dense.of(responses.common()), Dense.of(responses.own())));
        double[] anchor = errors.row(last);
        double variance = Vectors.dot(anchor, anchor);
        // What reverts in a series is its own noise, not the part that the others share, so no step moves against a
        // nowcast.
        double[] slopes = Arrays.stream(errors.times(anchor))
                .map(covariance -> covariance > 0 ? covariance / variance : 0)
                .toArray();
        double kept = variance > 0 ? Math.sqrt(estimate.variances()[last + absent] / variance) : 1;
        Dense followed = Dense.of(
                errors.rows(),
                errors.columns(),
                (r, k) -> errors.get(r, k) - (r > last ? slopes[r] * (1 - kept) * anchor[k] : 0));
        int shared = responses.common().columns();
        ErrorResponses split =
                new ErrorResponses(followed.columnRange(0, shared), followed.columnRange(shared, followed.columns()));
        double[] variances = split.variances();
        System.arraycopy(estimate.variances(), absent, variances, 0, last + 1);
        double shift = estimate.means()[last + absent] - old[last];
        changed.put(
                i,
                new SeriesForecast(
                        Vectors.of(
                                old.length, r -> r <= last ? estimate.means()[r + absent] : old[r] + slopes[r] * shift),
                        variances,
                        () -> split.withVariances(variances)));
    }

    private Forecast gather() {
        int horizon = base.horizon();
        Panel variance = base.variance().orElseThrow();
        Forecast joined = base.withMean((step, i) -> cell(SeriesForecast::means, base.mean(), step, i))
                .withVariance((step, i) -> cell(SeriesForecast::variances, variance, step, i))
                .withResponses(i -> {
                    SeriesForecast own = changed.get(i);
                    return own == null
                            ? base.responses(i).orElseThrow()
                            : own.errors().get().toResponses(Arrays.copyOf(own.means(), own.means().length - horizon));
                });
        if (base.isGaussian()) {
            return joined;
        }
        return joined.withQuantiles(probability -> {
            Panel quantile = base.quantile(probability);
            return quantile.withValues((step, i) -> !changed.containsKey(i) || variance.get(step, i) == 0
                    ? quantile.get(step, i)
                    : joined.mean().get(step, i)
                            + (quantile.get(step, i) - base.mean().get(step, i))
                                    * Math.sqrt(cell(SeriesForecast::variances, variance, step, i)
                                            / variance.get(step, i)));
        });
    }

    private double cell(Function<SeriesForecast, double[]> part, Panel otherwise, int step, int i) {
        SeriesForecast own = changed.get(i);
        return own == null ? otherwise.get(step, i) : part.apply(own)[own.means().length - base.horizon() + step];
    }
}
