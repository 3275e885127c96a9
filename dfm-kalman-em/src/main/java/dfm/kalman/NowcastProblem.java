package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.data.AggregationRule;
import dfm.core.data.OwnPeriods;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model, a vintage and the row of the target to be estimated. The rows are extended to reach that row. */
final class NowcastProblem {
    private static final int MOST_PERIODS = 120;

    private final Nowcaster model;
    private final NowcastData vintage;
    private final Panel data;
    private final String target;
    private final int row;
    private final int periods;
    private final Timeline timeline;
    private final Conditioned newest;

    /**
     * A vintage on the extended rows.
     *
     * @param values with each part of a month as the best estimate of the whole month
     * @param partErrors the variances of those estimates
     */
    record Conditioned(Panel values, Map<Cell, Double> partErrors, Nowcaster.Expectations expected) {}

    record Cell(int row, String series) {
        Panel set(Panel panel, double value) {
            int column = panel.indexOf(series);
            return panel.withValues((t, i) -> t == row && i == column ? value : panel.get(t, i));
        }
    }

    /** Takes the period of a label, or else the first after the target's last value. */
    NowcastProblem(Nowcaster model, NowcastData vintage, String target, Optional<String> period, int periods) {
        if (periods < 1 || periods > MOST_PERIODS) {
            throw new InputException("A nowcast covers from 1 to " + MOST_PERIODS + " periods, not " + periods + ".");
        }
        this.model = model;
        this.vintage = vintage;
        this.target = target;
        this.periods = periods;
        data = rowsOf(model, vintage.panel());
        int published = OwnPeriods.lastObserved(data.column(target));
        if (published < 0 || isLeftOut(target)) {
            throw new InputException(
                    "Series \"" + target + "\" is constant or empty in the sample, so it cannot be nowcast.");
        }
        int stride = sampling(target).stride();
        row = period.map(label -> rowOf(label, published, stride)).orElse(published + stride);
        int partRows = vintage.parts().isEmpty() ? 0 : 1;
        timeline = extended(Math.max(data.periods() + partRows, row + (periods - 1) * stride + 1));
        newest = condition(vintage);
    }

    /** Returns a model's series from its first period on, or all their rows if they end before it. */
    static Panel rowsOf(Nowcaster model, Panel history) {
        Timeline span = model.span();
        Frequency frequency = history.timeline().frequency();
        boolean daily = Stream.of(frequency, span.frequency())
                .allMatch(f -> f == Frequency.DAILY || f == Frequency.TRADING_DAYS);
        if (history.periods() == 0 || (frequency != span.frequency() && !daily)) {
            throw new InputException(
                    "The model is for " + span.frequency() + " data, and cannot take " + history.timeline() + ".");
        }
        int start = history.timeline().rowsBefore(span.label(0));
        return history.select(model.series()).slice(start < history.periods() ? start : 0, history.periods());
    }

    private Timeline extended(int rows) {
        return data.append(Panel.of(
                        data.timeline().next(Math.max(0, rows - data.periods())), data.series(), (t, i) -> Double.NaN))
                .timeline();
    }

    private int rowOf(String label, int published, int stride) {
        int first = published % stride;
        int count = published / stride + 1 + MOST_PERIODS;
        Timeline own = sampling(target).periods(extended(first + count * stride), first, count);
        int before = own.rowsBefore(label);
        if (own.rowsThrough(label) != before + 1) {
            throw new InputException("\"" + label + "\" is not one period of \"" + target
                    + "\" within reach. Give one such as " + own.label(published / stride + 1) + ".");
        }
        return first + before * stride;
    }

    /** Matches a vintage to the extended rows by date. A part of a month is weighed against what the other data say of that month. */
    Conditioned condition(NowcastData other) {
        Panel given = other.panel().select(data.series());
        Map<String, Integer> rowOf = new HashMap<>();
        IntStream.range(0, given.periods())
                .forEach(t -> rowOf.put(given.timeline().label(t), t));
        int[] source = IntStream.range(0, timeline.size())
                .map(t -> rowOf.getOrDefault(timeline.label(t), -1))
                .toArray();
        Panel values =
                Panel.of(timeline, data.series(), (t, i) -> source[t] < 0 ? Double.NaN : given.get(source[t], i));
        Map<Cell, Double> partErrors = new LinkedHashMap<>();
        for (NowcastData.PartMonth part : other.parts()) {
            Cell cell = new Cell(timeline.rowsBefore(part.month()), part.series());
            if (data.series().contains(part.series()) && cell.row < timeline.size()) {
                Nowcaster.Expectations prior = model.given(values, target);
                double mean = prior.mean(cell.row, cell.series);
                double variance = prior.variance(cell.row, cell.series);
                double gain = variance > 0 ? variance / (variance + part.variance()) : 0;
                values = cell.set(values, mean + gain * (part.value() - mean));
                partErrors.put(cell, gain * part.variance());
            }
        }
        return new Conditioned(values, partErrors, model.given(values, target));
    }

    Forecast path() {
        Sampling sampling = sampling(target);
        return Forecast.of(Panel.of(
                        sampling.periods(timeline, row, periods),
                        List.of(target),
                        (k, unused) -> newest.expected.mean(row + k * sampling.stride(), target)))
                .withVariance((k, unused) -> variance(row + k * sampling.stride()))
                .withWarnings(vintage.warnings())
                .withWarnings(model.warnings());
    }

    /** Adds what the rest of a month may still change. */
    private double variance(int at) {
        double variance = newest.expected.variance(at, target);
        for (Map.Entry<Cell, Double> part : newest.partErrors.entrySet()) {
            Cell cell = part.getKey();
            Panel moved =
                    cell.set(newest.values, newest.values.get(cell.row, cell.series) + Math.sqrt(part.getValue()));
            variance += Math.pow(newest.expected.with(moved).mean(at, target) - newest.expected.mean(at, target), 2);
        }
        return variance;
    }

    Attribution since(NowcastData older) {
        return new Attribution(this, condition(older), newest);
    }

    Nowcaster.Expectations given(Panel values) {
        return model.given(values, target);
    }

    double nowcast(Nowcaster.Expectations expected) {
        return expected.mean(row, target);
    }

    Cell wanted() {
        return new Cell(row, target);
    }

    boolean isLeftOut(String series) {
        return model instanceof KalmanModel kalman && kalman.fit().scaling().positionOf(series) < 0;
    }

    String label(Cell cell) {
        return sampling(cell.series).periods(timeline, cell.row, 1).label(0);
    }

    String block(String series) {
        return member(series).map(Structure.Member::block).orElse(EstimationSample.SINGLE_BLOCK);
    }

    private Sampling sampling(String series) {
        return member(series)
                .map(Structure.Member::sampling)
                .orElseGet(() -> Sampling.of(AggregationRule.STOCK, data.stride(data.indexOf(series))));
    }

    private Optional<Structure.Member> member(String series) {
        return model instanceof KalmanModel kalman
                ? Optional.of(kalman.fit()
                        .estimates()
                        .structure()
                        .members()
                        .get(kalman.fit().scaling().positionOf(series)))
                : Optional.empty();
    }
}
