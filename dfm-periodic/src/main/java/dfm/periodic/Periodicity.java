package dfm.periodic;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The spectral-coherence test for periodic correlation (Baek, Davis and Pipiras 2018, Section 4.1). Immutable.
 *
 * <p>If variances or autocorrelations repeat every s of N rows, Fourier coefficients N / s apart are correlated. The test
 * averages their squared coherence over frequencies and series, and compares it with the same average at the distances
 * nearby. That allows for series that move together. Outliers are clipped. Seasonal means alone do not count as a period.
 */
public final class Periodicity {
    private static final double LEVEL = 0.05;
    private static final int LONGEST_TRIED = 24;
    private static final int WEEK_OF_HOURS = 168;
    private static final int MOST_SERIES = 32;
    private static final int MOST_ROWS = 2400;
    private static final int LEAST_ROWS = 48;
    private static final int LEAST_CYCLES = 5;
    private static final int BANDS = 4;
    private static final int NEIGHBOURS = 40;

    private final NavigableMap<Integer, Double> pValues;
    private final int series;

    private Periodicity(NavigableMap<Integer, Double> pValues, int series) {
        this.pValues = Collections.unmodifiableNavigableMap(pValues);
        this.series = series;
    }

    /**
     * Tests the periods 2 to 24, the calendar's own, and the week in hourly data, where they fit five times. It takes the
     * last 2,400 rows of up to 32 evenly spread series, of those that vary and lack no more than a tenth of these rows.
     */
    public static Periodicity test(Panel panel) {
        Panel recent = panel.last(MOST_ROWS);
        Frequency frequency = panel.timeline().frequency();
        List<double[]> columns = recent.periods() < LEAST_ROWS ? List.of() : whitened(recent);
        NavigableMap<Integer, Double> pValues = new TreeMap<>();
        IntStream.concat(
                        IntStream.rangeClosed(2, LONGEST_TRIED),
                        IntStream.of(
                                frequency == Frequency.HOURLY
                                        ? WEEK_OF_HOURS
                                        : panel.timeline().period()))
                .filter(period -> period > 1 && !columns.isEmpty() && LEAST_CYCLES * period <= recent.periods())
                .distinct()
                .forEach(period -> pValues.put(period, pValue(columns, period)));
        return new Periodicity(pValues, columns.size());
    }

