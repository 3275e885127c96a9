package dfm.spectral;

import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.stream.IntStream;

/**
 * One series and its common component, both about their means and in the series' standard deviations.
 *
 * @param observed the series, with zeros for its gaps; all zeros if it does not vary
 * @param common its common component, in every period
 * @param rows those in which it has a value
 * @param stride the rows in one of its periods
 */
record CommonSplit(double[] observed, double[] common, int[] rows, int stride) {
    static CommonSplit of(Panel window, Panel commonComponents, int series, double deviation) {
        double[] values = window.column(series);
        return new CommonSplit(
                standardized(values, deviation),
                standardized(commonComponents.column(series), deviation),
                IntStream.range(0, values.length)
                        .filter(t -> !Double.isNaN(values[t]))
                        .toArray(),
                window.stride(series));
    }

    private static double[] standardized(double[] values, double deviation) {
        double mean = Vectors.mean(Vectors.observed(values));
        return Vectors.of(
                values.length, t -> deviation > 0 && !Double.isNaN(values[t]) ? (values[t] - mean) / deviation : 0);
    }

    /** Returns the first row with a value. */
    int from() {
        return rows.length == 0 ? 0 : rows[0];
    }

    /** Returns the row after the last value. */
    int to() {
        return rows.length == 0 ? 0 : rows[rows.length - 1] + 1;
    }

    /** Tells whether the series has values often enough for a band. A quarterly one among months lacks cycles under 6. */
    boolean shows(CycleBand band) {
        return band.shortest() >= 2 * stride;
    }

    /**
     * The series' {@link BandFilter#autoproducts}, over the rows in which it has a value.
     *
     * @param observed those of the series
     * @param common those of its common component
     * @param own those of the rest
     */
    record Products(double[] observed, double[] common, double[] own) {}

    Products products(int lags) {
        double[] shared = new double[observed.length];
        for (int t : rows) {
            shared[t] = common[t];
        }
        return new Products(
                BandFilter.autoproducts(observed, lags),
                BandFilter.autoproducts(shared, lags),
                BandFilter.autoproducts(Vectors.of(shared.length, t -> observed[t] - shared[t]), lags));
    }
}
