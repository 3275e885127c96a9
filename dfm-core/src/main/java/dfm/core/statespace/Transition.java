package dfm.core.statespace;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The step from one period's state to the next: a sparse matrix T and Gaussian shocks. The two states may differ in
 * size.
 */
public final class Transition {

    private final SparseRow[] rows;
    private final int columns;
    private final Dense shocks;
    private final Turnover turnover;

    /** Takes the rows of T, the size of the earlier state, and the covariance of the shocks. */
    public Transition(SparseRow[] rows, int columns, Dense shocks) {
        this.rows = rows;
        this.columns = columns;
        this.shocks = shocks;
        turnover = Turnover.of(rows, columns, shocks);
    }

    /**
     * Returns the companion form of a vector autoregression, on the state (f[t], f[t-1], ...).
     *
     * @param coefficients the matrices of lags 1 to p, side by side
     * @param size the size of the state, which holds at least p periods
     */
    public static Transition companion(Dense coefficients, Dense innovations, int size) {
        int factors = coefficients.rows();
        SparseRow[] rows = new SparseRow[size];
        Arrays.setAll(rows, j -> j < factors ? SparseRow.of(coefficients, j) : SparseRow.single(j - factors, 1));
        return new Transition(
                rows, size, Dense.of(size, size, (a, b) -> a < factors && b < factors ? innovations.get(a, b) : 0));
    }

    /** Returns the step that leaves a state as it is. */
    public static Transition none(int size) {
        SparseRow[] rows = new SparseRow[size];
        Arrays.setAll(rows, j -> SparseRow.single(j, 1));
        return new Transition(rows, size, new Dense(size, size));
    }

    /** Returns the size of the later state. */
    public int size() {
        return rows.length;
    }

    Turnover turnover() {
        return turnover;
    }

    /** Returns one row of T. */
    public SparseRow row(int index) {
        return rows[index];
    }

    /** Returns the covariance of the shocks. */
    public Dense shocks() {
        return shocks;
    }

    /** Returns T with all its zeros. */
    public Dense toDense() {
        return times(Dense.identity(columns));
    }

    /** Returns T x. */
    public double[] times(double[] state) {
        double[] result = new double[rows.length];
        for (int j = 0; j < rows.length; j++) {
            result[j] = rows[j].dot(state);
        }
        return result;
    }

    /** Returns T' x. */
    public double[] transposeTimes(double[] later) {
        double[] result = new double[columns];
        for (int j = 0; j < rows.length; j++) {
            if (later[j] != 0) {
                rows[j].addTo(result, 0, later[j]);
            }
        }
        return result;
    }

    /** Returns T M. */
    Dense times(Dense matrix) {
        int width = matrix.columns();
        Dense result = new Dense(rows.length, width);
        for (int j = 0; j < rows.length; j++) {
            int[] indices = rows[j].indices();
            for (int k = 0; k < indices.length; k++) {
                Kernels.add(rows[j].weights()[k], matrix.data(), indices[k] * width, result.data(), j * width, width);
            }
        }
        return result;
    }

    /** Returns T' M. */
    private Dense transposeTimes(Dense matrix) {
        int width = matrix.columns();
        Dense result = new Dense(columns, width);
        for (int j = 0; j < rows.length; j++) {
            int[] indices = rows[j].indices();
            for (int k = 0; k < indices.length; k++) {
                Kernels.add(rows[j].weights()[k], matrix.data(), j * width, result.data(), indices[k] * width, width);
            }
        }
        return result;
    }

    /** Returns T' N T for a symmetric N. */
    Dense pullBack(Dense information) {
        double[] half = transposeTimes(information).data();
        double[] result = new double[columns * columns];
        for (int a = 0; a < columns; a++) {
            for (int j = 0; j < rows.length; j++) {
                rows[j].addTo(result, a * columns, half[a * rows.length + j]);
            }
        }
        return Dense.wrap(columns, columns, result);
    }

    /** Returns the covariance of the later state, T P T' + Q, given that of the earlier one. */
    public Dense propagate(Dense covariance) {
        return propagateProduct(times(covariance));
    }

    /** Returns T P T' + Q, exactly symmetric, given T P. */
    Dense propagateProduct(Dense product) {
        int size = rows.length;
        double[] result = new double[size * size];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double value = shocks.data()[a * size + b] + rows[a].dot(product.data(), b * columns);
                result[a * size + b] = value;
                result[b * size + a] = value;
            }
        }
        return Dense.wrap(size, size, result);
    }

    /** Solves P = T P T' + Q for a transition that repeats. Empty if it has a root on or outside the unit circle. */
    public Optional<Dense> stationaryCovariance() {
        return stationaryCovariance(List.of(this));
    }

    /** Returns the covariance that the state has again after each cycle of transitions, or empty if there is none. */
    public static Optional<Dense> stationaryCovariance(List<Transition> cycle) {
        Dense power = cycle.get(0).toDense();
        Dense sum = cycle.get(0).shocks;
        for (Transition next : cycle.subList(1, cycle.size())) {
            power = next.times(power);
            sum = next.propagate(sum);
        }
        return VectorAutoregression.stationaryCovariance(power, sum);
    }
}
