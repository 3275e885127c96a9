package dfm.core.data;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The sign rule of every factor model. */
public final class Signs {
    private Signs() {}

    /** Returns 1 or -1 for each column, so that its cubed loadings get a positive sum: the strongest series decide. */
    public static double[] bySkew(Dense loadings) {
        double[] sums = new double[loadings.columns()];
        for (int i = 0; i < loadings.rows(); i++) {
            for (int k = 0; k < sums.length; k++) {
                sums[k] += loadings.get(i, k) * loadings.get(i, k) * loadings.get(i, k);
            }
        }
        return Vectors.of(sums.length, k -> sums[k] < 0 ? -1 : 1);
    }

    /**
     * Applies the same rule, but gives the k-th series named in {@code anchor} a positive loading on factor k.
     *
     * @param loadings kept series by factors
     * @param anchor names joined by semicolons, or nothing
     */
    public static double[] of(Dense loadings, Scaling scaling, String anchor) {
        double[] signs = bySkew(loadings);
        List<String> names = names(anchor);
        for (int k = 0; k < names.size(); k++) {
            int row = names.get(k).isBlank() ? -1 : scaling.positionOf(names.get(k));
            if (row >= 0 && k < signs.length) {
                signs[k] = loadings.get(row, k) < 0 ? -1 : 1;
            }
        }
        return signs;
    }

    /** Returns the kept series in the order in which they identify factors: the anchors, and then the others. */
    public static int[] leading(Scaling scaling, String anchor) {
        return IntStream.concat(
                        names(anchor).stream().filter(name -> !name.isEmpty()).mapToInt(scaling::positionOf),
                        IntStream.range(0, scaling.kept().length))
                .filter(i -> i >= 0)
                .distinct()
                .toArray();
    }

    private static List<String> names(String anchor) {
        return Arrays.stream(anchor.split(";", -1)).map(String::strip).toList();
    }
}
