package dfm.eval.backtest;

import dfm.eval.run.Attendance;
import dfm.eval.run.TaskStore;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The stored forecasts of the estimators that are compared, at the origins that they share.
 *
 * @param attendance who and where
 */
record Forecasts(Plan plan, Sample sample, Layout layout, TaskStore store, Attendance attendance) {
    /** The most numbers of one field that scoring holds at a time, so that its memory does not grow with the run. */
    private static final int BLOCK = 1 << 20;

    List<String> labels() {
        return attendance.labels();
    }

    List<Integer> origins() {
        return attendance.indices();
    }

    List<String> targets() {
        return Arrays.stream(layout.targets())
                .mapToObj(sample.panel().series()::get)
                .toList();
    }

    String date(int row) {
        return sample.panel().timeline().label(row);
    }

    /** Returns the number of series to read at a time. */
    int blockWidth() {
        return Math.max(1, BLOCK / (labels().size() * Math.max(1, origins().size())));
    }

    /** Keeps the origins whose forecast at a horizon is for a date in a subperiod. */
    Forecasts within(Plan.Subperiod period, int horizon) {
        int from = sample.panel().timeline().rowsBefore(period.from());
        int to = sample.panel().timeline().rowsThrough(period.to());
        return at(origins().stream()
                .filter(origin -> origin + horizon >= from && origin + horizon < to)
                .toList());
    }

    Forecasts at(List<Integer> origins) {
        return new Forecasts(
                plan,
                sample,
                layout,
                store,
                new Attendance(attendance.specs(), origins, attendance.seconds(), attendance.warnings()));
    }

    /** Reads {@code count} series of a field at the k-th horizon: one array over the origins for each. */
    double[][] read(String label, int k, Layout.Field field, int first, int count) {
        double[][] bySeries = new double[count][origins().size()];
        int from = layout.at(k, field) + first;
        for (int t = 0; t < origins().size(); t++) {
            double[] row = store.values(attendance.task(label, t), from, count);
            for (int j = 0; j < count; j++) {
                bySeries[j][t] = row[j];
            }
        }
        return bySeries;
    }

    /** Returns the outcomes of the j-th target at the k-th horizon, over the origins. */
    double[] actual(int k, int j) {
        return Vectors.of(origins().size(), t -> sample.scored()
                .get(origins().get(t) + plan.horizons().get(k), layout.targets()[j]));
    }
}
