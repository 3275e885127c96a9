package dfm.api;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The map between a forecast's values and their normal scores, cell by cell. The responses correlate the scores, so a forecast
 * with quantiles of its own is joint as a Gaussian copula.
 */
final class NormalScores {
    /** Own quantiles are tabulated at scores this far apart, out to five standard deviations. */
    private static final double SPACING = 0.25;

    private static final int SIDE = 20;

    /** No value is sought beyond this score. */
    private static final double FURTHEST = 1000;

    private static final int HALVINGS = 70;

    private final Panel mean;
    private final Panel variance;
    private final List<Panel> table;

    NormalScores(Forecast forecast) {
        mean = forecast.mean();
        variance = forecast.variance().orElseThrow();
        table = forecast.isGaussian()
                ? List.of()
                : IntStream.rangeClosed(-SIDE, SIDE)
                        .mapToObj(k -> forecast.quantile(Gaussian.probability(k * SPACING)))
                        .toList();
    }

    /** Between and beyond the table's values the steps grow geometrically, which is exact for normal and lognormal cells. */
    double value(int step, int series, double score) {
        if (table.isEmpty()) {
            return mean.get(step, series) + score * Math.sqrt(variance.get(step, series));
        }
        double place = score / SPACING + SIDE;
        int k = (int) Math.max(0, Math.min(table.size() - 2, Math.floor(place)));
        int next = Math.min(k, table.size() - 3);
        double growth = rise(next + 1, step, series) / rise(next, step, series);
        double part = place - k;
        boolean geometric = growth > 0.5 && growth < 2 && Math.abs(growth - 1) > 1e-9;
        double steps = geometric ? Math.expm1(part * Math.log(growth)) / (growth - 1) : part;
        return Transforms.finite(table.get(k).get(step, series) + rise(k, step, series) * Transforms.finite(steps));
    }

    private double rise(int k, int step, int series) {
        return table.get(k + 1).get(step, series) - table.get(k).get(step, series);
    }

    /** Returns the score of a value, or NaN if the cell cannot take it. Where many scores give it, it is the one nearest 0. */
    double score(int step, int series, double value) {
        if (table.isEmpty()) {
            return (value - mean.get(step, series)) / Math.sqrt(variance.get(step, series));
        }
        double side = Math.signum(value - value(step, series, 0));
        double near = 0;
        double far = side * FURTHEST;
        if (side * (value(step, series, far) - value) < 0) {
            return Double.NaN;
        }
        for (int k = 0; k < HALVINGS; k++) {
            double middle = (near + far) / 2;
            if (side * (value(step, series, middle) - value) < 0) {
                near = middle;
            } else {
                far = middle;
            }
        }
        return far;
    }

    /** Returns how much wider a cell is near one score than near 0. */
    double widening(int step, int series, double score) {
        double central = value(step, series, 1) - value(step, series, -1);
        return table.isEmpty() || !(central > 0)
                ? 1
                : (value(step, series, score + 1) - value(step, series, score - 1)) / central;
    }
}
