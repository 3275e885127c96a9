package dfm.eval.backtest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The comparison of a group of estimators' point forecasts over all targets, at one horizon. It depends on that group alone.
 * The ranking's figure, its tests and its chart all come from here, and so from the same series.
 *
 * <p>The figure is a mean of log MSEs. Series i, with errors e_it at m_i of the N origins, has at origin t the loss
 * {@code log MSE_i + (N / m_i) (e_it^2 / MSE_i - 1)}, without the second term where it has no outcome. That is the
 * first-order expansion of its log MSE, so the mean loss is the figure, and a test on the losses is a test of the figure.
 * For a series with at most half of the outcomes of the best-covered one, the second term is widened until it understates
 * its variance no more than that of a whole series does.
 */
public final class PanelLoss {
    /**
     * The expansion understates the variance of a log MSE from few outcomes, down to none for one. With this many, it has
     * four fifths of it, for normal errors.
     */
    private static final int ENOUGH_OUTCOMES = 20;

    /** In a short run, a quarter of the best-covered series' outcomes will do, so that quarterly series count among months. */
    private static final int ENOUGH_SHARE = 4;

    /** The formula for centring holds only for a span well beyond the overlap. */
    private static final double LEAST_RETAINED = 0.25;

    private final List<Integer> counted = new ArrayList<>();
    private final List<Integer> faultless = new ArrayList<>();
    private final List<Integer> sparse = new ArrayList<>();
    private final BitSet scored = new BitSet();
    private final boolean single;

    // Each is summed over the counted series. The paths run over all origins.
    private final double[] logMse;
    private final double[][] deviations;
    private final double[] adjusted;
    private final double[] contributions;

    /** Compares estimators at the k-th horizon. Where a pair is meant, it is the first against the last. */
    public PanelLoss(Forecasts forecasts, List<String> group, int k) {
        int origins = forecasts.origins().size();
        int targets = forecasts.layout().targets().length;
        single = targets == 1;
        logMse = new double[group.size()];
        deviations = new double[group.size()][origins];
        adjusted = new double[origins];
        contributions = new double[origins];
        IntFunction<SeriesErrors> errors = j -> SeriesErrors.of(forecasts, group, k, j);
        int most = sort(targets, errors);
        int overlap = forecasts.plan().overlap(forecasts.plan().horizons().get(k));
        for (int j : counted) {
            SeriesErrors series = errors.apply(j);
            int[] at = series.origins();
            boolean isShort = at.length > 1 && 2 * at.length <= most;
            add(
                    series,
                    isShort
                            ? Math.sqrt(retained(most, origins, overlap)
                                    / retained(at.length, at[at.length - 1] - at[0] + 1, overlap))
                            : 1);
        }
    }

    /** The one rule: a series counts if each estimator errs on it, and it has enough outcomes. Returns the most that any has. */
    private int sort(int targets, IntFunction<SeriesErrors> errors) {
        int[] outcomes = new int[targets];
        for (int j = 0; j < targets; j++) {
            SeriesErrors series = errors.apply(j);
            if (series.isComparable()) {
                outcomes[j] = series.informative();
            } else if (series.origins().length > 0) {
                faultless.add(j);
            }
        }
        int most = Arrays.stream(outcomes).max().orElse(0);
        int enough = Math.min(Math.min(most, ENOUGH_OUTCOMES), Math.max(2, most / ENOUGH_SHARE));
        IntStream.range(0, targets).filter(j -> outcomes[j] > 0).forEach(j -> (outcomes[j] >= enough ? counted : sparse)
                .add(j));
        return most;
    }

    /**
     * Returns about the share of a log MSE's variance that the tests find in its expansion. Dividing normal errors by their
     * own MSE keeps (m - 1) / (m + 2) of it, and centring takes 1 / span from each of the 2 overlap - 1 autocovariances.
     */
    private static double retained(int outcomes, int span, int overlap) {
        return (outcomes - 1.0) / (outcomes + 2) * Math.max(LEAST_RETAINED, 1 - (2.0 * overlap - 1) / span);
    }

    private void add(SeriesErrors series, double widening) {
        int[] origins = series.origins();
        for (int e = 0; e < logMse.length; e++) {
            double[] squares = series.squares(e);
            double mse = series.mse(e);
            logMse[e] += Math.log(mse);
            for (int t = 0; t < origins.length; t++) {
                deviations[e][origins[t]] += single ? squares[t] : widening * (squares[t] / mse - 1) / origins.length;
            }
        }
        double[] own = series.errors().get(0);
        double[] rival = series.errors().get(logMse.length - 1);
        double base = series.mse(logMse.length - 1);
        double unit = origins.length * logarithmicMean(series.mse(0), base);
        for (int t = 0; t < origins.length; t++) {
            scored.set(origins[t]);
            adjusted[origins[t]] += 2 * rival[t] * (rival[t] - own[t]) / base;
            contributions[origins[t]] += (own[t] * own[t] - rival[t] * rival[t]) / unit;
        }
    }

    /** Returns L with log(a / b) = (a - b) / L, which shares a log ratio out among the terms of a - b. */
    private static double logarithmicMean(double a, double b) {
        double change = (a - b) / b;
        return change == 0 ? b : (a - b) / (Math.abs(change) < 0.5 ? Math.log1p(change) : Math.log(a / b));
    }

    /** Returns the targets that count. */
    List<Integer> counted() {
        return counted;
    }

    /** Returns the targets that some estimator forecasts without error. */
    List<Integer> faultless() {
        return faultless;
    }

    /** Returns the targets that have too few outcomes. */
    List<Integer> sparse() {
        return sparse;
    }

    /** Returns an estimator's loss at each origin that scores some series. For a single target it is the squared error. */
    public double[] losses(int estimator) {
        int origins = scored.cardinality();
        return scored.stream()
                .mapToDouble(t -> single
                        ? deviations[estimator][t]
                        : (logMse[estimator] + origins * deviations[estimator][t]) / counted.size())
                .toArray();
    }

    /** Returns the pair's adjusted loss differences (Clark and West 2007) at those origins, in units of each series' rival MSE. */
    double[] adjustedDifferences() {
        return scored.stream().mapToDouble(t -> adjusted[t]).toArray();
    }

    /** Returns, at every origin, the part of the pair's relative MSE that has come about so far. It ends at that figure. */
    double[] cumulatedRatio() {
        double[] path = new double[contributions.length];
        double sum = 0;
        for (int t = 0; t < path.length; t++) {
            sum += contributions[t];
            path[t] = Math.exp(sum / counted.size());
        }
        return path;
    }
}
