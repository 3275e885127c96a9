package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Completes series that were listed late, ended early or have gaps, so that covariances rest on the days that each has.
 *
 * <p>As in Stambaugh (1997), a series is regressed on longer ones over its own days. A gap takes the fitted value plus one
 * of the series' residuals  in turn, which keeps both its variance and its correlations. The result is an
 * ordinary panel, so every estimate from it is positive semidefinite.
 */
public final class Backfill {
    /** The regressors are this many principal components, and as many single series that are closer still. */
    private static final int COMPONENTS = 5;

    private static final int PARTNERS = 3;

    /** Each regressor needs this many of the series' values. */
    private static final int VALUES_PER_REGRESSOR = 8;

    /** The components come from the series that have this share of the longest one's values. */
    private static final double LONG = 0.9;

    /** A partner's t-statistic must pass the largest that chance gives among all series by this much. */
    private static final double BEYOND_CHANCE = 1;

    private Backfill() {}

    /** Returns standardized rows without gaps. A row in which no series has a value becomes zero. */
    public static Dense complete(Dense z) {
        if (!GapFiller.hasGaps(z)) {
            return z;
        }
        double[][] columns = z.transpose().toArray();
        int[] counts = Arrays.stream(columns)
                .mapToInt(column -> Vectors.observed(column).length)
                .toArray();
        int[] longestFirst = IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> -counts[i]))
                .mapToInt(i -> i)
                .toArray();
        Dense longest = Dense.ofRows(Arrays.stream(longestFirst)
                        .filter(i -> counts[i] >= LONG * counts[longestFirst[0]])
                        .mapToObj(i -> columns[i])
                        .toArray(double[][]::new))
                .transpose();
        double[][] scores = Components.of(GapFiller.withZeros(longest), Math.min(COMPONENTS, longest.columns()))
                .scores()
                .transpose()
                .toArray();
        BitSet open = openRows(z);
        List<double[]> done = new ArrayList<>();
        for (int i : longestFirst) {
            if (counts[i] < open.cardinality()) {
                fill(columns[i], scores, done, open);
            }
            Arrays.setAll(columns[i], t -> open.get(t) ? columns[i][t] : 0);
            done.add(columns[i]);
        }
        return Dense.ofRows(columns).transpose();
    }

    /** Does the same in the panel's units. Rows without any value, and constant and empty series, stay as they are. */
    public static Panel complete(Panel window) {
        Scaling scaling = Scaling.of(window);
        Dense z = scaling.standardize(window);
        BitSet open = openRows(z);
        Panel model = scaling.toUnits(window.timeline(), complete(z));
        return window.withValues(
                (t, i) -> Double.isNaN(window.get(t, i)) && open.get(t) ? model.get(t, i) : window.get(t, i));
    }

    private static BitSet openRows(Dense z) {
        BitSet open = new BitSet();
        IntStream.range(0, z.rows())
                .filter(t -> Vectors.observed(z.row(t)).length > 0)
                .forEach(open::set);
        return open;
    }

    private static void fill(double[] column, double[][] scores, List<double[]> longer, BitSet open) {
        int[] own = IntStream.range(0, column.length)
                .filter(t -> !Double.isNaN(column[t]))
                .toArray();
        double[] values = Vectors.observed(column);
        int most = own.length / VALUES_PER_REGRESSOR;
        List<double[]> regressors = new ArrayList<>(List.of(Vectors.of(column.length, t -> 1)));
        regressors.addAll(Arrays.asList(scores).subList(0, Math.min(scores.length, (most + 1) / 2)));
        double[] fitted = fitted(regressors, own, values);
        for (int added = 0; added < PARTNERS && regressors.size() <= most; added++) {
            Optional<double[]> partner = partner(longer, own, residuals(values, fitted, own));
            if (partner.isEmpty()) {
                break;
            }
            regressors.add(partner.get());
            fitted = fitted(regressors, own, values);
        }
        double[] residuals = residuals(values, fitted, own);
        // Residuals fall short of the errors by the regressors' share of the values.
        double inflation = Math.sqrt((double) own.length / Math.max(1, own.length - regressors.size()));
        int used = 0;
        for (int t = open.nextSetBit(0); t >= 0; t = open.nextSetBit(t + 1)) {
            if (Double.isNaN(column[t])) {
                column[t] = fitted[t] + inflation * residuals[used++ % residuals.length];
            }
        }
    }

    private static double[] fitted(List<double[]> regressors, int[] own, double[] values) {
        Dense x = Dense.of(own.length, regressors.size(), (row, k) -> regressors.get(k)[own[row]]);
        return Dense.ofRows(regressors.toArray(double[][]::new))
                .transposeTimes(Regression.solve(x.gram(), x.transposeTimes(values)));
    }

    private static double[] residuals(double[] values, double[] fitted, int[] own) {
        return Vectors.of(own.length, row -> values[row] - fitted[own[row]]);
    }

    /** Returns the series that best explains some residuals, unless chance would do as well. */
    private static Optional<double[]> partner(List<double[]> candidates, int[] own, double[] residuals) {
        double length = Math.sqrt(Vectors.dot(residuals, residuals));
        double[] sizes = Vectors.of(candidates.size(), k -> {
            double[] x = Vectors.of(own.length, row -> candidates.get(k)[own[row]]);
            return -Math.abs(Vectors.dot(x, residuals)) / Math.sqrt(Vectors.dot(x, x)) / length * Math.sqrt(own.length);
        });
        int best = Vectors.argMin(sizes);
        return sizes.length > 0 && -sizes[best] > Math.sqrt(2 * Math.log(sizes.length)) + BEYOND_CHANCE
                ? Optional.of(candidates.get(best))
                : Optional.empty();
    }

    /** Warns where an estimate that does not backfill has weakened the correlations or variances of series with many gaps. */
    public static List<Warning> dilution(Panel window) {
        int fewest =
                IntStream.range(0, window.seriesCount()).map(window::gaps).min().orElse(0);
        List<String> diluted = IntStream.range(0, window.seriesCount())
                .filter(i ->
                        window.gaps(i) - fewest > (1 - LONG) * window.periods() && window.gaps(i) < window.periods())
                .mapToObj(window.series()::get)
                .toList();
        return diluted.isEmpty()
                ? List.of()
                : List.of(Warning.about(
                        "diluted",
                        "This estimator fills gaps, which distorts the covariances of a series with many. auto and ewma use the days that it has. Over a tenth of the window is missing in",
                        diluted));
    }
}
