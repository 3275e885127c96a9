package dfm.cva;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.core.data.Signs;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The system x_t+1 = F x_t + G e_t+1, y_t = H x_t, with white shocks e of unit variance. Immutable.
 *
 * <p>Equations are those of Anderson and Deistler (2008). Ranks are judged up to rounding error, so they describe these
 * matrices, and are no statistical test.
 */
public final class LinearSystem {
    /** A realization may miss the given responses by this share. */
    private static final double MISFIT = 1e-6;

    /** Frequencies at which the transfer function's rank is read. They are no simple fractions of pi. */
    private static final double[] PROBES = {0.37, 1.23, 2.71};

    /**
     * The sizes of a system, with n &gt;= r &gt;= q.
     *
     * @param states n, the dimension of a minimal state
     * @param staticFactors r, the rank of the outputs' covariance
     * @param shocks q, the rank of their spectral density
     */
    public record Dimensions(int states, int staticFactors, int shocks) {}

    /**
     * A Hermitian spectral density at one frequency.
     *
     * @param real its real part
     * @param imaginary its imaginary part
     */
    public record SpectralDensity(Matrix real, Matrix imaginary) {}

    /**
     * The minimal static factors z, of unit variance, with y_t = M z_t (Eqs. 32 to 34).
     *
     * @param loadings M
     * @param weights (M'M)^-1 M', which gives z_t from y_t
     * @param system the system from the shocks to z
     */
    public record MinimalFactors(Matrix loadings, Matrix weights, LinearSystem system) {}

    /**
     * The form y_t = a_1 y_t-1 + ... + a_p y_t-p + c e_t.
     *
     * @param coefficients a_1 to a_p
     * @param impact c, with a column for each shock
     */
    public record Autoregression(List<Matrix> coefficients, Matrix impact) {
        /** Copies the list. */
        public Autoregression {
            coefficients = List.copyOf(coefficients);
        }

        static Autoregression of(Dense sideBySide, Dense impact) {
            int size = sideBySide.rows();
            return new Autoregression(
                    IntStream.range(0, sideBySide.columns() / size)
                            .mapToObj(lag -> sideBySide
                                    .columnRange(lag * size, (lag + 1) * size)
                                    .toMatrix())
                            .toList(),
                    impact.toMatrix());
        }
    }

    private final Realization matrices;

    LinearSystem(Realization matrices) {
        this.matrices = matrices;
    }

    /**
     * Takes F, G and H. The system need not be minimal or stable.
     *
     * @throws InputException if the sizes do not fit, or a value is not finite
     */
    public static LinearSystem of(Matrix transition, Matrix input, Matrix output) {
        int n = transition.rows();
        if (transition.columns() != n
                || input.rows() != n
                || output.columns() != n
                || input.columns() == 0
                || output.rows() == 0) {
            throw new InputException("F must be n x n, G n x q and H N x n, with q and N at least 1. They are "
                    + shape(transition) + ", " + shape(input) + " and " + shape(output) + ".");
        }
        return new LinearSystem(new Realization(finite(transition), finite(input), finite(output)));
    }

    /**
     * Returns the minimal system in echelon form that has the impulse responses w_0, w_1 and so on (Eqs. 23 to 27).
     * The first 2n determine a system with n states.
     *
     * @throws InputException if there are too few to determine one, or their sizes differ
     */
    public static LinearSystem realize(List<Matrix> responses) {
        if (responses.size() < 2
                || responses.stream().map(LinearSystem::shape).distinct().count() > 1
                || responses.get(0).rows() == 0
                || responses.get(0).columns() == 0) {
            throw new InputException(
                    "A realization needs at least 2 impulse responses, all of one size and not empty.");
        }
        List<Dense> given = responses.stream().map(LinearSystem::finite).toList();
        Realization found = Realization.ofResponses(given);
        if (Dense.beside(found.responses(given.size()))
                        .minus(Dense.beside(given))
                        .norm()
                > MISFIT * Dense.beside(given).norm()) {
            throw new InputException("These " + given.size()
                    + " impulse responses do not determine a system. One with n states needs up to 2n. Give more.");
        }
        return new LinearSystem(found).minimal();
    }

    private static String shape(Matrix matrix) {
        return matrix.rows() + " x " + matrix.columns();
    }

    private static Dense finite(Matrix matrix) {
        Dense values = Dense.of(matrix);
        if (!Double.isFinite(values.norm())) {
            throw new InputException("A system's matrices must hold finite numbers.");
        }
        return values;
    }

    /** Returns F. */
    public Matrix transition() {
        return matrices.transition().toMatrix();
    }

    /** Returns G. */
    public Matrix input() {
        return matrices.input().toMatrix();
    }

    /** Returns H. */
    public Matrix output() {
        return matrices.output().toMatrix();
    }

    /** Returns the first {@code count} impulse responses w_j = H F^j G, from j = 0. */
    public List<Matrix> impulseResponses(int count) {
        return matrices.responses(Forecast.requireHorizon(count)).stream()
                .map(Dense::toMatrix)
                .toList();
    }

    /** Tells whether every pole lies outside the unit circle (Eq. 20), so that the outputs are stationary. */
    public boolean isStable() {
        return Eigen.spectralRadius(matrices.minimal().transition()) < 1 - RowBasis.TOLERANCE;
    }

