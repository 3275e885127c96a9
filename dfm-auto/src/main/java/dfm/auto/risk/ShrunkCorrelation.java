package dfm.auto.risk;

import dfm.api.Covariance;
import dfm.core.data.Scaling;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.model.MovingVariance;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * A correlation matrix as {@code root} times its transpose plus a diagonal.
 *
 * <p>Its eigenvalues are shrunk by the quadratic-inverse rule of Ledoit and Wolf (2022). Where the series are many against
 * the periods, that blurs close pairs, so it is mixed with a few factors and their thresholded residual correlations.
 */
record ShrunkCorrelation(Dense root, double[] noise) {
    /** The thresholded matrix is full, so wider panels go without it. */
    private static final int WIDEST_FULL = 1000;

    /** The thresholded matrix gets the share series / (2 periods), and never much more than half. */
    private static final double MOST_THRESHOLDED = 0.6;

    /** The exponent of the kernel's bandwidth in Ledoit and Wolf (2022). */
    private static final double BANDWIDTH_POWER = 0.35;

    /** With three rows the kernel has two eigenvalues to smooth. */
    private static final int FEWEST_ROWS = 4;

    /** Takes rows of values over their volatilities. The oldest has half the weight of the newest. */
    static ShrunkCorrelation of(Dense steady) {
        double[] recency = Arrays.stream(MovingVariance.weights(steady.rows(), steady.rows()))
                .map(Math::sqrt)
                .toArray();
        Dense rows = steady.scaledRows(recency).unitColumns();
        int n = rows.columns();
        Eigen sample = Eigen.ofGram(rows, Math.min(n, rows.rows() - 1));
        if (sample.rank() < 2 || rows.rows() < FEWEST_ROWS) {
            return new ShrunkCorrelation(new Dense(n, 0), Vectors.of(n, i -> 1));
        }
        ShrunkCorrelation shrunk = shrunk(sample, rows.rows() - 1);
        if (n > WIDEST_FULL) {
            return shrunk;
        }
        double share = Math.min(MOST_THRESHOLDED, n / (2.0 * rows.rows()));
        Dense half = shrunk.root.rowGram().plus(Dense.diagonal(shrunk.noise)).scaled((1 - share) / 2);
        Dense rest = half.plusScaled(share, thresholded(rows, sample));
        // Thresholding can give negative eigenvalues. The mix must keep at least half of the shrunk part in every
        // direction.
        return Cholesky.of(rest)
                .flatMap(positive -> Cholesky.of(rest.plus(half)))
                .map(factor -> new ShrunkCorrelation(factor.lower(), new double[n]))
                .orElse(shrunk);
    }

    private static ShrunkCorrelation shrunk(Eigen sample, int periods) {
        int n = sample.vectors().rows();
        int rank = sample.rank();
        double ratio = (double) (rank < periods ? rank : n) / periods;
        double width = Math.pow(Math.min(ratio * ratio, 1 / (ratio * ratio)) / n, BANDWIDTH_POWER);
        double[] inverse = Vectors.of(rank, k -> 1 / sample.values()[k]);
        double[] values = Vectors.of(rank, k -> {
            double real = 0;
            double imaginary = 0;
            for (double other : inverse) {
                double distance = (other - inverse[k]) * (other - inverse[k]) + width * width * other * other;
                real += other * (other - inverse[k]) / distance / rank;
                imaginary += other * width * other / distance / rank;
            }
            double size = real * real + imaginary * imaginary;
            return 1
                    / (inverse[k]
                            * (ratio <= 1
                                    ? (1 - ratio) * (1 - ratio) + 2 * ratio * (1 - ratio) * real + ratio * ratio * size
                                    : size));
        });
        double least = Vectors.sorted(values)[0];
        // Outside the sample's span the rule gives a constant. A diagonal that large keeps the low-rank part positive.
        double rest =
                ratio > 1 ? Math.min(1 / ((ratio - 1) * Vectors.mean(inverse)), Vectors.median(values)) : least / 2;
        Dense root = sample.vectors()
                .columnRange(0, rank)
                .scaledColumns(Vectors.of(rank, k -> Math.sqrt(Math.max(0, values[k] - rest))));
        double[] common = root.transpose().columnSquares();
        return new ShrunkCorrelation(
                root.scaledRows(Vectors.of(n, i -> 1 / Math.sqrt(common[i] + rest))),
                Vectors.of(n, i -> rest / (common[i] + rest)));
    }

    /** Takes the components above the noise's largest eigenvalue, and soft-thresholds the residual correlations (POET). */
    private static Dense thresholded(Dense rows, Eigen sample) {
        int n = rows.columns();
        double edge = Math.pow(1 + Math.sqrt((double) n / rows.rows()), 2) * (1 - sample.values()[0] / n);
        int factors = (int) Math.max(
                1, Arrays.stream(sample.values()).filter(value -> value > edge).count());
        Dense common = sample.vectors()
                .columnRange(0, factors)
                .scaledColumns(Vectors.of(factors, k -> Math.sqrt(sample.values()[k])))
                .rowGram();
        Dense left = rows.gram().minus(common);
        double threshold = Math.sqrt(Math.log(n) / rows.rows());
        double[] spread = Vectors.of(n, i -> Math.sqrt(Math.max(0, left.get(i, i))));
        return Dense.of(n, n, (a, b) -> {
            double limit = threshold * spread[a] * spread[b];
            double value = left.get(a, b);
            // The adaptive lasso's rule shrinks a strong correlation less than a weak one.
            return a == b ? 1 : common.get(a, b) + (Math.abs(value) > limit ? value - limit * limit / value : 0);
        });
    }

    /** Returns the covariance of standardized series with these standard deviations, in the panel's units. */
    Covariance scaled(Scaling scaling, double[] deviations) {
        return LowRankCovariance.ofRoot(
                scaling.series(),
                scaling.rowsToUnits(root.scaledRows(deviations)),
                scaling.variancesToUnits(Vectors.of(noise.length, i -> noise[i] * deviations[i] * deviations[i])));
    }
}
