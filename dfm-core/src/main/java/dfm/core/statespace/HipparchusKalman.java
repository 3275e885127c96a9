package dfm.core.statespace;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.hipparchus.filtering.kalman.KalmanSmoother;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Runs Hipparchus's Kalman filter and Rauch-Tung-Striebel smoother on the collapsed observations. */
public final class HipparchusKalman {
    /** Lagged factors and few shocks make predicted covariances singular. This share of the diagonal lifts them. */
    private static final double RIDGE = 1e-12;

    private HipparchusKalman() {}

    /** One period's collapsed observations, and the matrices that lead to them. */
    private record Period(double time, RealVector values, RealMatrix noise, LinearEvolution evolution)
            implements org.hipparchus.filtering.kalman.Measurement {
        @Override
        public double getTime() {
            return time;
        }

        @Override
        public RealVector getValue() {
            return values;
        }

        @Override
        public RealMatrix getCovariance() {
            return noise;
        }
    }

    /** Filters and smooths a system whose state keeps its size. The result has no lag-one covariances. */
    public static Smoothed smooth(StateSpace system) {
        int size = system.initial().rows();
        ProcessEstimate start = new ProcessEstimate(-1, new ArrayRealVector(size), matrix(system.initial()));
        LinearKalmanFilter<Period> filter =
                new LinearKalmanFilter<>(HipparchusKalman::decompose, Period::evolution, start);
        KalmanSmoother smoother = new KalmanSmoother(HipparchusKalman::decompose);
        filter.setObserver(smoother);

        IdentityHashMap<Transition, RealMatrix> dense = new IdentityHashMap<>();
        Transition stay = Transition.companion(Dense.identity(size), new Dense(size, size), size);
        double[] logDensities = new double[system.periods()];
        for (int t = 0; t < logDensities.length; t++) {
            Transition into = t == 0 ? stay : system.transitions().get(t - 1);
            Measurement measurement = system.measurements().get(t);
            // A period without data observes a zero with unit noise and no loadings, which changes nothing.
            boolean empty = measurement.loadings().rows() == 0;
            RealMatrix loadings = matrix(empty ? new Dense(1, size) : measurement.loadings());
            double[] values = new double[loadings.getRowDimension()];
            double rest = measurement.collapse(system.values()[t], values);
            double[] noise = new double[values.length];
            Arrays.fill(noise, 0, empty ? 1 : measurement.noisyCount(), 1);
            LinearEvolution evolution = new LinearEvolution(
                    dense.computeIfAbsent(into, key -> matrix(key.toDense())),
                    null,
                    null,
                    matrix(into.shocks()),
                    loadings);
            RealMatrix spread = filter.estimationStep(new Period(
                            t, new ArrayRealVector(values), MatrixUtils.createRealDiagonalMatrix(noise), evolution))
                    .getInnovationCovariance();
            RealVector errors = new ArrayRealVector(values)
                    .subtract(loadings.operate(filter.getPredicted().getState()));
            logDensities[t] = rest + logKernel(errors, spread);
        }
        List<ProcessEstimate> states = smoother.backwardsSmooth().subList(1, logDensities.length + 1);
        return new Smoothed(
                states.stream().map(state -> state.getState().toArray()).toArray(double[][]::new),
                states.stream()
                        .map(state -> Dense.of(size, size, state.getCovariance()::getEntry))
                        .toArray(Dense[]::new),
                new Dense[0],
                Vectors.sum(logDensities));
    }

    private static double logKernel(RealVector errors, RealMatrix covariance) {
        CholeskyDecomposition root = cholesky(covariance);
        double sum = errors.dotProduct(root.getSolver().solve(errors)) / 2;
        for (int k = 0; k < errors.getDimension(); k++) {
            sum += Math.log(root.getLT().getEntry(k, k));
        }
        return -sum;
    }

    private static DecompositionSolver decompose(RealMatrix matrix) {
        return cholesky(matrix).getSolver();
    }

    private static CholeskyDecomposition cholesky(RealMatrix matrix) {
        int size = matrix.getRowDimension();
        double[][] lifted = new double[size][size];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                lifted[a][b] = (matrix.getEntry(a, b) + matrix.getEntry(b, a)) / 2;
            }
            lifted[a][a] += RIDGE * (1 + lifted[a][a]);
        }
        return new CholeskyDecomposition(new Array2DRowRealMatrix(lifted, false), 0, 0);
    }

    private static RealMatrix matrix(Dense dense) {
        double[][] rows = new double[dense.rows()][];
        Arrays.setAll(rows, a -> Arrays.copyOfRange(dense.data(), a * dense.columns(), (a + 1) * dense.columns()));
        return new Array2DRowRealMatrix(rows, false);
    }
}
