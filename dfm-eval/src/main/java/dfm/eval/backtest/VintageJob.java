package dfm.eval.backtest;

import dfm.api.Estimator;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.core.forecast.BadResult;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import dfm.numerics.Vectors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Fits an estimator to what was published by the end of an origin. Horizons count from the origin, not from the last value. */
final class VintageJob implements Job {
    private static final long serialVersionUID = 1L;

    /** The most vintages that travel to a cluster together. */
    private static final int SHIPPED_AT_ONCE = 64;

    private final transient Plan plan;
    private final transient Panel outcomes;
    private final transient IntFunction<Panel> seenAt;
    private final transient List<Integer> shipped;
    private final transient OutcomeLayout layout;

    /** Takes the origins whose vintages the serial form is to hold. */
    VintageJob(Plan plan, Panel outcomes, IntFunction<Panel> seenAt, List<Integer> shipped) {
        this.plan = plan;
        this.outcomes = outcomes;
        this.seenAt = seenAt;
        this.shipped = shipped;
        this.layout = OutcomeLayout.of(plan, outcomes);
    }

    @Override
    public List<Part> parts(List<Task> tasks) {
        List<Integer> origins = tasks.stream().map(Task::index).distinct().toList();
        return com.google.common.collect.Lists.partition(origins, SHIPPED_AT_ONCE).stream()
                .map(some -> new Part(
                        new VintageJob(plan, outcomes, seenAt, some),
                        tasks.stream()
                                .filter(task -> some.contains(task.index()))
                                .toList()))
                .toList();
    }

    private Object writeReplace() {
        return PlainJob.of(plan, outcomes, shipped, seenAt);
    }

    @Override
    public Outcome run(Task task, Toolkit toolkit) {
        Panel seen = seenAt.apply(task.index());
        Panel history = plan.window() == 0 ? seen : seen.last(plan.window());
        int behind = task.index() - RealTime.lastRow(history, outcomes.timeline());
        long start = System.nanoTime();
        Fit fit =
                new Fit(toolkit.estimators().apply(task.spec()), history, Math.max(1, behind + plan.longestHorizon()));
        double seconds = (System.nanoTime() - start) / 1e9;
        for (int j = 0; j < layout.targets().length; j++) {
            int series = history.series().indexOf(outcomes.series().get(layout.targets()[j]));
            for (int k = 0; series >= 0 && k < layout.horizons(); k++) {
                int horizon = plan.horizons().get(k);
                fit.put(
                        new Intervals.Slot(k, j, outcomes.get(task.index() + horizon, layout.targets()[j])),
                        behind + horizon,
                        series);
            }
        }
        return Outcome.done(fit.values, seconds, fit.forecast.warnings());
    }

    /** One model with its forecast, and the outcome that is filled from them. */
    private final class Fit {
        private final Estimator estimator;
        private final Panel history;
        private final Forecaster model;
        private final Forecast forecast;
        private final double[] values = layout.blank();
        private final Intervals intervals = new Intervals(plan, layout, values);
        private final Intervals.OfForecast ahead;
        private final Map<Integer, Forecast> ofEarlierRows = new HashMap<>();
        private @Nullable Panel filled;

        Fit(Estimator estimator, Panel history, int steps) {
            this.estimator = estimator;
            this.history = history;
            this.model = estimator.fit(history);
            this.forecast = BadResult.requireShape(model.forecast(steps), history, steps)
                    .checkedAgainst(history);
            this.ahead = intervals.of(forecast);
        }

        /** Stores a series' value at a step after the last row; at 0 that is the last row. A published value is no forecast. */
        void put(Intervals.Slot slot, int step, int series) {
            int row = history.periods() - 1 + step;
            double mean;
            if (step > 0) {
                mean = forecast.mean().get(step - 1, series);
                ahead.put(slot, step - 1, series);
            } else if (row > 0 && !Double.isNaN(slot.actual()) && Double.isNaN(history.get(row, series))) {
                mean = unpublished(slot, row, series);
            } else {
                return;
            }
            if (Double.isNaN(mean) && !Double.isNaN(slot.actual()) && history.gaps(series) < history.periods() - 1) {
                throw new BadResult("It returned NaN for \"" + history.series().get(series) + "\".");
            }
            intervals.put(slot, OutcomeLayout.Field.MEAN, mean);
        }

        /** Takes the forecast's own estimate, else a factor model's filled value, else a forecast from the rows before. */
        private double unpublished(Intervals.Slot slot, int row, int series) {
            int back = history.periods() - row;
            Optional<Responses> own = forecast.responses(series)
                    .filter(responses -> responses.unpublished().size() >= back);
            if (own.isPresent()) {
                Responses responses = own.get();
                int at = responses.unpublished().size() - back;
                double[] common = responses.common().row(at);
                double[] alone = responses.own().row(at);
                intervals.putNormal(
                        slot, responses.unpublished().get(at), Vectors.dot(common, common) + Vectors.dot(alone, alone));
                return responses.unpublished().get(at);
            } else if (model instanceof FactorModel factors) {
                Panel all = filled == null ? factors.filled() : filled;
                filled = all;
                if (all.periods() >= back) {
                    return all.get(all.periods() - back, history.series().get(series));
                }
            }
            Forecast next = ofEarlierRows.computeIfAbsent(
                    row,
                    end -> BadResult.requireShape(
                            estimator.fit(history.slice(0, end)).forecast(1), history, 1));
            intervals.of(next).put(slot, 0, series);
            return next.mean().get(0, series);
        }
    }
}
