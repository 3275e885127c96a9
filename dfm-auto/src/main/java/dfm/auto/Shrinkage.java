package dfm.auto;

import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.model.MovingVariance;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Optional;

/**
 * Bayesian regressions of a view on its {@link Memory}, under priors from none to loose.
 *
 * @param slopes one row for each prior
 * @param evidence each one's log marginal likelihood
 * @param costs the part of it that is a penalty: the prior's, and Occam's factor
 */
record Shrinkage(Dense slopes, double[] evidence, double[] costs) {
    /** Each row: the prior standard deviation at lag 1, the power by which it falls with the lag, and that of an average. */
    private static final double[][] SHORT = {
        {0, 1, 0},
        {0.1, 1, 0.1},
        {0.3, 1.5, 0.05},
        {0.3, 1, 0.4},
        {0.7, 3, 0},
        {0.7, 1, 0.1},
        {0.7, 1.5, 1.5},
        {1, 0.7, 1}
    };

    private static final double[] SEASONAL = {0, 0.07, 0.4};
    private static final double HALF_LIFE = 200;

    /** An error beyond this many variances loses weight. */
    private static final double OUTLYING = 9;

    /** Fits by weighted least squares. A rough first fit gives the errors whose moving variance weighs the rows. */
    static Shrinkage fit(View view, OwnPeriods series, int cycle) {
        double[] z = view.standardize(series);
        Dense rows = rows(view, z, cycle);
        // The first rows have no past, which would make a persistent series look erratic.
        int skipped = Math.min(view.transform() == Transform.NONE ? Memory.LAGS : 2, z.length / 8 + 1);
        double[] used = Vectors.of(z.length, t -> t < skipped || Double.isNaN(z[t]) ? 0 : 1);
        Dense past = rows.columnRange(0, 2).scaledRows(used);
        double[] target = rows.column(Memory.SIZE);
        double[] fitted = past.times(Regression.solve(past.gram(), past.transposeTimes(target)));
        double[] errors = Vectors.of(z.length, t -> used[t] == 0 ? Double.NaN : target[t] - fitted[t]);
        double[] variances = Volatility.path(errors);
        double[] decay = MovingVariance.weights(z.length, HALF_LIFE);
        double[] recency = Vectors.of(z.length, t -> used[t] * decay[t] / decay[z.length - 1]);
        double[] roots = Vectors.of(
                z.length,
                t -> used[t] == 0
                        ? 0
                        : Math.sqrt(recency[t]
                                / Math.max(1e-10, Math.max(variances[t], errors[t] * errors[t] / OUTLYING))));
        return solve(rows.scaledRows(roots).gram(), Math.max(1, Vectors.sum(recency)), cycle > 1);
    }

    /** Returns the memory's terms in each period, and last the clipped value that followed them. */
    private static Dense rows(View view, double[] z, int cycle) {
        Dense rows = new Dense(z.length, Memory.SIZE + 1);
        Memory memory = new Memory(cycle, z.length);
        double value = 0;
        for (int t = 0; t < z.length; t++) {
            memory.terms(rows.data(), t * rows.columns());
            value = !Double.isNaN(z[t]) ? view.clip(z[t]) : view.transform() == Transform.NONE ? value : 0;
            rows.set(t, Memory.SIZE, value);
            memory.add(value);
        }
        return rows;
    }

    private static Shrinkage solve(Dense moments, double rows, boolean seasonal) {
        double[] evidence = Vectors.of(SHORT.length * SEASONAL.length, e -> Double.NEGATIVE_INFINITY);
        double[] costs = new double[evidence.length];
        Dense slopes = new Dense(evidence.length, Memory.SIZE);
        for (int e = 0; e < (seasonal ? evidence.length : SHORT.length); e++) {
            double[] prior = prior(SHORT[e % SHORT.length], SEASONAL[e / SHORT.length]);
            int size = e < SHORT.length ? Memory.SIZE - Memory.SEASONAL : Memory.SIZE;
            Dense precision = moments.block(0, 0, size, size)
                    .scaledRows(prior)
                    .scaledColumns(prior)
                    .plus(Dense.identity(size));
            Optional<Cholesky> factor = Cholesky.of(precision);
            if (factor.isPresent()) {
                double[] cross = Vectors.of(size, k -> prior[k] * moments.get(Memory.SIZE, k));
                double[] solved = factor.get().solve(cross);
                double occam = factor.get().logDeterminant() / 2;
                double left = Math.max(moments.get(Memory.SIZE, Memory.SIZE) - Vectors.dot(solved, cross), 1e-9 * rows);
                slopes.put(e, 0, Dense.ofRows(Vectors.of(size, k -> prior[k] * solved[k])));
                costs[e] = occam + Vectors.dot(solved, solved) / 2;
                evidence[e] = -rows / 2 * Math.log(left) - occam;
            }
        }
        return new Shrinkage(slopes, evidence, costs);
    }

    private static double[] prior(double[] near, double seasonal) {
        return Vectors.of(
                Memory.SIZE,
                k -> k < Memory.LAGS
                        ? near[0] / Math.pow(k + 1, near[1])
                        : k < Memory.LAGS + Memory.AVERAGES ? near[2] : seasonal);
    }
}
