package dfm.eval;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.eval.backtest.Baseline;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.Ranking;
import dfm.eval.backtest.Scores;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The scores of a finished {@link Backtest}. Immutable. */
public final class Results {
    private final Findings findings;

    Results(Findings findings) {
        this.findings = findings;
    }

    /** Returns the estimators that were compared, as they were typed, best first. */
    public List<String> ranking() {
        return new Ranking(findings).ranked(findings.scores());
    }

    /**
     * Returns a score over all series, such as {@code relative_mse} or {@code mase}; NaN if it is undefined.
     *
     * @throws InputException if the run has no such estimator, horizon or metric
     */
    public double score(String estimator, int horizon, String metric) {
        return find(findings.scores().summary(), estimator, horizon, metric);
    }

    /** Returns a score of one series, with the same checks. */
    public double score(String estimator, int horizon, String metric, String series) {
        Scores.BySeries scores = find(findings.scores().bySeries(), estimator, horizon, metric);
        if (!scores.names().contains(series)) {
            throw InputException.unknown("series", series, scores.names());
        }
        return scores.values()[scores.names().indexOf(series)];
    }

    private <T> T find(Map<Scores.Key, T> scores, String estimator, int horizon, String metric) {
        T found = scores.get(new Scores.Key(estimator, horizon, metric));
        if (found != null) {
            return found;
        } else if (!findings.seconds().containsKey(estimator)) {
            throw InputException.unknown(
                    "estimator", estimator, findings.seconds().keySet());
        } else if (!findings.plan().horizons().contains(horizon)) {
            throw new InputException("The horizons are " + findings.plan().horizons() + ", without " + horizon + ".");
        }
        throw InputException.unknown(
                "metric",
                metric,
                scores.keySet().stream().map(Scores.Key::metric).distinct().toList());
    }

    /** Returns the spec that each grid chose on the validation origins. */
    public Map<String, String> chosen() {
        return Collections.unmodifiableMap(findings.chosen());
    }

    /** Returns the ranking as a table, and after it those of subperiods, portfolios and plug-in metrics. */
    public List<Table> tables() {
        return List.copyOf(new Ranking(findings).tables());
    }

    /** Returns the failures, and each estimator's warnings once for each kind. */
    public List<Warning> warnings() {
        return findings.warnings();
    }

    /** Stores the scores as a baseline for later runs. */
    public void saveBaseline(Path file) {
        Baseline.of(findings).write(file);
    }

    /**
     * Holds each score of a baseline against this run's.
     *
     * @param tolerance the share by which a score may be worse, such as 0.01
     * @throws InputException if the baseline is damaged, or comes from other data or settings
     */
    public List<Check> compare(Path baseline, double tolerance) {
        return Baseline.read(baseline, findings.plan(), findings.header().checksum())
                .compare(findings.scores(), tolerance);
    }

    /** Throws an {@link AssertionError} that names each score that {@link #compare} finds worse. */
    public void assertNoWorseThan(Path baseline, double tolerance) {
        Check.assertAll(compare(baseline, tolerance));
    }

    /** Returns the tables as text. */
    @Override
    public String toString() {
        return Table.format(tables(), Table.Format.TEXT);
    }
}
