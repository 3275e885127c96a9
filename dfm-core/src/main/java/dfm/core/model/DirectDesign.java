package dfm.core.model;

import dfm.api.Warning;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The regressors that all series of a {@link DirectRegression} share. Row t stands for period {@code first + t}. */
public final class DirectDesign {
    private static final int FEWEST_PAIRS = 3;

    /**
     * A choice of lags for each step and series, by an information criterion.
     *
     * @param commonCounts the numbers of leading common predictors to try, each with every number of own lags; none to keep all
     * @param price the criterion's penalty for one coefficient, given the number of observations
     */
    public record Search(List<Integer> commonCounts, IntToDoubleFunction price) {
        public static final Search NONE = new Search(List.of(), pairs -> 0);
    }

    private record Step(double[] slopes, double squares, int size, int pairs) {
        double variance() {
            return Math.max(0, squares) / Math.max(pairs - size, pairs / 4.0);
        }
    }

    private final int width;
    private final int first;
    private final int rows;
    private final int ownLags;
    private final int delay;
    private final double[][] common;
    private final Dense shared;
    private final Dense commonGram;
    private final double[] penalties;
    private final Search search;

    /**
     * Leaves out the first rows: as many as the own lags need, and at least {@code presample}.
     *
     * @param delay how many rows before the origin the own lags start
     */
    public DirectDesign(DirectRegression regression, int presample, int delay, Search search) {
        this.search = search;
        this.delay = delay;
        width = regression.values().columns();
        ownLags = regression.ownLags();
        first = Math.max(presample, delay + ownLags - 1);
        rows = regression.values().rows() - first;
        shared = regression.predictors().rowRange(first, first + rows);
        common = shared.transpose().toArray();
        commonGram = shared.gram();
        double[] own = Regression.lagPenalties(1, ownLags, regression.ownPenalty());
        penalties = DoubleStream.concat(Arrays.stream(regression.penalties()), Arrays.stream(own))
                .toArray();
    }

    private int reach(int horizon) {
        return Math.max(0, Math.min(horizon, rows - FEWEST_PAIRS));
    }

    /** Warns of steps that the rows cannot reach. */
    public List<Warning> warnings(int horizon) {
        return reach(horizon) == horizon
                ? List.of()
                : List.of(new Warning(
                        "horizon",
                        "The window is too short for direct forecasts beyond step " + reach(horizon)
                                + ". Later steps get the mean."));
    }

    /**
     * Forecasts one series. A step without enough observations gets the mean.
     *
     * @param series its values in the periods of the fit
     * @param unobserved the periods whose value is filled in, which serves as a lag but not as a target
     * @param latest the common predictors at the origin
     * @param recent its values up to the origin
     */
    public SeriesForecast forecast(double[] series, int[] unobserved, double[] latest, double[] recent, int horizon) {

        double[] origin = Vectors.of(
                penalties.length, k -> k < latest.length ? latest[k] : before(recent, delay + k - latest.length));

        double[][] x = Arrays.copyOf(common, penalties.length);
        for (int lag = 0; lag < ownLags; lag++) {
            x[common.length + lag] = Arrays.copyOfRange(series, first - delay - lag, series.length - delay - lag);
        }
        double[] targets = series.clone();
        Arrays.stream(unobserved).forEach(t -> targets[t] = 0);
        List<Step> steps = fit(x, targets, unobserved, reach(horizon));
        double[] variances = Vectors.of(
                horizon, step -> step < steps.size() ? steps.get(step).variance() : 1);
        return new SeriesForecast(
                Vectors.of(horizon, step -> step < steps.size() ? Vectors.dot(steps.get(step).slopes, origin) : 0),
                variances,
                () -> errors(Dense.ofRows(x), targets, unobserved, steps, variances));
    }

    /** A value before the first row counts as the mean. */
    private static double before(double[] values, int back) {
        return back < values.length ? values[values.length - 1 - back] : 0;
    }

    /** Returns the common predictors' products with each own lag, and then with the targets of each step: one row for each. */
    private Dense withCommon(double[][] x, double[] targets, int reach) {
        Dense own = new Dense(ownLags + reach, rows);
        for (int lag = 0; lag < ownLags; lag++) {
            System.arraycopy(x[common.length + lag], 0, own.data(), lag * rows, rows);
        }
        for (int step = 1; step <= reach; step++) {
            System.arraycopy(targets, first + step, own.data(), (ownLags + step - 1) * rows, rows - step);
        }
        return own.times(shared);
    }

