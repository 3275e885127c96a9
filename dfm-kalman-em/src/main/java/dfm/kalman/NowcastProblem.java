package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.statespace.Kalman;
import dfm.kalman.StateLayout.Reach;
import dfm.kalman.calendar.Quarters;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** A model, a vintage and the row of the target to be estimated. The rows are extended to reach that row. */
final class NowcastProblem {
    private static final int MOST_PERIODS = 120;

    private final KalmanModel model;
    private final KalmanFit fit;
    private final Panel data;
    private final String name;
    private final int target;
    private final int row;
    private final int periods;
    private final Timeline timeline;
    private final int[] kept;

    NowcastProblem(KalmanModel model, Panel vintage, String name, int periods) {
        if (periods < 1 || periods > MOST_PERIODS) {
            throw new InputException("A nowcast covers from 1 to " + MOST_PERIODS + " periods, not " + periods + ".");
        }
        this.model = model;
        this.name = name;
        this.periods = periods;
        fit = model.fit();
        kept = fit.scaling().kept();
        data = model.rowsOf(vintage);
        target = fit.scaling().positionOf(name);
        OptionalInt published = Quarters.observedRows(data, data.indexOf(name)).max();
        if (target < 0 || published.isEmpty()) {
            throw new InputException(
                    "Series \"" + name + "\" is constant or empty in the sample, so it cannot be nowcast.");
        }
        int stride = member(target).sampling().stride();
        row = published.getAsInt() + stride;
        int missing = Math.max(0, row + (periods - 1) * stride + 1 - data.periods());
        timeline = data.append(Panel.of(data.timeline().next(missing), data.series(), (t, i) -> Double.NaN))
                .timeline();
    }

    Forecast path() {
        Posterior posterior = condition(onTimeline(data));
        Sampling sampling = member(target).sampling();
        Timeline own = sampling.periods(timeline, row, periods);
        return Forecast.of(Panel.of(
                        own,
                        List.of(name),
                        (k, unused) -> toUnits(target, posterior.mean(row + k * sampling.stride(), target))))
                .withVariance((k, unused) ->
                        scale(target) * scale(target) * posterior.variance(row + k * sampling.stride(), target))
                .withWarnings(model.warnings());
    }

    News newsSince(Panel olderVintage) {
        double[][] newer = onTimeline(data);
        double[][] older = onTimeline(olderVintage.select(data.series()));
        double[][] revised = new double[newer.length][kept.length];
        boolean[] released = new boolean[kept.length];
        for (int t = 0; t < newer.length; t++) {
            for (int i = 0; i < kept.length; i++) {
                revised[t][i] = Double.isNaN(older[t][i]) ? Double.NaN : newer[t][i];
                released[i] |= Double.isNaN(older[t][i]) && !Double.isNaN(newer[t][i]);
            }
        }
        Posterior expected =
                Posterior.of(fit.estimates(), revised, i -> released[i] ? Reach.ALL : Reach.OBSERVED, Kalman::smooth);
        double current = nowcast(newer);
        List<News.Release> releases = new ArrayList<>();
        for (int t = 0; t < newer.length; t++) {
            for (int i = 0; i < kept.length; i++) {
                double actual = newer[t][i];
                if (Double.isNaN(older[t][i]) && !Double.isNaN(actual)) {
                    // The nowcast is linear in the data, so a release's weight is its response to one more unit.
                    newer[t][i] = actual + 1;
                    double weight = (nowcast(newer) - current) / scale(i);
                    newer[t][i] = actual;
                    releases.add(new News.Release(
                            data.series().get(kept[i]),
                            member(i).sampling().periods(timeline, t, 1).label(0),
                            member(i).block(),
                            toUnits(i, actual),
                            toUnits(i, expected.mean(t, i)),
                            weight));
                }
            }
        }
        double previous = nowcast(older);
        return new News(previous, nowcast(revised) - previous, releases);
    }

    /** Standardizes a vintage on the extended rows, which it is matched to by date. */
    private double[][] onTimeline(Panel vintage) {
        Map<String, Integer> rowOf = new HashMap<>();
        for (int t = 0; t < vintage.periods(); t++) {
            rowOf.put(vintage.timeline().label(t), t);
        }
        int[] source = IntStream.range(0, timeline.size())
                .map(t -> rowOf.getOrDefault(timeline.label(t), -1))
                .toArray();
        return fit.standardize(
                Panel.of(timeline, data.series(), (t, i) -> source[t] < 0 ? Double.NaN : vintage.get(source[t], i)));
    }

    private Posterior condition(double[][] rows) {
        return Posterior.of(fit.estimates(), rows, i -> i == target ? Reach.ALL : Reach.OBSERVED, Kalman::smooth);
    }

    private double nowcast(double[][] rows) {
        return toUnits(target, condition(rows).mean(row, target));
    }

    private Structure.Member member(int i) {
        return fit.estimates().structure().members().get(i);
    }

    private double scale(int i) {
        return fit.scaling().scale()[kept[i]];
    }

    private double toUnits(int i, double standardized) {
        return fit.scaling().mean()[kept[i]] + scale(i) * standardized;
    }
}
