package dfm.eval.backtest;

import dfm.api.InputException;
import dfm.api.Spec;
import dfm.eval.Check;
import dfm.eval.run.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Stored scores that later runs are held to. The component names are the file's format.
 *
 * @param checksum that of the data
 * @param settings those of the backtest, but for its estimators and seed
 */
public record Baseline(String checksum, Map<String, Object> settings, List<Entry> scores) {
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
        return new Baseline(findings.header().checksum(), settings(findings.plan()), entries);
    }

    private static Map<String, Object> settings(Plan plan) {
        Map<String, Object> settings = Json.fields(plan);
        settings.keySet().removeAll(List.of("estimators", "seed", "subperiods", "portfolios"));
        return settings;
    }

    public void write(Path file) {
        Json.write(file, KIND, this);
    }

    /**
     * Reads a baseline for a backtest.
     *
     * @throws InputException if it comes from other data or settings
     */
    public static Baseline read(Path file, Plan plan, String checksum) {
        Baseline baseline = Json.read(file, KIND, Baseline.class);
        List<String> changes = new ArrayList<>(Json.differences(baseline.settings, settings(plan)));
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

    /** Holds each stored score against the new one, which may be worse by a share of it. No origin may be lost. */
    public List<Check> compare(Scores now, double tolerance) {
        if (!(tolerance >= 0) || Double.isInfinite(tolerance)) {
            throw new InputException("The tolerance must be a share of 0 or more, such as 0.01.");
        }
        return scores.stream()
                .map(entry -> {
                    double value = now.summary().entrySet().stream()
                            .filter(score -> score.getKey().horizon() == entry.horizon
                                    && score.getKey().metric().equals(entry.metric)
                                    && Spec.parse(score.getKey().estimator()).equals(Spec.parse(entry.estimator)))
                            .mapToDouble(Map.Entry::getValue)
                            .findFirst()
                            .orElse(Double.NaN);
                    boolean counted = entry.metric.equals("origins");
                    double worsening = counted || entry.metric.endsWith("log_likelihood")
                            ? entry.value - value
                            : value - entry.value;
                    String name = entry.estimator + ", horizon " + entry.horizon + ", " + entry.metric;
                    return new Check(
                            name,
                            worsening <= ((counted ? 0 : tolerance) + ROUNDING) * Math.abs(entry.value)
                                    ? Optional.empty()
                                    : Optional.of(
                                            Double.isNaN(value)
                                                    ? "this run has no such score"
                                                    : value + " is worse than the baseline's " + entry.value));
                })
                .toList();
    }
}
