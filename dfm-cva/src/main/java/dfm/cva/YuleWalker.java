package dfm.cva;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The equations (b_1 ... b_p) Gamma_p = (gamma_1 ... gamma_p), where Gamma_p may be singular. */
final class YuleWalker {
    /** An eigenvalue counts as zero up to this multiple of what noise and the sample's ends explain. */
    private static final double MARGIN = 2;

    private final Dense variance;
    private final Dense right;
    private final Eigen toeplitz;
    private final int lags;

    /** Takes gamma_0 to gamma_p, with gamma_j = E z_t z_t-j'. */
    YuleWalker(List<Dense> autocovariances) {
        lags = autocovariances.size() - 1;
        variance = autocovariances.get(0);
        right = Dense.beside(autocovariances.subList(1, lags + 1));
        int r = variance.rows();
        toeplitz = Eigen.of(Dense.of(
                r * lags,
                r * lags,
                (a, b) -> b / r >= a / r
                        ? autocovariances.get(b / r - a / r).get(a % r, b % r)
                        : autocovariances.get(a / r - b / r).get(b % r, a % r)));
    }

    static YuleWalker ofSample(Dense series, int lags) {
        int periods = series.rows();
        return new YuleWalker(IntStream.rangeClosed(0, lags)
                .mapToObj(lag -> series.rowRange(lag, periods)
                        .transposeTimes(series.rowRange(0, periods - lag))
                        .scaled(1.0 / periods))
                .toList());
    }

    /** Returns the rank of Gamma_p up to rounding error. */
    int rank() {
        return toeplitz.rank();
    }

    /**
     * Returns the rank of Gamma_p up to the error of estimated factors, whose covariance is {@code noise}. Each further lag
     * adds at least as many dimensions as there are shocks, which bounds the rank from below. A direction that helps to predict is kept.
     */
    int rankBeyond(Dense noise, int periods, int shocks) {
        int r = variance.rows();
        int rank = rank();
        double slight =
                MARGIN * Math.log(periods) / periods * solve(rank).innovations().trace();
        while (rank > r + (lags - 1) * shocks) {
            Dense direction = Dense.wrap(lags, r, toeplitz.vectors().column(rank - 1));
            double[] cross = right.times(direction.data());
            double value = toeplitz.values()[rank - 1];
            if (Vectors.dot(cross, cross) / value > slight
                    || value > MARGIN * (Vectors.sum(direction.sandwichDiagonal(noise)) + (double) lags / periods)) {
                break;
            }
            rank--;
        }
        return rank;
    }

    /** Returns the solution of least norm, with the eigenvalues of Gamma_p beyond a rank taken as zero. */
    VectorAutoregression solve(int rank) {
        Dense coefficients = right.times(new Eigen(
                        Arrays.copyOf(toeplitz.values(), rank),
                        toeplitz.vectors().columnRange(0, rank))
                .power(-1));
        return new VectorAutoregression(
                coefficients, variance.minus(coefficients.timesTranspose(right)).symmetrized());
    }
}
