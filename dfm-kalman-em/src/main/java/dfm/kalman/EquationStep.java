package dfm.kalman;

import dfm.core.statespace.Maximization;
import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The M-step for each series' loadings and noise. One instance serves the iterations of one fit.
 *
 * <p>With white noise it regresses the observed values on the factors. With AR(1) noise the complete data are the
 * factors and the series' values x over its span, observed or not. It would not do to take the noise terms for them: the
 * observations would then pin the loadings to their old values.
 */
final class EquationStep {
    private static final int BISECTIONS = 50;

    private final StateLayout layout;
    private final Structure structure;
    private final int factors;
    private final int size;
    private final int periods;
    /** Series by periods: the expected x, and 0 where there is none. */
    private final Dense values;
    /** For each series, the starts and ends, in turn, of the runs of periods that its regression sums over. */
    private final int[][] runs;
    /** For each series, the periods whose state holds one of its noise terms. */
    private final int[][] held;

    private final int[] bounds;

    private final LocalMoments moments;

    EquationStep(StateLayout layout) {
        this(layout, LocalMoments.CONSTANT);
    }

    /** Weighs each period by the precision of its shock. */
    EquationStep(StateLayout layout, LocalMoments moments) {
        this.moments = moments;
        this.layout = layout;
        structure = layout.structure();
        factors = structure.factors();
        size = structure.equationStates();
        periods = layout.periods();
        values = Dense.of(structure.series(), periods, (i, t) -> layout.frame(t).observes(i) ? layout.values(t)[i] : 0);
        runs = new int[structure.series()][];
        held = new int[runs.length][];
        Arrays.setAll(
                runs,
                i -> structure.isAutoregressive()
                        ? new int[] {layout.first(i) + 1, layout.last(i) + 1}
                        : IntStream.rangeClosed(0, periods)
                                .filter(t -> observes(t, i) != observes(t - 1, i))
                                .toArray());
        Arrays.setAll(held, i -> IntStream.range(0, periods)
                .filter(t -> layout.frame(t).holdsAny(i))
                .toArray());
        bounds = Arrays.stream(runs)
                .flatMapToInt(Arrays::stream)
                .sorted()
                .distinct()
                .toArray();
    }

    private boolean observes(int t, int i) {
        return t >= 0 && t < periods && layout.frame(t).observes(i);
    }

    /** Regresses on factors that are taken as known. A series with too few values for that is left unexplained. */
    List<Equation> regress(Smoothed known) {
        List<Equation> equations = whiteEquations(known);
        for (int i = 0; i < runs.length; i++) {
            int regressors = structure.loaded(i).length;
            if (count(i) <= regressors + 1) {
                equations.set(i, new Equation(new double[regressors], 0, 1));
            }
        }
        return equations;
    }

    List<Equation> improve(Smoothing expected) {
        return structure.isAutoregressive() ? autoregressiveEquations(expected) : whiteEquations(expected.states());
    }

    private List<Equation> whiteEquations(Smoothed states) {
        Dense means = StateMoments.means(states, size);
        IntFunction<Dense> grams = grams(states, means);
        Dense products = weighted(0).times(means);
        List<Equation> equations = new ArrayList<>();
        for (int i = 0; i < runs.length; i++) {
            Dense gram = grams.apply(i);
            double[] weights = structure.weights(i);
            int[] loaded = structure.loaded(i);
            Dense summed = new Dense(loaded.length, loaded.length);
            double[] cross = new double[loaded.length];
            for (int a = 0; a < loaded.length; a++) {
                for (int k = 0; k < weights.length; k++) {
                    cross[a] += weights[k] * products.get(i, loaded[a] + k * factors);
                    for (int b = 0; b < loaded.length; b++) {
                        for (int l = 0; l < weights.length; l++) {
                            summed.add(
                                    a,
                                    b,
                                    weights[k]
                                            * weights[l]
                                            * gram.get(loaded[a] + k * factors, loaded[b] + l * factors));
                        }
                    }
                }
            }
            double[] loadings = Regression.solve(summed, cross);
            double squares = product(i, 0, 0, 0, periods) - Vectors.dot(loadings, cross);
            equations.add(new Equation(loadings, 0, Math.max(Maximization.NOISE_FLOOR, squares / count(i))));
        }
        return equations;
    }

