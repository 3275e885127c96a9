package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.numerics.Backends;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The way from a panel to standardized values and back. A constant or empty series is left out of the standardized
 * values; on the way back it gets its constant, or NaN.
 *
 * @param series the names of all series
 * @param mean each series' mean
 * @param scale each series' standard deviation with the divisor T - 1, or 0 if it is left out
 * @param position each series' column among the standardized values, or -1 if it is left out
 */
public record Scaling(List<String> series, double[] mean, double[] scale, int[] position) {
    /** A series whose spread is below this share of its level varies by rounding error alone. */
    private static final double FLAT = 1e-13;

    private static final int TILE = 16;

    public Scaling {
        if (mean.length != series.size() || scale.length != mean.length || position.length != mean.length) {
            throw new IllegalArgumentException("There must be a mean and a scale for each series.");
        }
    }

    /** Measures the observed values of each series. */
    public static Scaling of(Panel window) {
        int n = window.seriesCount();
        double[] mean = new double[n];
        double[] scale = new double[n];
        int[] position = new int[n];
        int kept = 0;
        for (int i = 0; i < n; i++) {
            double[] values = window.column(i);
            mean[i] = Vectors.mean(values);
            if (Double.isNaN(mean[i])) {
                values = Vectors.observed(values);
                mean[i] = Vectors.mean(values);
            }
            double last = values.length == 0 ? Double.NaN : values[values.length - 1];
            double spread = spread(values, mean[i]);
            if (Double.isInfinite(spread * spread) || Double.isInfinite(mean[i])) {
                throw new InputException(
                        "Series \"" + window.series().get(i) + "\" is too large to square. Rescale it.");
            }
            boolean varies = spread > FLAT * Math.abs(mean[i]);
            mean[i] = varies ? mean[i] : last;
            scale[i] = varies ? spread : 0;
            position[i] = varies ? kept++ : -1;
        }
        return new Scaling(window.series(), mean, scale, position);
    }

    /** Overwrites the values by their deviations. */
    private static double spread(double[] values, double mean) {
        for (int t = 0; t < values.length; t++) {
            values[t] -= mean;
        }
        return values.length < 2 ? 0 : Math.sqrt(Vectors.dot(values, values) / (values.length - 1));
    }

    /** Returns the positions in the panel of the series that are kept. */
    public int[] kept() {
        return IntStream.range(0, position.length).filter(i -> position[i] >= 0).toArray();
    }

    public List<String> keptSeries() {
        return Arrays.stream(kept()).mapToObj(series::get).toList();
    }

    /**
     * Returns the column of a series among the standardized values, or -1 if it is left out.
     *
     * @throws InputException if there is no such series
     */
    public int positionOf(String name) {
        int index = series.indexOf(name);
        if (index < 0) {
            throw InputException.unknown("series", name, series);
        }
        return position[index];
    }

    /** Names the series that are left out, and a back end that did not load. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(Backends.warnings());
        List<String> constant = leftOut(false);
        List<String> empty = leftOut(true);
        if (!constant.isEmpty()) {
            warnings.add(Warning.about("constant", "Constant in the window, so left out of the fit", constant));
        }
        if (!empty.isEmpty()) {
            warnings.add(Warning.about("empty", "Without a value in the window, so not forecast", empty));
        }
        return warnings;
    }

    private List<String> leftOut(boolean empty) {
        return IntStream.range(0, position.length)
                .filter(i -> position[i] < 0 && Double.isNaN(mean[i]) == empty)
                .mapToObj(series::get)
                .toList();
    }

    /** Returns periods by kept series, with NaN for gaps. Series are matched by name. */
    public Dense standardize(Panel panel) {
        Panel matched = panel.select(series);
        int[] kept = kept();
        Dense z = new Dense(panel.periods(), kept.length);
        double[][] tile = new double[TILE][];
        for (int first = 0; first < kept.length; first += TILE) {
            int width = Math.min(TILE, kept.length - first);
            for (int k = 0; k < width; k++) {
                double[] values = matched.column(kept[first + k]);
                double centre = mean[kept[first + k]];
                double unit = scale[kept[first + k]];
                for (int t = 0; t < values.length; t++) {
                    values[t] = (values[t] - centre) / unit;
                }
                tile[k] = values;
            }
            for (int t = 0; t < z.rows(); t++) {
                for (int k = 0; k < width; k++) {
                    z.set(t, first + k, tile[k][t]);
                }
            }
        }
        return z;
    }

    /** Maps standardized rows to the panel's units. */
    public Panel toUnits(Timeline timeline, Dense z) {
        return Panel.of(timeline, series, (t, i) -> mean[i] + change(z, t, i));
    }

    /** Maps standardized changes, such as responses, to the panel's units. */
    public Panel changesToUnits(Timeline timeline, Dense z) {
        return Panel.of(timeline, series, (t, i) -> change(z, t, i));
    }

    private double change(Dense z, int row, int i) {
        return position[i] < 0 ? 0 : changeToUnits(i, z.get(row, position[i]));
    }

    /** Maps a standardized change in the series at a position in the panel. */
    public double changeToUnits(int i, double change) {
        return bounded(scale[i] * change);
    }

    /** Maps a matrix with a row for each kept series, such as loadings, to the panel's series and units. */
    public Dense rowsToUnits(Dense rows) {
        return Dense.of(
                series.size(), rows.columns(), (i, k) -> position[i] < 0 ? 0 : scale[i] * rows.get(position[i], k));
    }

    /** Maps standardized variances to the panel's series and units. */
    public double[] variancesToUnits(double[] variances) {
        return Vectors.of(series.size(), i -> varianceToUnits(i, position[i] < 0 ? 0 : variances[position[i]]));
    }

    /** Maps the standardized variance of the series at a position in the panel. */
    public double varianceToUnits(int i, double variance) {
        return Double.isNaN(mean[i]) ? Double.NaN : bounded(variance * scale[i] * scale[i]);
    }

    /** An explosive model stays a number, however far it is run. */
    private static double bounded(double value) {
        return Math.max(-Double.MAX_VALUE / 4, Math.min(Double.MAX_VALUE / 4, value));
    }
}
