package dfm.core.model;

import dfm.api.StructuralModel;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The process x_t = A_1 x_t-1 + ... + A_p x_t-p + e_t. A state is (x_t, x_t-1, ...), newest first, with p or more blocks.
 *
 * @param coefficients [A_1 ... A_p]
 * @param innovations the covariance of e_t
 */
public record VectorAutoregression(Dense coefficients, Dense innovations) {
    private static final int SQUARINGS = 9;
    private static final int DOUBLINGS = 40;

    /** Fits rows of centred values by ridge with {@link Regression#lagPenalties}; 0 gives least squares. */
    public static VectorAutoregression fit(Dense series, int lags, double shrinkage) {
        int width = series.columns();
        Dense rows = series.lagged(lags + 1);
        Dense now = rows.columnRange(0, width);
        Dense past = rows.columnRange(width, rows.columns());
        Dense slopes = Regression.ridge(
                past.gram(), past.transposeTimes(now), Regression.lagPenalties(width, lags, shrinkage));
        return new VectorAutoregression(
                slopes.transpose(), now.minus(past.times(slopes)).gram().scaled(1.0 / rows.rows()));
    }

    public int dimension() {
        return coefficients.rows();
    }

    public int lags() {
        return dimension() == 0 ? 0 : coefficients.columns() / dimension();
    }

    /** Returns A_lag, from 1. */
    public Dense coefficient(int lag) {
        return coefficients.columnRange((lag - 1) * dimension(), lag * dimension());
    }

    /** Returns the form that users see, given standardized loadings by lag and noise variances. */
    public StructuralModel.FactorVar toFactorVar(Scaling scaling, List<Dense> loadings, double[] noise) {
        return new StructuralModel.FactorVar(
                IntStream.rangeClosed(1, lags())
                        .mapToObj(lag -> coefficient(lag).toMatrix())
                        .toList(),
                innovations.toMatrix(),
                loadings.stream()
                        .map(atLag -> scaling.rowsToUnits(atLag).toMatrix())
                        .toList(),
                Arrays.stream(scaling.variancesToUnits(noise)).boxed().toList());
    }

    public static VectorAutoregression of(StructuralModel.FactorVar system) {
        return new VectorAutoregression(
                Dense.beside(system.coefficients().stream().map(Dense::of).toList()), Dense.of(system.innovations()));
    }

    /** Returns the process of M x, given M and its inverse. */
    public VectorAutoregression transformed(Dense m, Dense inverse) {
        return new VectorAutoregression(
                Dense.beside(IntStream.rangeClosed(1, lags())
                        .mapToObj(lag -> m.times(coefficient(lag)).times(inverse))
                        .toList()),
                m.sandwich(innovations));
    }

    /** Returns e_t for the rows that have all their lags. */
    public Dense residuals(Dense series) {
        Dense rows = series.lagged(lags() + 1);
        return rows.columnRange(0, dimension())
                .minus(rows.columnRange(dimension(), rows.columns()).timesTranspose(coefficients));
    }

    /** Returns the rows that some innovations drive from a state. */
    public Dense driven(double[] start, Dense innovationRows) {
        Dense path = new Dense(innovationRows.rows(), dimension());
        double[] state = start;
        for (int t = 0; t < path.rows(); t++) {
            state = advance(state);
            for (int k = 0; k < dimension(); k++) {
                state[k] += innovationRows.get(t, k);
                path.set(t, k, state[k]);
            }
        }
        return path;
    }

    /** Returns the state at the last of some rows. */
    public double[] state(Dense series) {
        return series.rowRange(series.rows() - lags(), series.rows())
                .lagged(lags())
                .data();
    }

    /** Returns the expected state one period later. */
    public double[] advance(double[] state) {
        double[] next = Arrays.copyOf(coefficients.times(Arrays.copyOf(state, coefficients.columns())), state.length);
        System.arraycopy(state, 0, next, dimension(), state.length - dimension());
        return next;
    }

    /** Returns the expected states at steps 1 to {@code horizon}, one row each. */
    public Dense states(double[] state, int horizon) {
        double[][] rows = new double[horizon][];
        for (int step = 0; step < horizon; step++) {
            rows[step] = advance(step == 0 ? state : rows[step - 1]);
        }
        return Dense.ofRows(rows);
    }

