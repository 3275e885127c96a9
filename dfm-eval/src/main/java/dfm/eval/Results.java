package dfm.eval;

import dfm.api.InputException;
import dfm.api.Warning;
import dfm.eval.backtest.Baseline;
import dfm.eval.backtest.Findings;
import dfm.eval.backtest.PanelLoss;
import dfm.eval.backtest.Plan;
import dfm.eval.backtest.Scores;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The scores and forecasts of a finished {@link Backtest}. Immutable. */
public final class Results {
    private final Findings findings;

    private final List<Warning> ofFolder;

    Results(Findings findings, List<Warning> ofFolder) {
        this.findings = findings;
        this.ofFolder = ofFolder;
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
        T found =
                scores.get(new Scores.Key(compared(estimator), plan().horizons().get(indexOf(horizon)), metric));
        if (found == null) {
            throw InputException.unknown(
                    "metric",
                    metric,
                    scores.keySet().stream().map(Scores.Key::metric).distinct().toList());
        }
        return found;
    }

    private Plan plan() {
        return findings.plan();
    }

    private String compared(String estimator) {
        if (!findings.seconds().containsKey(estimator)) {
            throw InputException.unknown(
                    "estimator", estimator, findings.seconds().keySet());
        }
        return estimator;
    }

    private int indexOf(int horizon) {
        if (!plan().horizons().contains(horizon)) {
            throw new InputException("The horizons are " + plan().horizons() + ", without " + horizon + ".");
        }
        return plan().horizons().indexOf(horizon);
    }

    private int indexOf(String series) {
        List<String> targets = findings.forecasts().targets();
        if (!targets.contains(series)) {
            throw InputException.unknown("series", series, targets);
        }
        return targets.indexOf(series);
    }

    /** Returns the dates of the origins at which the estimators are compared, oldest first. */
    public List<String> origins() {
        return findings.forecasts().origins().stream()
                .map(findings.forecasts()::date)
                .toList();
    }

    /**
     * Returns the point forecasts of a scored series, one for each of the {@link #origins()}; NaN where there is none.
     *
     * @throws InputException if the run has no such estimator, horizon or series
     */
    public double[] forecasts(String estimator, int horizon, String series) {
        return findings.forecasts().mean(compared(estimator), indexOf(horizon), indexOf(series));
    }

    /** Returns the outcomes of those forecasts, with the same checks; NaN for a gap. */
    public double[] outcomes(int horizon, String series) {
        return findings.forecasts().outcomes(indexOf(horizon), indexOf(series));
    }

    /**
     * Returns the losses on which the run's tests compare these estimators, ready for {@link Significance}: one array for
     * each, over the origins that give all of them a loss.
     *
     * <p>For one scored series a loss is the squared error. For several, the mean loss is the mean logarithm of their MSEs.
     * For covariances it is the negative log-likelihood of the equal-weight sum.
     *
     * @throws InputException if the run has no such estimator or horizon, or none is given
     */
    public double[][] losses(int horizon, String... estimators) {
        List<String> group = Arrays.stream(estimators).map(this::compared).toList();
        int k = indexOf(horizon);
        if (group.isEmpty()) {
            throw new InputException(
                    "Name the estimators whose losses you want, from: " + String.join(", ", ranking()) + ".");
        } else if (plan().covariance()) {
            return findings.scores().riskLosses(group, horizon);
        }
        return IntStream.range(0, group.size())
                .mapToObj(new PanelLoss(findings.forecasts().presentAt(k), group, k)::losses)
                .toArray(double[][]::new);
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
        return Stream.concat(findings.warnings().stream(), ofFolder.stream()).toList();
    }

    /** Returns the failures, and one warning for each cause, with the estimators that it concerns. */
    public List<Warning> warningsByCause() {
        return Stream.concat(findings.causes().stream(), ofFolder.stream()).toList();
    }

    /** Says in one or two sentences what won, by how much, and whether that is significant. */
    public String verdict() {
        return Verdict.of(findings);
    }

    /** Returns the ranking without the few periods that decide it, if there are such, as in 2020. */
    public Optional<Table> withoutExtremePeriods() {
        return new Ranking(findings).withoutExtremes();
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
                .compare(findings.scores(), tolerance)
                .entrySet()
                .stream()
                .map(score -> new Check(score.getKey(), score.getValue()))
                .toList();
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
