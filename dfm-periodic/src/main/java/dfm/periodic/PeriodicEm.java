package dfm.periodic;

import dfm.api.Warning;
import dfm.kalman.StopReason;
import dfm.kalman.statespace.Smoothed;
import dfm.kalman.statespace.Transition;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.VectorAutoregression;
import dfm.numerics.Vectors;
import dfm.pca.core.GapFiller;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * EM for the exact model (Section 2.1), with gaps. Each step raises the expected log density of the data and the factors,
 * so the likelihood never falls. A season with too few rows keeps its shrunk start values.
 *
 * @param path the log-likelihood at the start values and after each iteration
 */
record PeriodicEm(PeriodicSystem system, double[] path, StopReason stop) {
    private static final int HALVINGS = 5;

    /** A fall of the log-likelihood by less than this for each value is rounding error. */
    private static final double ROUNDING = 1e-8;

    /** Iterates from start values. {@code constant} holds the dynamics equal in all seasons. */
    static PeriodicEm run(
            PeriodicSystem start, Dense values, int first, boolean constant, int iterations, double tolerance) {
        PeriodicSystem system = withRestoredNoise(start);
        Smoothed states = system.smooth(values, first);
        List<int[]> groups = start.grouping().rows(first, values.rows());
        DoubleStream.Builder path = DoubleStream.builder().add(states.logLikelihood());
        StopReason stop = StopReason.ITERATION_LIMIT;
        for (int iteration = 0; iteration < iterations && stop == StopReason.ITERATION_LIMIT; iteration++) {
            PeriodicSystem next =
                    maximize(system, states, values, groups, dynamics(system.dynamics(), states, first, constant));
            Smoothed nextStates = next.smooth(values, first);
            double before = states.logLikelihood();
            double after = nextStates.logLikelihood();
            if (!(after >= before)) {
                stop = before - after < ROUNDING * values.data().length
                        ? StopReason.CONVERGED
                        : StopReason.LOST_PRECISION;
            } else {
                system = next;
                states = nextStates;
                path.add(after);
                stop = 2 * (after - before) < tolerance * (Math.abs(after) + Math.abs(before))
                        ? StopReason.CONVERGED
                        : stop;
            }
        }
        return new PeriodicEm(system, path.build().toArray(), stop);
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
                    variances[i] = Math.max(PeriodicSystem.FLOOR, (squares[i] - Vectors.dot(row, cross.row(i))) / seen);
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
        double reached = expectedLogDensity(old, seasons, start, first);
        for (int halvings = 0; halvings <= HALVINGS; halvings++) {
            double share = Math.scalb(1.0, -halvings);
            PeriodicVar candidate = new PeriodicVar(
                    IntStream.range(0, old.period())
                            .mapToObj(m -> between(old.seasons().get(m), target.get(m), share))
                            .toList(),
                    (constant ? 1 : old.period()) * all.cross().data().length);
            if (expectedLogDensity(candidate, seasons, start, first) > reached) {
                return candidate;
            }
        }
        return old;
    }

    private static VectorAutoregression between(VectorAutoregression from, VectorAutoregression to, double share) {
        return new VectorAutoregression(
                from.coefficients().scaled(1 - share).plusScaled(share, to.coefficients()),
                from.innovations().scaled(1 - share).plusScaled(share, to.innovations()));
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
                .map(initial -> logDensity(initial, start, 1))
                .orElse(Double.NEGATIVE_INFINITY);
        for (int m = 0; m < seasons.size(); m++) {
            VectorAutoregression season = dynamics.seasons().get(m);
            sum += logDensity(
                    season.innovations(),
                    seasons.get(m).residuals(season.coefficients().transpose()),
                    seasons.get(m).rows());
        }
        return sum;
    }

    private static double logDensity(Dense covariance, Dense squares, double count) {
        return Cholesky.of(covariance)
                .map(root ->
                        -count * root.logDeterminant() - root.solve(squares).trace())
                .orElse(Double.NEGATIVE_INFINITY);
    }

    /** Says how the iterations ended, if that is worth a warning, and where a variance met its floor. */
    List<Warning> warnings(List<String> series, double tolerance) {
        List<Warning> warnings = new ArrayList<>();
        if (stop == StopReason.LOST_PRECISION) {
            warnings.add(
                    new Warning(
                            "not-converged",
                            "EM stopped at a step that lowered the likelihood, and kept the estimates before it. Try fewer factors."));
        } else if (stop == StopReason.ITERATION_LIMIT && tolerance > 0) {
            warnings.add(new Warning(
                    "not-converged",
                    "EM has not converged in " + (path.length - 1) + " iterations. Raise iterations or tolerance."));
        }
        List<String> floored = IntStream.range(0, series.size())
                .filter(i -> system.noise().stream().anyMatch(noise -> noise[i] <= PeriodicSystem.FLOOR))
                .mapToObj(series::get)
                .toList();
        if (!floored.isEmpty()) {
            warnings.add(Warning.about(
                    "noise-floor", "The noise variance fell to its floor, a millionth of the variance, in", floored));
        }
        return warnings;
    }
}
