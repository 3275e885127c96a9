package dfm.cva;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Svd;
import dfm.numerics.Vectors;
import java.util.List;

/** The zeros of a minimal system, and the autoregression that it has if there are none. */
final class Inversion {
    /** An autoregression is exact if it misses by less than this share. */
    private static final double EXACT = 1e-8;

    private Inversion() {}

    /**
     * Returns the points z at which [I - Fz, -G; H, 0] loses rank (Eq. 22), as rows of real and imaginary part.
     *
     * <p>At z = 0 that happens if D = HG lacks full rank. Otherwise a null vector (x, e) has e = -z D^+ H F x. So x is an
     * eigenvector of (I - G D^+ H) F for 1 / z, among the states that (I - D D^+) H F never shows.
     */
    static Dense zeros(Realization system) {
        Dense output = system.output().scaledRows(system.outputScales());
        Dense impact = output.times(system.input());
        if (RowBasis.of(impact, system.input().norm()).rows() < impact.columns()) {
            return new Dense(1, 2);
        }
        Dense ahead = output.times(system.transition());
        Dense shocks = Svd.of(impact).pseudoInverse(0).times(ahead);
        Dense closed = system.transition().minus(system.input().times(shocks));
        double size = Math.max(1, closed.norm());
        Dense shown = new RowBasis(ahead.minus(impact.times(shocks)), closed, size).rows();
        Dense hidden = RowBasis.of(Dense.identity(system.order()).minus(shown.gram()), 1);
        // The eigenvalue 0 is no zero. It leaves with the range, whereas an eigensolver would blur it into a ring.
        for (int pass = hidden.rows(); pass > 0; pass--) {
            hidden = RowBasis.of(hidden.timesTranspose(closed), size).times(hidden.gram());
        }
        Dense roots = Eigen.generalValues(hidden.times(closed).timesTranspose(hidden));
        return Dense.of(
                roots.rows(),
                2,
                (k, part) -> (part == 0 ? 1 : -1) * roots.get(k, part) / Vectors.dot(roots.row(k), roots.row(k)));
    }

    /**
     * Returns [a_1 ... a_p] of least order, and of least norm among those, for a zeroless system.
     *
     * <p>The outputs y_t to y_t-p+1 and the prediction of y_t+1 are all linear in x_t-p+1 and the later shocks. The
     * order grows until the prediction is a combination of the outputs, which takes at most n lags.
     */
    static Dense autoregression(Realization system) {
        Dense state = Dense.identity(system.order());
        Dense outputs = system.output();
        while (true) {
            Dense target = system.output().times(system.transition()).times(state);
            Dense coefficients = target.times(Svd.of(outputs).pseudoInverse(Eigen.NEGLIGIBLE));
            if (target.minus(coefficients.times(outputs)).norm()
                            <= EXACT * system.output().norm()
                    || outputs.rows() >= system.order() * system.output().rows()) {
                return coefficients;
            }
            state = Dense.beside(List.of(system.transition().times(state), system.input()));
            outputs = Dense.stacked(List.of(
                    system.output().times(state),
                    Dense.beside(List.of(
                            outputs, new Dense(outputs.rows(), system.input().columns())))));
        }
    }
}