    /** Removes the calendar's seasonal medians and a first-order autoregression, whose peaks would leak into all frequencies. */
    private static List<double[]> whitened(Panel panel) {
        int calendar = panel.timeline().period();
        int period = panel.periods() >= LEAST_CYCLES * calendar ? calendar : 1;
        int[] usable = IntStream.range(0, panel.seriesCount())
                .filter(i -> 10 * panel.gaps(i) <= panel.periods()
                        && Arrays.stream(panel.column(i))
                                        .filter(Double::isFinite)
                                        .distinct()
                                        .limit(2)
                                        .count()
                                > 1)
                .toArray();
        int count = Math.min(MOST_SERIES, usable.length);
        List<double[]> columns = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double[] raw = panel.column(usable[(int) ((long) k * usable.length / count)]);
            double size =
                    Arrays.stream(Vectors.observed(raw)).map(Math::abs).max().orElseThrow();
            double[] medians = Vectors.of(
                    period,
                    m -> Vectors.median(
                            Vectors.of((raw.length - m + period - 1) / period, cycle -> raw[m + cycle * period])));
            double[] x = clipped(
                    Vectors.of(raw.length, t -> Double.isNaN(raw[t]) ? 0 : (raw[t] - medians[t % period]) / size));
            double squares = Vectors.dot(x, x);
            if (squares > 1e-24 * x.length) {
                double root = Vectors.dot(x, 0, x, 1, x.length - 1) / squares;
                columns.add(clipped(Vectors.of(x.length, t -> t == 0 ? 0 : x[t] - root * x[t - 1])));
            }
        }
        return columns;
    }

    /** Clips the largest twentieth of the values: one spike is coherent at every distance, and drowns all else. */
    private static double[] clipped(double[] x) {
        double bound = Vectors.quantile(Vectors.sorted(Vectors.of(x.length, t -> Math.abs(x[t]))), 0.95);
        return Vectors.of(x.length, t -> Math.max(-bound, Math.min(bound, x[t])));
    }

    private static double pValue(List<double[]> columns, int period) {
        int cycles = columns.get(0).length / period;
        int rows = cycles * period;
        int[] distances = IntStream.concat(
                        IntStream.of(cycles),
                        IntStream.rangeClosed(1, rows / 2)
                                .filter(d -> d % cycles != 0)
                                .boxed()
                                .sorted(Comparator.comparingInt(d -> Math.abs(d - cycles)))
                                .limit(NEIGHBOURS)
                                .mapToInt(d -> d))
                .toArray();
        double[] sums = new double[distances.length];
        DoubleFFT_1D transform = new DoubleFFT_1D(rows);
        for (double[] column : columns) {
            double[] spectrum = Vectors.of(2 * rows, k -> k % 2 == 0 ? column[column.length - rows + k / 2] : 0);
            transform.complexForward(spectrum);
            for (int harmonic = 0; harmonic < rows; harmonic += cycles) {
                Arrays.fill(spectrum, 2 * harmonic, 2 * harmonic + 2, 0); // the seasonal means
            }
            for (int k = 0; k < sums.length; k++) {
                sums[k] += coherence(spectrum, distances[k], period == 2 ? rows / 4 : rows / 2);
            }
        }
        // The cube root of a sum of squares is close to normal (Wilson and Hilferty).
        double[] nearby = Vectors.of(sums.length - 1, k -> Math.cbrt(sums[k + 1]));
        double spread = Math.sqrt(Vectors.variance(nearby) * (nearby.length + 1) / (nearby.length - 1));
        return spread > 0
                ? new TDistribution(null, nearby.length - 1)
                        .cumulativeProbability((Vectors.mean(nearby) - Math.cbrt(sums[0])) / spread)
                : 1;
    }

    /** Sums, over bands of the distinct pairs at one distance, a squared coherence whose mean is 1 in a stationary series. */
    private static double coherence(double[] spectrum, int distance, int pairs) {
        int rows = spectrum.length / 2;
        double sum = 0;
        for (int band = 0; band < BANDS; band++) {
            double real = 0;
            double imaginary = 0;
            double size = 0;
            for (int k = band * pairs / BANDS; k < (band + 1) * pairs / BANDS; k++) {
                int a = distance / 2 + 1 + k;
                int b = a < distance ? a - distance + rows : a - distance;
                double re = spectrum[2 * a] * spectrum[2 * b] + spectrum[2 * a + 1] * spectrum[2 * b + 1];
                double im = spectrum[2 * a + 1] * spectrum[2 * b] - spectrum[2 * a] * spectrum[2 * b + 1];
                real += re;
                imaginary += im;
                size += re * re + im * im;
            }
            sum += size > 0 ? (real * real + imaginary * imaginary) / size : 1;
        }
        return sum;
    }

    /** Returns the p-value of each period tried, by itself. It is empty if the panel is too short or too sparse to test. */
    public SortedMap<Integer, Double> pValues() {
        return pValues;
    }

    /**
     * Returns the period that the data supports at the 5% level over all periods tried, if there is one. A cycle also shows
     * at its divisors, so this is the least common multiple of the strongest periods, as far as it was tried.
     */
    public OptionalInt period() {
        return pValues.keySet().stream()
                .filter(period -> pValues.getOrDefault(period, 1.0) * pValues.size() < LEVEL)
                .sorted(Comparator.comparingDouble(period -> pValues.getOrDefault(period, 1.0)))
                .mapToInt(period -> period)
                .reduce((a, b) -> pValues.containsKey(ArithmeticUtils.lcm(a, b)) ? ArithmeticUtils.lcm(a, b) : a);
    }

    /** Returns the finding in words. */
    @Override
    public String toString() {
        if (pValues.isEmpty()) {
            return "not tested; it takes " + LEAST_ROWS + " rows of a series that varies and has few gaps";
        }
        double p = Math.min(1, Collections.min(pValues.values()) * pValues.size());
        return String.format(
                Locale.ROOT,
                "%s (spectral coherence of %d series, %d periods tried, p %s)",
                period().isPresent()
                        ? Integer.toString(period().getAsInt())
                        : "none in the variances and autocorrelations",
                series,
                pValues.size(),
                p < 0.001 ? "< 0.001" : String.format(Locale.ROOT, "= %.3f", p));
    }
}
