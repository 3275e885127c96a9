package dfm.core.statespace;

import dfm.numerics.Dense;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A linear Gaussian system with its data. The first state has mean zero.
 *
 * <p>Periods with the same matrices should share one {@link Transition} and one {@link Measurement}: the filter finds
 * its steady state by that.
 *
 * @param initial the covariance of the first state, before its period is observed
 * @param transitions element t leads from period t to period t + 1
 * @param measurements one for each period
 * @param values each period's values by series; only those that its measurement observes are read
 */
public record StateSpace(
        Dense initial, List<Transition> transitions, List<Measurement> measurements, double[][] values) {
    /** The variance of a diffuse start, for states whose own scale is near 1. */
    private static final double DIFFUSE = 1e3;

    /**
     * The matrices of one season.
     *
     * @param into the transition from the season before
     * @param loadings series by the leading elements of the state
     * @param noise each series' noise variance
     */
    public record Season(Transition into, Dense loadings, double[] noise) {}

    /**
     * Returns a system whose matrices repeat with the seasons. The start is periodically stationary, or else diffuse.
     *
     * @param firstSeason the season of the first row
     * @param values periods by series, with NaN for a gap
     */
    public static StateSpace seasonal(List<Season> seasons, int firstSeason, double[][] values) {
        IntFunction<Season> at = t -> seasons.get((firstSeason + t) % seasons.size());
        IntFunction<List<Transition>> first = count -> IntStream.rangeClosed(1, count)
                .mapToObj(t -> at.apply(t).into())
                .toList();
        Dense initial = Transition.stationaryCovariance(first.apply(seasons.size()))
                .orElseGet(() -> diffuse(at.apply(0).into().size()));
        record Pattern(int season, BitSet observed) {}
        Map<Pattern, Measurement> known = new HashMap<>();
        List<Measurement> measurements = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            BitSet observed = new BitSet();
            for (int i = 0; i < values[t].length; i++) {
                observed.set(i, !Double.isNaN(values[t][i]));
            }
            Season season = at.apply(t);
            measurements.add(known.computeIfAbsent(
                    new Pattern((firstSeason + t) % seasons.size(), observed), unused -> measure(season, observed)));
        }
        return new StateSpace(initial, first.apply(values.length - 1), measurements, values);
    }

    private static Measurement measure(Season season, BitSet observed) {
        @Nullable SparseRow[] rows = new SparseRow[season.noise().length];
        observed.stream().forEach(i -> rows[i] = SparseRow.of(season.loadings(), i));
        return new Measurement(rows, season.noise(), season.into().size());
    }

    /** Returns the covariance of a start about which next to nothing is known. */
    public static Dense diffuse(int size) {
        return Dense.identity(size).scaled(DIFFUSE);
    }

    /** Returns the transition out of each period. The last one leads to an empty state. */
    List<Transition> departures() {
        List<Transition> departures = new ArrayList<>(transitions);
        departures.add(new Transition(
                new SparseRow[0], measurements.get(periods() - 1).loadings().columns(), new Dense(0, 0)));
        return departures;
    }

    /** Returns the number of periods. */
    public int periods() {
        return values.length;
    }
}
