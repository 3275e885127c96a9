package dfm.core.data;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * The leading eigenvalues of a panel, from which the number of factors is chosen.
 *
 * @param values the leading eigenvalues of Z'Z / (n T)
 * @param total the sum of all its eigenvalues
 * @param series n
 * @param periods T
 */
public record Scree(double[] values, double total, int series, int periods) {
    private static final int MOST_BY_DEFAULT = 8;

    /** Takes centred rows without gaps. */
    public static Scree of(Dense z, int count) {
        Dense gram = z.rows() < z.columns() ? z.rowGram() : z.gram();
        double cells = (double) z.rows() * z.columns();
        double[] values = Eigen.leading(gram, Math.min(count, gram.rows())).values();
        return new Scree(Vectors.scaled(values, 1 / cells), gram.trace() / cells, z.columns(), z.rows());
    }

    /** Chooses from 1 to 8 factors by Bai and Ng's IC_p2. It overfits on a small panel, so that gets a third at most. */
    public static int suggest(Dense z) {
        return suggest(z, 2, MOST_BY_DEFAULT);
    }

    /** Does the same by IC_p1, IC_p2 or IC_p3, up to a wanted number. */
    public static int suggest(Dense z, int criterion, int wanted) {
        int most = most(z, wanted);
        if (most <= 1) {
            return 1;
        }
        Scree scree = of(z, most);
        return 1 + Vectors.argMin(Vectors.of(most, k -> scree.informationCriterion(criterion, k + 1)));
    }

    /** Returns the largest number of factors to weigh: as wanted, at least 1, and at most a third of the shorter side. */
    public static int most(Dense z, int wanted) {
        return Math.max(1, Math.min(wanted, Math.min(z.rows(), z.columns()) / 3));
    }

    /** Returns V(k), the mean squared residual of k factors. */
    public double residual(int factors) {
        return Math.max(total - Vectors.sum(Arrays.copyOf(values, factors)), Eigen.NEGLIGIBLE * total);
    }

    /** Returns the penalty for one factor in Bai and Ng's criteria 1, 2 or 3. */
    public double penalty(int criterion) {
        double rate = (series + periods) / ((double) series * periods);
        double smaller = Math.min(series, periods);
        return switch (criterion) {
            case 1 -> -rate * Math.log(rate);
            case 2 -> rate * Math.log(smaller);
            case 3 -> Math.log(smaller) / smaller;
            default -> throw new IllegalArgumentException("There is no criterion " + criterion + ".");
        };
    }

    /** Returns IC_p1, IC_p2 or IC_p3 of a number of factors. */
    public double informationCriterion(int criterion, int factors) {
        return Math.log(residual(factors)) + factors * penalty(criterion);
    }
}
