package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.api.Spec;
import dfm.eval.run.Absent;
import dfm.eval.run.Json;
import dfm.io.text.WholeFile;
import dfm.numerics.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Stored scores that later runs are held to. The component names are the file's format.
 *
 * @param checksum that of the data
 * @param settings those of the backtest, but for those that leave the scores comparable
 * @param enoughOutcomesOnly whether the relative MSE leaves out the series that have too few outcomes
 */
public record Baseline(
        String checksum,
        Map<String, Object> settings,
        List<Entry> scores,
        @Absent("false") boolean enoughOutcomesOnly) {
    private static final String KIND = "dfm baseline";
    private static final List<String> POINT = List.of("relative_mse", "median_relative_mse", "mase", "crps");
    private static final List<String> RISK =
            List.of("log_likelihood", "q_statistic", "joint_log_likelihood", "min_variance_sd");

    /** Results may differ by this share between processors, so that even a tolerance of 0 allows it. */
    private static final double ROUNDING = 1e-9;

    /** One score. */
    public record Entry(String estimator, int horizon, String metric, double value) {}

    public static Baseline of(Findings findings) {
        List<String> gated = findings.plan().covariance() ? RISK : POINT;
        List<Entry> entries = new ArrayList<>();
        findings.scores().summary().forEach((key, value) -> {
            if ((gated.contains(key.metric()) || key.metric().equals("origins")) && !value.isNaN()) {
                entries.add(new Entry(key.estimator(), key.horizon(), key.metric(), value));
            }
        });
        return new Baseline(findings.header().checksum(), held(Json.fields(findings.plan())), entries, true);
    }

    /** Returns the settings that a later run must share. Which data an estimator is handed is part of that estimator. */
    private static Map<String, Object> held(Map<String, Object> plan) {
        Map<String, Object> settings = Json.completed(plan, Plan.class);
        settings.keySet()
                .removeAll(List.of(
                        "estimators",
                        "seed",
                        "subperiods",
                        "portfolios",
                        "named",
                        "handsLevels",
                        "season",
                        "rankBy",
                        "quantiles",
                        "outside",
                        "outsideChecksum"));
        return settings;
    }

    public void write(Path file) {
        Json.write(file, WholeFile::log, KIND, this);
    }

    /**
     * Reads a baseline for a backtest.
     *
     * @throws InputException if it comes from other data or settings
     */
    public static Baseline read(Path file, Plan plan, String checksum) {
        Baseline baseline = Json.read(file, KIND, Baseline.class);
        List<String> changes = new ArrayList<>(Json.differences(held(baseline.settings), held(Json.fields(plan))));
        if (!baseline.checksum.equals(checksum)) {
            changes.add(0, "the data");
        }
        if (!changes.isEmpty()) {
            throw new InputException("The baseline " + file + " comes from another study, which differs in "
                    + String.join(", ", changes) + ". Run with its data and settings, or save a new baseline.");
        } else if (baseline.scores.isEmpty()) {
            throw new InputException("The baseline " + file + " holds no score. Save it again.");
        }
        return baseline;
    }

    /**
     * Holds each stored score against the new one, which may be worse by a share of it. No origin may be lost.
     *
     * @return for each score's name, what is wrong with it
     */
    public Map<String, Optional<String>> compare(Scores now, double tolerance) {
        if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
            throw new InputException("The tolerance must be a share of 0 or more, such as 0.01.");
        }
        Map<String, Optional<String>> faults = new LinkedHashMap<>();
        for (Entry entry : scores) {
            double value = counterpart(entry, now);
            boolean counted = entry.metric.equals("origins");
            double worsening =
                    counted || entry.metric.endsWith("log_likelihood") ? entry.value - value : value - entry.value;
            faults.put(
                    entry.estimator + ", horizon " + entry.horizon + ", " + entry.metric,
                    worsening <= ((counted ? 0 : tolerance) + ROUNDING) * Math.abs(entry.value)
                            ? Optional.empty()
                            : Optional.of(
                                    Double.isNaN(value)
                                            ? "this run has no such score"
                                            : value + " is worse than the baseline's " + entry.value));
        }
        return faults;
    }

    /** Returns a run's score as this baseline defines it, or NaN. */
    private double counterpart(Entry entry, Scores now) {
        return now.summary().keySet().stream()
                .filter(key -> key.horizon() == entry.horizon
                        && key.metric().equals(entry.metric)
                        && isSame(key.estimator(), entry.estimator))
                .mapToDouble(key -> key.metric().equals("relative_mse") && !enoughOutcomesOnly
                        ? PointScorer.geometricMean(Vectors.observed(now.series(key, List.of())))
                        : now.get(key.estimator(), key.horizon(), key.metric()))
                .findFirst()
                .orElse(Double.NaN);
    }

    private static boolean isSame(String label, String other) {
        try {
            return Spec.parse(label).equals(Spec.parse(other));
        } catch (InputException noSpec) {
            return label.equals(other);
        }
    }
}