    private Realization stable() {
        if (!isStable()) {
            throw new InputException(
                    "The system has a unit or explosive root, so its outputs have no second moments. Difference them first.");
        }
        return matrices.minimal();
    }

    /**
     * Returns E y_t y_t-lag', for a lag of either sign.
     *
     * @throws InputException unless the system is stable
     */
    public Matrix autocovariance(int lag) {
        Realization system = stable();
        Dense moved = system.stateCovariance().timesTranspose(system.output());
        for (int step = Math.absExact(lag); step > 0; step--) {
            moved = system.transition().times(moved);
        }
        Dense result = system.output().times(moved);
        return (lag < 0 ? result.transpose() : result).toMatrix();
    }

    /**
     * Returns w w* / (2 pi) at z = exp(-i frequency), for a frequency in radians (Eq. 9).
     *
     * @throws InputException unless the system is stable
     */
    public SpectralDensity spectralDensity(double frequency) {
        Dense parts = stable().transfer(frequency).scaled(1 / Math.sqrt(2 * Math.PI));
        int q = parts.columns() / 2;
        Dense mixed = parts.columnRange(q, 2 * q).timesTranspose(parts.columnRange(0, q));
        return new SpectralDensity(
                parts.rowGram().toMatrix(), mixed.minus(mixed.transpose()).toMatrix());
    }

    /** Returns the minimal system in echelon form with the same impulse responses. Equivalent systems have the same one. */
    public LinearSystem minimal() {
        return new LinearSystem(matrices.minimal().echelon());
    }

    /** Returns for each output how many of its predictions, from y_t on, are in the echelon state. They sum to n. */
    public List<Integer> kroneckerIndices() {
        return Arrays.stream(matrices.minimal().observed().counts()).boxed().toList();
    }

    /** Returns n, r and q. */
    public Dimensions dimensions() {
        Realization system = matrices.minimal();
        int q = system.input().columns();
        int twiceRank = Arrays.stream(PROBES)
                .mapToInt(frequency -> {
                    Dense parts = system.transfer(frequency).scaledRows(system.outputScales());
                    Dense turned =
                            Dense.beside(List.of(parts.columnRange(q, 2 * q).scaled(-1), parts.columnRange(0, q)));
                    return Svd.of(Dense.stacked(List.of(parts, turned))).rank(RowBasis.TOLERANCE);
                })
                .max()
                .orElse(0);
        return new Dimensions(
                system.order(),
                (int) Arrays.stream(system.observed().counts())
                        .filter(index -> index > 0)
                        .count(),
                twiceRank / 2);
    }

    /**
     * Returns the minimal static factors, as the principal components of the outputs.
     *
     * @throws InputException unless the system is stable
     */
    public MinimalFactors staticFactors() {
        Realization system = stable();
        int r = dimensions().staticFactors();
        Eigen eigen = Eigen.ofGram(
                system.output().times(Eigen.of(system.stateCovariance()).root()).transpose(), r);
        Dense directions = eigen.vectors().scaledColumns(Signs.bySkew(eigen.vectors()));
        Dense weights = directions
                .scaledColumns(Vectors.of(r, k -> eigen.values()[k] > 0 ? 1 / Math.sqrt(eigen.values()[k]) : 0))
                .transpose();
        return new MinimalFactors(
                directions
                        .scaledColumns(Vectors.of(r, k -> Math.sqrt(eigen.values()[k])))
                        .toMatrix(),
                weights.toMatrix(),
                new LinearSystem(new Realization(system.transition(), system.input(), weights.times(system.output()))));
    }

    /**
     * Returns the points z at which w(z) lacks full column rank (Eq. 22), one row each: the real and the imaginary part.
     * If w(0) lacks it, the result is z = 0 alone.
     */
    public Matrix zeros() {
        return Inversion.zeros(matrices.minimal()).toMatrix();
    }

    /** Tells whether w(z) has full column rank everywhere, as almost every system with more static factors than shocks has. */
    public boolean isZeroless() {
        return zeros().rows() == 0;
    }

    /**
     * Returns the finite autoregression of least order that the outputs follow exactly (Theorem 3). Where several do, it has the least norm.
     *
     * @throws InputException unless the system is zeroless
     */
    public Autoregression autoregression() {
        Matrix zeros = zeros();
        if (zeros.rows() > 0) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The system has a zero at %.4f%+.4fi, so it has no finite autoregression or polynomial left inverse.",
                    zeros.get(0, 0),
                    zeros.get(0, 1)));
        }
        return Autoregression.of(
                Inversion.autoregression(matrices.minimal()),
                matrices.responses(1).get(0));
    }

    /**
     * Returns c_0 to c_p with e_t = c_0 y_t + ... + c_p y_t-p (Theorem 3).
     *
     * @throws InputException unless the system is zeroless
     */
    public List<Matrix> leftInverse() {
        Autoregression form = autoregression();
        Dense inverse = Svd.of(Dense.of(form.impact())).pseudoInverse(0);
        return Stream.concat(Stream.of(inverse), form.coefficients().stream().map(lag -> inverse.times(Dense.of(lag))
                        .scaled(-1)))
                .map(Dense::toMatrix)
                .toList();
    }

    @Override
    public String toString() {
        return "system of " + matrices.input().columns() + " shocks, " + matrices.order() + " states and "
                + matrices.output().rows() + " outputs";
    }
}