    private List<Equation> autoregressiveEquations(Smoothing expected) {
        Smoothed states = expected.states();
        for (int i = 0; i < runs.length; i++) {
            for (int t : held[i]) {
                if (layout.frame(t).holds(i, 0)) {
                    values.set(i, t, expected.expectedValue(t, i));
                }
            }
        }
        Dense means = StateMoments.means(states, size);
        IntFunction<Dense> grams = grams(states, means);
        Dense onward = new Dense(periods, size);
        onward.put(0, 0, means.rowRange(1, periods));
        Dense products =
                Dense.beside(List.of(weighted(0).times(means), weighted(1).times(onward)));
        List<Equation> equations = new ArrayList<>();
        for (int i = 0; i < runs.length; i++) {
            Dense pairs = pairMoments(expected, i, grams.apply(i), products.row(i));
            equations.add(maximize(
                    expected.estimates().equations().get(i),
                    pairs,
                    firstMoments(expected, i).scaled(weight(layout.first(i), i)),
                    count(i) + 1));
        }
        return equations;
    }

    /**
     * Returns the sum of E[v v'] after the span's first period, for v = (x[t], g[t], x[t-1], g[t-1]), where g are the
     * factors that the series loads on.
     *
     * @param products the sums over the whole span of x[t] times the states of t, and then of t + 1
     */
    private Dense pairMoments(Smoothing expected, int i, Dense gram, double[] products) {
        Smoothed states = expected.states();
        int first = layout.first(i);
        int last = layout.last(i);
        for (int j = 0; j < size; j++) {
            products[j] -= weight(first, i) * values.get(i, first) * states.means()[first][j];
            products[size + j] -=
                    last + 1 < periods ? weight(last + 1, i) * values.get(i, last) * states.means()[last + 1][j] : 0;
        }
        double[] own = {
            product(i, 0, 0, first + 1, last + 1),
            product(i, 0, 1, first + 1, last + 1),
            product(i, 1, 1, first + 1, last + 1)
        };
        for (int t : held[i]) {
            if (t > first) {
                expected.addCovariances(t, i, weight(t, i), own, products);
            }
        }
        int[] loaded = structure.loaded(i);
        int half = 1 + loaded.length;
        int[] element = new int[2 * half];
        Arrays.setAll(element, a -> a % half == 0 ? -1 : loaded[a % half - 1] + a / half * factors);
        Dense pairs = new Dense(2 * half, 2 * half);
        for (int a = 0; a < element.length; a++) {
            for (int b = 0; b < element.length; b++) {
                pairs.set(
                        a,
                        b,
                        element[a] < 0
                                ? element[b] < 0 ? own[(a + b) / half] : products[a / half * size + element[b]]
                                : element[b] < 0
                                        ? products[b / half * size + element[a]]
                                        : gram.get(element[a], element[b]));
            }
        }
        return pairs;
    }

    /** Returns E[v v'] in the span's first period, for v = (x, g). */
    private Dense firstMoments(Smoothing expected, int i) {
        int t = layout.first(i);
        int[] loaded = structure.loaded(i);
        double[] own = new double[3];
        double[] withFactors = new double[2 * size];
        expected.addCovariances(t, i, 1, own, withFactors);
        Smoothed states = expected.states();
        Dense cross = Dense.of(1, loaded.length, (unused, k) -> withFactors[loaded[k]]);
        Dense covariance = new Dense(1 + loaded.length, 1 + loaded.length);
        covariance.set(0, 0, own[0]);
        covariance.put(0, 1, cross);
        covariance.put(1, 0, cross.transpose());
        covariance.put(1, 1, StateMoments.select(states.covariances()[t], loaded, loaded));
        Dense mean = Dense.of(
                1, covariance.rows(), (unused, a) -> a == 0 ? values.get(i, t) : states.means()[t][loaded[a - 1]]);
        return covariance.plus(mean.gram());
    }

