package dfm.periodic;

import dfm.api.Parameters;
import dfm.core.data.GapFiller;
import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.Ascent;
import dfm.core.statespace.Maximization;
import dfm.core.statespace.Smoothed;
import dfm.core.statespace.Transition;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * EM for the exact model (Section 2.1), with gaps. Each step raises the expected log density of the data and the factors,
 * so the likelihood never falls. A season with too few rows keeps its shrunk start values.
 *
 * @param states the factors given the data, under the system
 */
record PeriodicEm(PeriodicSystem system, Smoothed states) {
    /** Iterates from start values. {@code constant} holds the dynamics equal in all seasons. */
    static Ascent<PeriodicEm> run(
            PeriodicSystem start, Dense values, int first, boolean constant, Parameters settings) {
        List<int[]> groups = start.grouping().rows(first, values.rows());
        Function<PeriodicSystem, PeriodicEm> expect = system -> new PeriodicEm(system, system.smooth(values, first));
        UnaryOperator<PeriodicEm> step = old -> {
            PeriodicVar dynamics = dynamics(old.system.dynamics(), old.states, first, constant);
            return expect.apply(maximize(old.system, old.states, values, groups, dynamics));
        };
        return Ascent.run(
                expect.apply(withRestoredNoise(start)),
                step,
                point -> point.states.logLikelihood(),
                values.data().length,
                settings);
    }

    /**
     * Principal components absorb a share of each series' noise, its leverage, and EM leaves a variance near zero only
     * slowly. So the start gets that share of the average noise back.
     */
    private static PeriodicSystem withRestoredNoise(PeriodicSystem start) {
        List<double[]> noise = IntStream.range(0, start.counts().length)
                .mapToObj(g -> {
                    Dense loadings = start.loadings().get(g);
                    double[] left = start.noise().get(g);
                    double[] leverage =
                            loadings.sandwichDiagonal(Eigen.of(loadings.gram()).power(-1));
                    double average = Vectors.sum(left) / Math.max(1, left.length - start.counts()[g]);
                    return Vectors.of(left.length, i -> left[i] + leverage[i] * average);
                })
                .toList();
        return new PeriodicSystem(start.grouping(), start.loadings(), start.counts(), noise, start.dynamics());
    }

    /** Adds Cov + a b' to a sum, over the leading elements that the sum has. */
    private static void add(Dense sum, double weight, Dense covariance, double[] a, double[] b) {
        for (int j = 0; j < sum.rows(); j++) {
            for (int k = 0; k < sum.columns(); k++) {
                sum.add(j, k, weight * (covariance.get(j, k) + a[j] * b[k]));
            }
        }
    }

    /** Regresses each series on the factors that load, in the rows of each group where it is observed. */
    private static PeriodicSystem maximize(
            PeriodicSystem old, Smoothed states, Dense values, List<int[]> groups, PeriodicVar dynamics) {
        List<Dense> loadings = new ArrayList<>();
        List<double[]> noise = new ArrayList<>();
        double[][] means = states.means();
        for (int g = 0; g < groups.size(); g++) {
            int[] rows = groups.get(g);
            int count = old.counts()[g];
            Dense whole = new Dense(count, count);
            for (int t : rows) {
                add(whole, 1, states.covariances()[t], means[t], means[t]);
            }
            Dense own = SeasonalWindow.select(values, rows);
            Dense zeroed = GapFiller.withZeros(own);
            Dense cross = zeroed.transposeTimes(Dense.of(rows.length, count, (k, j) -> means[rows[k]][j]));
            double[] squares = zeroed.columnSquares();
            Dense slopes = old.loadings().get(g).copy();
            double[] variances = old.noise().get(g).clone();
            for (int i = 0; i < variances.length; i++) {
                Dense gram = whole.copy();
                int seen = rows.length;
                for (int k = 0; k < rows.length; k++) {
                    if (Double.isNaN(own.get(k, i))) {
                        add(gram, -1, states.covariances()[rows[k]], means[rows[k]], means[rows[k]]);
                        seen--;
                    }
                }
                if (!SeasonalComponents.isThin(seen, count)) {
                    double[] row = Regression.solve(gram, cross.row(i));
                    slopes.put(i, 0, Dense.ofRows(row));
                    variances[i] =
                            Math.max(Maximization.NOISE_FLOOR, (squares[i] - Vectors.dot(row, cross.row(i))) / seen);
                }
            }
            loadings.add(slopes);
            noise.add(variances);
        }
        return new PeriodicSystem(old.grouping(), loadings, old.counts(), noise, dynamics);
    }

    /** The regression leaves out the first state, whose stationary density depends on the dynamics. So its step is halved until the whole rises. */
    private static PeriodicVar dynamics(PeriodicVar old, Smoothed states, int first, boolean constant) {
        List<Products> seasons = expectedProducts(old, states, first);
        Products all = Products.sum(seasons);
        List<VectorAutoregression> target = IntStream.range(0, old.period())
                .mapToObj(m -> {
                    Products products = constant ? all : seasons.get(m);
                    if (products.isThin() || products.rows() < products.gram().rows() + old.dimension() + 1) {
                        return old.seasons().get(m);
                    }
                    Dense slopes = products.leastSquares();
                    return new VectorAutoregression(
                            slopes.transpose(), products.residuals(slopes).scaled(1 / products.rows()));
                })
                .toList();
        Dense start = new Dense(all.gram().rows(), all.gram().rows());
        add(start, 1, states.covariances()[0], states.means()[0], states.means()[0]);
        int parameters = (constant ? 1 : old.period()) * all.cross().data().length;
        return Maximization.halving(
                old,
                share -> new PeriodicVar(
                        IntStream.range(0, old.period())
                                .mapToObj(m -> old.seasons().get(m).towards(target.get(m), share))
                                .toList(),
                        parameters),
                candidate -> expectedLogDensity(candidate, seasons, start, first));
    }

    private static List<Products> expectedProducts(PeriodicVar dynamics, Smoothed states, int first) {
        double[][] means = states.means();
        int period = dynamics.period();
        int size = means[0].length;
        return IntStream.range(0, period)
                .mapToObj(m -> {
                    Dense gram = new Dense(size, size);
                    Dense cross = new Dense(dynamics.dimension(), size);
                    Dense squares = new Dense(dynamics.dimension(), dynamics.dimension());
                    int rows = 0;
                    for (int t = 1 + Math.floorMod(m - first - 1, period); t < means.length; t += period) {
                        add(gram, 1, states.covariances()[t - 1], means[t - 1], means[t - 1]);
                        add(cross, 1, states.lagCovariances()[t - 1], means[t], means[t - 1]);
                        add(squares, 1, states.covariances()[t], means[t], means[t]);
                        rows++;
                    }
                    return new Products(gram, cross.transpose(), squares, rows);
                })
                .toList();
    }

    /** Returns twice the expected log density of the factors but for a constant; minus infinity if they explode. */
    private static double expectedLogDensity(PeriodicVar dynamics, List<Products> seasons, Dense start, int first) {
        List<Transition> cycle = new ArrayList<>(dynamics.transitions());
        Collections.rotate(cycle, -first - 1);
        double sum = Transition.stationaryCovariance(cycle)
                .map(initial -> Maximization.logDensity(initial, start, 1))
                .orElse(Double.NEGATIVE_INFINITY);
        for (int m = 0; m < seasons.size(); m++) {
            VectorAutoregression season = dynamics.seasons().get(m);
            sum += Maximization.logDensity(
                    season.innovations(),
                    seasons.get(m).residuals(season.coefficients().transpose()),
                    seasons.get(m).rows());
        }
        return sum;
    }
}