    /** Returns the forecasts of x at steps 1 to {@code horizon}, one row each. */
    public Dense forecast(double[] state, int horizon) {
        return states(Arrays.copyOf(state, Math.max(state.length, dimension())), horizon)
                .columnRange(0, dimension());
    }

    /** Returns the moving-average coefficients Psi_0 = I to Psi_count-1. */
    public List<Dense> impulseResponses(int count) {
        List<Dense> responses = new ArrayList<>(List.of(Dense.identity(dimension())));
        for (int step = 1; step < count; step++) {
            Dense sum = new Dense(dimension(), dimension());
            for (int lag = 1; lag <= Math.min(step, lags()); lag++) {
                sum = sum.plus(coefficient(lag).times(responses.get(step - lag)));
            }
            responses.add(sum);
        }
        return responses;
    }

    /** Returns the responses to independent shocks of unit variance, from the period of the shock on. */
    public List<Dense> shockResponses(int count) {
        Dense root = Eigen.of(innovations).root();
        return impulseResponses(count).stream()
                .map(response -> response.times(root))
                .toList();
    }

    /** Returns the point a share of the way to another process. */
    public VectorAutoregression towards(VectorAutoregression other, double share) {
        return new VectorAutoregression(
                coefficients.scaled(1 - share).plusScaled(share, other.coefficients),
                innovations.scaled(1 - share).plusScaled(share, other.innovations));
    }

    /** Returns the sum of T^j Q T'^j over all j, or nothing unless the powers of T die out. Each round doubles the terms. */
    public static Optional<Dense> stationaryCovariance(Dense transition, Dense shocks) {
        Dense sum = shocks;
        Dense power = transition;
        for (int round = 0; round < DOUBLINGS; round++) {
            if (power.norm() < 1e-9) {
                return Optional.of(sum.symmetrized());
            }
            sum = sum.plus(power.times(sum).timesTranspose(power));
            power = power.times(power);
        }
        return Optional.empty();
    }

    public Dense companion() {
        int size = coefficients.columns();
        return Dense.of(size, size, (i, j) -> i < dimension() ? coefficients.get(i, j) : i - dimension() == j ? 1 : 0);
    }

    /** Returns the largest modulus among the roots; the process is stationary if it is below 1. */
    public double largestRoot() {
        return Eigen.spectralRadius(companion());
    }

    /**
     * Tells whether a root lies beyond {@code limit}. A power of the companion matrix with a small norm proves that none
     * does, and is much cheaper than its eigenvalues.
     */
    public boolean hasRootAbove(double limit) {
        VectorAutoregression scaled = withRootsScaled(1 / limit);
        Dense power = scaled.companion();
        for (int k = 0; k < SQUARINGS; k++) {
            double norm = power.norm();
            if (norm < 1) {
                return false;
            } else if (!(norm < 1e100)) {
                break;
            }
            power = scaled.square(power);
        }
        return largestRoot() > limit;
    }

    /** Squares a power of the companion matrix C. Each block row of a power is the one below it times C. */
    Dense square(Dense power) {
        int m = dimension();
        int size = power.rows();
        Dense square = new Dense(size, size);
        Dense rows = power.rowRange(size - m, size).times(power);
        square.put(size - m, 0, rows);
        for (int top = size - 2 * m; top >= 0; top -= m) {
            Dense shifted = new Dense(m, size);
            shifted.put(0, 0, rows.columnRange(m, size));
            rows = rows.columnRange(0, m).times(coefficients).plus(shifted);
            square.put(top, 0, rows);
        }
        return square;
    }

    /** Scales every root alike so that the largest is at most {@code limit}. Returns this if it is already. */
    public VectorAutoregression withRootsAtMost(double limit) {
        return hasRootAbove(limit) ? withRootsScaled(limit / largestRoot()) : this;
    }

    /** Multiplies every root by a ratio. */
    public VectorAutoregression withRootsScaled(double ratio) {
        double[] powers = Vectors.of(coefficients.columns(), column -> {
            int lag = column / dimension() + 1;
            return Math.pow(ratio, lag);
        });
        return new VectorAutoregression(coefficients.scaledColumns(powers), innovations);
    }
}
