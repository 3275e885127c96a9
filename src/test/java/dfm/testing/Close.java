package dfm.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dfm.api.Panel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Compares arrays by their relative Frobenius distance. Gaps must stand in the same cells. */
public final class Close {
    private static final double ROUNDING = 1e-13;

    private Close() {}

    public static void assertClose(double[] actual, double[] expected, double tolerance) {
        assertThat(actual).hasSameSizeAs(expected);
        double error = 0;
        double size = 0;
        for (int k = 0; k < actual.length; k++) {
            if (!Double.isNaN(actual[k]) || !Double.isNaN(expected[k])) {
                error = Math.hypot(error, actual[k] - expected[k]);
                size = Math.hypot(size, expected[k]);
            }
        }
        assertThat(error)
                .as("distance from the expected values, whose norm is %s", size)
                .isNotNaN()
                .isLessThanOrEqualTo(tolerance * size + (size < ROUNDING && tolerance > 0 ? ROUNDING : 0));
    }

    public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
        assertThat(actual.length).as("rows").isEqualTo(expected.length);
        assertClose(flat(actual), flat(expected), tolerance);
    }

    public static void assertClose(Panel actual, Panel expected, double tolerance) {
        assertClose(rows(actual), rows(expected), tolerance);
    }

    public static double[][] rows(Panel panel) {
        return IntStream.range(0, panel.periods()).mapToObj(panel::row).toArray(double[][]::new);
    }

    private static double[] flat(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }
}
