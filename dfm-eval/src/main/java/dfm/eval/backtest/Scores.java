package dfm.eval.backtest;

import dfm.api.Warning;
import dfm.numerics.Vectors;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The scores of a backtest, in the order in which they were found. NaN is an undefined score. */
public final class Scores {
    /** The path from the benchmark's figure in the ranking to an estimator's, as the origins add to the difference. */
    public static final String CUMULATED = "cumulated";

    /** The path of the negative log-likelihood of the equal-weight sum. */
    static final String RISK_LOSS = "risk loss";

    /** Names a score. */
    public record Key(String estimator, int horizon, String metric) {}

    /** A score of each of some series or portfolios. */
    public record BySeries(List<String> names, double[] values) {}

    private final Map<Key, Double> summary = new LinkedHashMap<>();
    private final Map<Key, BySeries> bySeries = new LinkedHashMap<>();
    private final Map<Key, double[]> paths = new HashMap<>();
    private final Map<String, Set<String>> leftOut = new LinkedHashMap<>();
    private final Set<Warning> warnings = new LinkedHashSet<>();

    public Map<Key, Double> summary() {
        return Collections.unmodifiableMap(summary);
    }

    public Map<Key, BySeries> bySeries() {
        return Collections.unmodifiableMap(bySeries);
    }

    public double get(String estimator, int horizon, String metric) {
        return summary.getOrDefault(new Key(estimator, horizon, metric), Double.NaN);
    }

    /** Averages a score over the horizons at which it is defined. */
    public double mean(String estimator, List<Integer> horizons, String metric) {
        return Vectors.mean(Vectors.observed(horizons.stream()
                .mapToDouble(horizon -> get(estimator, horizon, metric))
                .toArray()));
    }

    void put(Key key, double value) {
        summary.put(key, Double.isFinite(value) ? value : Double.NaN);
    }

    /** Returns the array that holds a score of each series, undefined at first. */
    public double[] series(Key key, List<String> names) {
        return bySeries.computeIfAbsent(key, absent -> new BySeries(names, Vectors.of(names.size(), i -> Double.NaN)))
                .values();
    }

    /** Gives an estimator every score that another has at a horizon, as undefined. */
    void leaveUndefined(String estimator, int horizon, String other) {
        Predicate<Key> isOthers = key -> key.estimator.equals(other) && key.horizon == horizon;
        summary.keySet().stream()
                .filter(isOthers)
                .toList()
                .forEach(key -> put(new Key(estimator, horizon, key.metric), Double.NaN));
        bySeries.entrySet().stream()
                .filter(entry -> isOthers.test(entry.getKey()))
                .toList()
                .forEach(entry -> series(new Key(estimator, horizon, entry.getKey().metric), entry.getValue().names));
    }

    void putPath(Key key, double[] overOrigins) {
        paths.put(key, overOrigins);
    }

    /** Returns values over the origins; none if they were not found. */
    public double[] path(Key key) {
        return paths.getOrDefault(key, new double[0]);
    }

    /** Returns some estimators' {@link #RISK_LOSS}, at the origins where all of them have one. */
    public double[][] riskLosses(List<String> labels, int horizon) {
        List<double[]> losses = labels.stream()
                .map(label -> path(new Key(label, horizon, RISK_LOSS)))
                .toList();
        int[] shared = IntStream.range(0, losses.get(0).length)
                .filter(t -> losses.stream().allMatch(loss -> Double.isFinite(loss[t])))
                .toArray();
        return losses.stream()
                .map(loss -> Vectors.of(shared.length, t -> loss[shared[t]]))
                .toArray(double[][]::new);
    }

    void warn(String kind, String message) {
        warnings.add(new Warning(kind, message));
    }

    /** Notes a series for the one warning that each reason gets. */
    void leaveOut(String reason, String series) {
        leftOut.computeIfAbsent(reason, absent -> new LinkedHashSet<>()).add(series);
    }

    List<Warning> warnings() {
        return Stream.concat(
                        leftOut.entrySet().stream()
                                .map(entry -> Warning.about("unscored", entry.getKey(), List.copyOf(entry.getValue()))),
                        warnings.stream())
                .toList();
    }
}
