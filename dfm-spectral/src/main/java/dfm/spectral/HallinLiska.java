package dfm.spectral;

import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The number of dynamic factors by the logarithmic criterion of Hallin and Liska (2007), with their first penalty.
 *
 * <p>The penalty has a free constant. As it grows from zero, nested subpanels first agree on the most factors allowed,
 * and then disagree. The answer is the next number on which they agree.
 */
final class HallinLiska {
    private static final int MOST = 8;
    private static final int SUBPANELS = 6;
    private static final double SMALLEST_SHARE = 0.75;
    private static final int CONSTANTS = 300;
    private static final double CONSTANT_STEP = 0.01;

    /** An agreement must last for this many constants in a row, so that a chance meeting does not count. */
    private static final int STABLE = 4;

    private HallinLiska() {}

    static int choose(Dense z, int lags) {
        int most = Math.min(MOST, Math.min(z.rows(), z.columns()) / 2);
        if (most <= 1) {
            return 1;
        }
        int[] order = shuffled(z);
        List<int[]> paths = IntStream.range(0, SUBPANELS)
                .mapToObj(j -> {
                    int n = (int) Math.round(z.columns() * (1 - (1 - SMALLEST_SHARE) * j / (SUBPANELS - 1)));
                    return choices(Dense.of(z.rows(), n, (t, i) -> z.get(t, order[i])), lags, most);
                })
                .toList();
        int[] whole = paths.get(0);
        int run = 0;
        for (int c = 1; c < CONSTANTS; c++) {
            int at = c;
            boolean agreed = whole[c] < most && paths.stream().allMatch(path -> path[at] == whole[at]);
            run = !agreed ? 0 : whole[c] == whole[c - 1] ? run + 1 : 1;
            if (run == STABLE) {
                return Math.max(1, whole[c]);
            }
        }
        return Math.max(1, whole[CONSTANTS - 1]);
    }

    /** Orders the series by the late digits of their values: as good as random, and the same in any column order. */
    private static int[] shuffled(Dense z) {
        return IntStream.range(0, z.columns())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.abs(1000 * z.get(z.rows() / 2, i)) % 1))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns the number that minimizes the criterion at each constant. */
    private static int[] choices(Dense z, int lags, int most) {
        Frequencies frequencies = new Frequencies(2 * lags + 1, most);
        List<Spectrum.Leading> solved = frequencies.solve(CommonSpectrum.bartlett(z, lags));
        double total = z.norm() * z.norm() / (z.rows() - 1);
        double[] left = Vectors.of(most + 1, k -> total);
        for (int q = 0; q < solved.size(); q++) {
            for (int k = 0; k <= most; k++) {
                left[k] -= frequencies.share(q)
                        * Vectors.sum(Arrays.copyOf(solved.get(q).values(), k));
            }
        }
        double resolution = Math.sqrt((double) z.rows() / lags);
        double squared = (double) lags * lags;
        double rate = Math.max(Math.E, Math.min(z.columns(), Math.min(squared, resolution)));
        double penalty = (1 / squared + 1 / resolution + 1.0 / z.columns()) * Math.log(rate);
        double[] fits = Vectors.of(most + 1, k -> Math.log(Math.max(left[k], Eigen.NEGLIGIBLE * left[0])));
        return IntStream.range(0, CONSTANTS)
                .map(c -> Vectors.argMin(Vectors.of(most + 1, k -> fits[k] + k * c * CONSTANT_STEP * penalty)))
                .toArray();
    }
}