    private Dense gram(double[][] x, Dense withCommon) {
        Dense gram = new Dense(x.length, x.length);
        gram.put(0, 0, commonGram);
        for (int a = common.length; a < x.length; a++) {
            for (int b = 0; b <= a; b++) {
                // Two own lags have the product of the two before them, moved by one row.
                gram.set(
                        a,
                        b,
                        b > common.length
                                ? gram.get(a - 1, b - 1) + x[a][0] * x[b][0] - x[a - 1][rows - 1] * x[b - 1][rows - 1]
                                : b == common.length ? Vectors.dot(x[a], x[b]) : withCommon.get(a - common.length, b));
                gram.set(b, a, gram.get(a, b));
            }
        }
        return gram;
    }

    private static void remove(Dense gram, double[][] x, int row) {
        double[] values = new double[x.length];
        for (int a = 0; a < x.length; a++) {
            values[a] = x[a][row];
        }
        double[] cells = gram.data();
        for (int a = 0; a < values.length; a++) {
            for (int b = 0; b < values.length; b++) {
                cells[a * values.length + b] -= values[a] * values[b];
            }
        }
    }

    /** Each further step loses the last row, which is taken off the Gram matrix. So are the rows without a target. */
    private List<Step> fit(double[][] x, double[] targets, int[] unobserved, int reach) {
        Dense withCommon = withCommon(x, targets, reach);
        Dense gram = gram(x, withCommon);
        List<Step> steps = new ArrayList<>();
        for (int step = 1; step <= reach; step++) {
            int span = rows - step;
            int target = first + step;
            remove(gram, x, span);
            Dense seen = unobserved.length == 0 ? gram : gram.copy();
            int pairs = span;
            for (int t : unobserved) {
                if (t >= target) {
                    remove(seen, x, t - target);
                    pairs--;
                }
            }
            if (pairs < FEWEST_PAIRS) {
                break;
            }
            double[] cross = Arrays.copyOf(withCommon.row(ownLags + step - 1), x.length);
            for (int a = common.length; a < x.length; a++) {
                cross[a] = Vectors.dot(x[a], 0, targets, target, span);
            }
            steps.add(choose(
                    new Moments(seen, cross, Vectors.dot(targets, target, targets, target, span), pairs),
                    Vectors.scaled(penalties, (double) span / pairs)));
        }
        return steps;
    }

    private record Moments(Dense gram, double[] cross, double squares, int pairs) {
        Step regress(double[] penalties) {
            double[] slopes = Regression.ridge(gram, Dense.wrap(cross.length, 1, cross), penalties)
                    .data();
            return new Step(
                    slopes,
                    squares - 2 * Vectors.dot(slopes, cross) + Vectors.dot(slopes, gram.times(slopes)),
                    slopes.length,
                    pairs);
        }

        Step regress(double[] penalties, int[] kept) {
            Step small = new Moments(
                            Dense.of(kept.length, kept.length, (a, b) -> gram.get(kept[a], kept[b])),
                            Vectors.of(kept.length, a -> cross[kept[a]]),
                            squares,
                            pairs)
                    .regress(Vectors.of(kept.length, a -> penalties[kept[a]]));
            double[] slopes = new double[cross.length];
            for (int a = 0; a < kept.length; a++) {
                slopes[kept[a]] = small.slopes[a];
            }
            return new Step(slopes, small.squares, kept.length, pairs);
        }
    }

    private Step choose(Moments moments, double[] shrinkage) {
        double price = search.price.applyAsDouble(moments.pairs);
        return search.commonCounts.stream()
                .flatMap(count -> IntStream.rangeClosed(0, ownLags)
                        .mapToObj(lags -> moments.regress(
                                shrinkage,
                                IntStream.concat(
                                                IntStream.range(0, count),
                                                IntStream.range(common.length, common.length + lags))
                                        .toArray())))
                .min(Comparator.comparingDouble(
                        step -> step.pairs * Math.log(Math.max(step.squares, Eigen.NEGLIGIBLE)) + price * step.size))
                .orElseGet(() -> moments.regress(shrinkage));
    }

    /** Takes each past origin as a shock, and the residuals that followed it as the responses. All series share the origins. */
    private ErrorResponses errors(Dense x, double[] targets, int[] unobserved, List<Step> steps, double[] variances) {
        Dense residuals = new Dense(variances.length, first + rows);
        for (int step = 0; step < steps.size(); step++) {
            double[] fitted = x.transposeTimes(steps.get(step).slopes);
            for (int t = 0; t < rows - step - 1; t++) {
                int target = first + t + step + 1;
                residuals.set(
                        step,
                        first + t,
                        Arrays.binarySearch(unobserved, target) >= 0 ? 0 : targets[target] - fitted[t]);
            }
        }
        return ErrorResponses.ofSample(residuals, width).withVariances(variances);
    }
}