    /** Maximizes the exact AR(1) density over the loadings (Prais-Winsten), the persistence and the variance in turn. */
    private static Equation maximize(Equation old, Dense pairs, Dense first, int count) {
        int half = first.rows();
        // The squared shocks sum to b' (constant - rho linear + rho^2 quadratic) b, with b = (1, -loadings).
        Dense constant = pairs.block(0, 0, half, half).plus(first);
        Dense linear = pairs.block(0, half, half, half).plus(pairs.block(half, 0, half, half));
        Dense quadratic = pairs.block(half, half, half, half).minus(first);
        Dense weighted = constant.plusScaled(-old.persistence(), linear)
                .plusScaled(old.persistence() * old.persistence(), quadratic);
        double[] loadings = Regression.solve(
                weighted.block(1, 1, half - 1, half - 1),
                weighted.block(1, 0, half - 1, 1).data());

        double[] b = Vectors.of(half, a -> a == 0 ? 1 : -loadings[a - 1]);
        double slope = Vectors.dot(b, linear.times(b));
        double curve = Vectors.dot(b, quadratic.times(b));
        double low = -Equation.MOST_PERSISTENT;
        double high = Equation.MOST_PERSISTENT;
        for (int k = 0; k < BISECTIONS; k++) {
            double rho = (low + high) / 2;
            if ((slope / 2 - rho * curve) * (1 - rho * rho) > rho * old.variance()) {
                low = rho;
            } else {
                high = rho;
            }
        }
        double squares = Vectors.dot(b, constant.times(b)) - low * slope + low * low * curve;
        return new Equation(loadings, low, Math.max(Maximization.NOISE_FLOOR, squares / count));
    }

    private double weight(int t, int i) {
        return 1 / moments.noiseScale(t, i);
    }

    /** Returns the values times the weights of {@code lead} periods later. */
    private Dense weighted(int lead) {
        return moments.isConstant()
                ? values
                : Dense.of(runs.length, periods, (i, t) -> weight(t + lead, i) * values.get(i, t));
    }

    /** Returns the weighted sum of x[t - lag] x[t - otherLag] over some periods t. */
    private double product(int i, int lag, int otherLag, int from, int to) {
        double[] x = values.data();
        int start = i * periods + from;
        if (moments.isConstant()) {
            return Vectors.dot(x, start - lag, x, start - otherLag, to - from);
        }
        return Vectors.sum(
                Vectors.of(to - from, k -> weight(from + k, i) * x[start + k - lag] * x[start + k - otherLag]));
    }

    /** Returns, for each series, the weighted sum of E[a a'] over its runs. */
    private IntFunction<Dense> grams(Smoothed states, Dense means) {
        if (moments.isConstant()) {
            Dense[] sums = runningSums(states, means);
            return i -> overRuns(sums, i);
        }
        Dense sums = Dense.of(
                        runs.length,
                        periods,
                        (i, t) -> (structure.isAutoregressive()
                                        ? t > layout.first(i) && t <= layout.last(i)
                                        : observes(t, i))
                                ? weight(t, i)
                                : 0)
                .times(StateMoments.byPeriod(states, means));
        return i -> Dense.wrap(size, size, sums.row(i));
    }

    /** Returns, for each period at which a run starts or ends, the sum of E[a a'] since the first such period. */
    private Dense[] runningSums(Smoothed states, Dense means) {
        Dense[] sums = new Dense[periods + 1];
        sums[bounds[0]] = new Dense(size, size);
        for (int k = 1; k < bounds.length; k++) {
            sums[bounds[k]] = sums[bounds[k - 1]].plus(StateMoments.sum(states, means, bounds[k - 1], bounds[k]));
        }
        return sums;
    }

    private Dense overRuns(Dense[] sums, int i) {
        Dense total = new Dense(size, size);
        for (int k = 0; k < runs[i].length; k++) {
            Vectors.addScaled(total.data(), k % 2 == 0 ? -1 : 1, sums[runs[i][k]].data());
        }
        return total;
    }

    private int count(int i) {
        int count = 0;
        for (int k = 0; k < runs[i].length; k += 2) {
            count += runs[i][k + 1] - runs[i][k];
        }
        return count;
    }
}
