package dfm.eval.backtest;

import dfm.eval.run.Attendance;
import dfm.eval.run.TaskStore;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The stored forecasts of the estimators that are compared, at the origins that they share.
 *
 * @param store all fields, while the run lasts
 * @param attendance who and where
 * @param means the point forecasts, also after the run
 */
public record Forecasts(
        Plan plan, BacktestData sample, OutcomeLayout layout, TaskStore store, Attendance attendance, Means means) {
    /** The most numbers of one field that scoring holds at a time, so that its memory does not grow with the run. */
    private static final int BLOCK = 1 << 20;

    static Forecasts of(Plan plan, BacktestData sample, TaskStore store, Attendance attendance) {
        OutcomeLayout layout = OutcomeLayout.of(plan, sample.panel());
        return new Forecasts(
                plan, sample, layout, store, attendance, new Means(store, attendance, layout, blockWidth(attendance)));
    }

    public List<String> labels() {
        return attendance.labels();
    }

    public List<Integer> origins() {
        return attendance.indices();
    }

    public List<String> targets() {
        return Arrays.stream(layout.targets())
                .mapToObj(sample.panel().series()::get)
                .toList();
    }

    public String date(int row) {
        return sample.panel().timeline().label(row);
    }

    /** Returns the number of series to read at a time. */
    int blockWidth() {
        return blockWidth(attendance);
    }

    private static int blockWidth(Attendance attendance) {
        return Math.max(
                1,
                BLOCK
                        / (attendance.labels().size()
                                * Math.max(1, attendance.indices().size())));
    }

    /** Keeps the origins whose forecast at a horizon is for a date in a subperiod. */
    Forecasts within(Plan.Subperiod period, int horizon) {
        int from = sample.panel().timeline().rowsBefore(period.from());
        int to = sample.panel().timeline().rowsThrough(period.to());
        return at(origins().stream()
                .filter(origin -> origin + horizon >= from && origin + horizon < to)
                .toList());
    }

    /** Leaves out those outside forecasters that have no forecast for any outcome at the k-th horizon. */
    public Forecasts presentAt(int k) {
        Map<String, String> present = new LinkedHashMap<>(attendance.specs());
        present.keySet()
                .removeIf(label -> plan.outside().contains(label)
                        && IntStream.range(0, layout.targets().length)
                                .allMatch(j ->
                                        SeriesErrors.shared(outcomes(k, j), List.of(mean(label, k, j))).length == 0));
        return present.isEmpty()
                ? this
                : new Forecasts(plan, sample, layout, store, attendance.keeping(present, origins()), means);
    }

    /** Keeps some of the origins, in their order. */
    public Forecasts at(List<Integer> origins) {
        return new Forecasts(plan, sample, layout, store, attendance.keeping(attendance.specs(), origins), means);
    }

    /** Reads {@code count} series of a field at the k-th horizon: one array over the origins for each. */
    public double[][] read(String label, int k, OutcomeLayout.Field field, int first, int count) {
        return attendance.read(store, label, layout.at(k, field) + first, count);
    }

    /** Returns the point forecasts of the j-th target at the k-th horizon, over the origins. */
    public double[] mean(String label, int k, int j) {
        return means.of(label, k, j, origins());
    }

    /** Returns the outcomes that are scored: those that no outside forecaster has skipped, so that all face the same ones. */
    double[] actual(int k, int j) {
        double[] actual = outcomes(k, j);
        for (String label : plan.outside()) {
            if (attendance.specs().containsKey(label)) {
                double[] forecasts = mean(label, k, j);
                Arrays.setAll(actual, t -> Double.isNaN(forecasts[t]) ? Double.NaN : actual[t]);
            }
        }
        return actual;
    }

    /** Returns the outcomes of the j-th target at the k-th horizon, over the origins. */
    public double[] outcomes(int k, int j) {
        return Vectors.of(origins().size(), t -> sample.scored()
                .get(origins().get(t) + plan.horizons().get(k), layout.targets()[j]));
    }
}
