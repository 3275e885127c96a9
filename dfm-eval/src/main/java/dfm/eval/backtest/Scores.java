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

/** The scores of a backtest, in the order in which they were found. NaN is an undefined score. */
public final class Scores {
    /** Names a score. */
    public record Key(String estimator, int horizon, String metric) {}

    /** A score of each of some series or portfolios. */
    public record BySeries(List<String> names, double[] values) {}

    private final Map<Key, Double> summary = new LinkedHashMap<>();
    private final Map<Key, BySeries> bySeries = new LinkedHashMap<>();
    private final Map<Key, double[]> paths = new HashMap<>();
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
    double mean(String estimator, List<Integer> horizons, String metric) {
        return Vectors.mean(Vectors.observed(horizons.stream()
                .mapToDouble(horizon -> get(estimator, horizon, metric))
                .toArray()));
    }

    void put(Key key, double value) {
        summary.put(key, Double.isFinite(value) ? value : Double.NaN);
    }

    /** Returns the array that holds a score of each series, undefined at first. */
    double[] series(Key key, List<String> names) {
        return bySeries.computeIfAbsent(key, absent -> new BySeries(names, Vectors.of(names.size(), i -> Double.NaN)))
                .values();
    }

    /** Returns an array over the origins, zero at first. */
    double[] path(Key key, int origins) {
        return paths.computeIfAbsent(key, absent -> new double[origins]);
    }

    void warn(String kind, String message) {
        warnings.add(new Warning(kind, message));
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }
}
