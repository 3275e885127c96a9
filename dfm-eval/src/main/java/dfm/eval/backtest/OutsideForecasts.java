package dfm.eval.backtest;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.numerics.Vectors;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Forecasts that were made elsewhere. They enter a run as the outcomes of tasks that need no fit. */
public final class OutsideForecasts {
    /** An outcome in a file may be rounded, so it differs from ours only beyond this share of the series' largest. */
    private static final double ROUNDED = 0.01;

    private final List<OutsideRow> rows;

    public OutsideForecasts(List<Path> files) {
        this.rows =
                files.stream().flatMap(file -> OutsideRow.read(file).stream()).toList();
    }

    private static List<String> name(OutsideRow row) {
        return List.of(row.estimator(), String.valueOf(row.file().getFileName()));
    }

    private List<List<String>> names() {
        return rows.stream()
                .filter(row -> !Double.isNaN(row.forecast()))
                .map(OutsideForecasts::name)
                .distinct()
                .toList();
    }

    /** Returns a label for each forecaster. One whose name is taken gets its file's name too. */
    public List<String> labels(Collection<String> taken) {
        List<String> labels = new ArrayList<>();
        for (List<String> name : names()) {
            labels.add(
                    taken.contains(name.get(0)) || labels.contains(name.get(0))
                            ? name.get(0) + " (" + name.get(1) + ")"
                            : name.get(0));
        }
        return labels;
    }

    public List<String> series() {
        return rows.stream().map(OutsideRow::series).distinct().toList();
    }

    /** Returns the horizons that the rows state. */
    public List<Integer> horizons() {
        return rows.stream()
                .flatMap(row -> row.horizon().stream().boxed())
                .distinct()
                .sorted()
                .toList();
    }

    /** Returns the SHA-256 of the forecasts, or an empty text if there are none. */
    public String checksum() {
        Hasher hasher = Hashing.sha256().newHasher();
        for (OutsideRow row : rows) {
            hasher.putString(
                            String.join("\n", row.estimator(), row.origin(), row.date(), row.series(), ""),
                            StandardCharsets.UTF_8)
                    .putInt(row.horizon().orElse(0))
                    .putDouble(row.forecast());
            row.quantiles().values().forEach(hasher::putDouble);
        }
        return rows.isEmpty() ? "" : hasher.hash().toString();
    }

    /**
     * Returns an outcome for each forecaster and test origin. Rows for other horizons or unscored series are passed over.
     *
     * @throws InputException for an unknown origin or series, a date that is not the horizon's, or a forecast given twice
     */
    public Map<Task, Outcome> outcomes(Plan plan, BacktestData data) {
        Panel scored = data.scored();
        OutcomeLayout layout = OutcomeLayout.of(plan, scored);
        List<Integer> origins = plan.testOrigins(scored.periods());
        List<List<String>> names = names();
        Map<Task, List<OutsideRow>> byTask = new LinkedHashMap<>();
        plan.outside()
                .forEach(label -> origins.forEach(origin -> byTask.put(new Task(label, origin), new ArrayList<>())));
        for (OutsideRow row :
                rows.stream().filter(row -> !Double.isNaN(row.forecast())).toList()) {
            List<OutsideRow> ofTask = byTask.get(new Task(
                    plan.outside().get(names.indexOf(name(row))), rowOf(row, row.origin(), scored.timeline())));
            if (ofTask == null) {
                throw new InputException(row.place() + ": \"" + row.origin()
                        + "\" is no origin of this backtest, whose " + origins.size()
                        + " origins run from " + scored.timeline().label(origins.get(0)) + " to "
                        + scored.timeline().label(origins.get(origins.size() - 1))
                        + ". Remove the row, or change the number of test origins, their step or the horizons.");
            }
            ofTask.add(row);
        }
        Map<Task, Outcome> outcomes = new LinkedHashMap<>();
        byTask.forEach((task, some) -> outcomes.put(
                task,
                outcome(
                        some,
                        task.index(),
                        plan,
                        scored,
                        layout,
                        data.realTime().isPresent())));
        return outcomes;
    }

    private static Outcome outcome(
            List<OutsideRow> rows, int origin, Plan plan, Panel scored, OutcomeLayout layout, boolean targetsOnly) {
        double[] values = layout.blank();
        Intervals intervals = new Intervals(plan, layout, values);
        List<String> targets =
                Arrays.stream(layout.targets()).mapToObj(scored.series()::get).toList();
        Set<String> differing = new LinkedHashSet<>();
        for (OutsideRow row : rows) {
            int j = targets.indexOf(row.series());
            if (j < 0 && !targetsOnly && !scored.series().contains(row.series())) {
                throw InputException.unknown("series", row.series(), scored.series())
                        .at(row.place());
            }
            int horizon = row.horizon().orElseGet(() -> rowOf(row, row.date(), scored.timeline()) - origin);
            int k = plan.horizons().indexOf(horizon);
            if (j < 0 || k < 0) {
                continue;
            } else if (!row.date().isEmpty() && rowOf(row, row.date(), scored.timeline()) != origin + horizon) {
                throw new InputException(row.place() + ": horizon " + horizon + " from " + row.origin() + " is "
                        + scored.timeline().label(origin + horizon) + ", not " + row.date()
                        + ". Correct the origin, the horizon or the date.");
            } else if (!Double.isNaN(values[layout.at(k, OutcomeLayout.Field.MEAN) + j])) {
                throw new InputException(row.place()
                        + " repeats an earlier row's estimator, origin, horizon and series. Give each forecast once.");
            }
            Intervals.Slot slot = new Intervals.Slot(k, j, scored.get(origin + horizon, layout.targets()[j]));
            intervals.put(slot, OutcomeLayout.Field.MEAN, row.forecast());
            if (row.quantiles().size() > 1) {
                intervals.putByNormalScore(slot, row::quantile);
            }
            double difference = Math.abs(row.actual() - slot.actual());
            if (difference > 0 && difference > ROUNDED * largest(scored.column(row.series()))) {
                differing.add(row.series());
            }
        }
        return Outcome.done(
                values,
                0,
                differing.isEmpty()
                        ? List.of()
                        : List.of(Warning.about(
                                "outside",
                                "The file's outcomes are not those that are scored, so its forecasts may be in other units, for",
                                List.copyOf(differing))));
    }

    private static double largest(double[] series) {
        return Arrays.stream(Vectors.observed(series)).map(Math::abs).max().orElse(0);
    }

    /** Returns the last row within a date, so that a quarter means its third month; or a row far before the first. */
    private static int rowOf(OutsideRow row, String date, Timeline timeline) {
        try {
            String label = date.replaceFirst("^(\\d{4})(Q\\d)$", "$1-$2").replaceFirst(" (?=\\d\\d:)", "T");
            int end = timeline.rowsThrough(label);
            return end > timeline.rowsBefore(label) ? end - 1 : Integer.MIN_VALUE / 2;
        } catch (InputException e) {
            throw e.at(row.place());
        }
    }
}
