package dfm.periodic;

import dfm.core.model.SeasonalMeans;
import dfm.numerics.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A series' mean and variance in each season, with or without their sampling noise.
 *
 * <p>A profile is split into bands of harmonics (1, 2, 3 to 4, 5 to 8 and so on). Each band is shrunk by James and Stein's
 * rule, against the noise that it shows from cycle to cycle. So a flat profile comes out flat, and a smooth one smooth.
 */
final class SeasonalProfile {
    /** A season's variance is no less than this share of the series' own. */
    private static final double LEAST_SHARE = 1e-6;

    private static final double LEAST_VARIANCE = 1e-16;

    private final int period;
    private final int first;
    private final boolean shrink;
    private final DoubleFFT_1D transform;

    /** Takes the season of the first row, and whether to shrink. */
    SeasonalProfile(int period, int first, boolean shrink) {
        this.period = period;
        this.first = first;
        this.shrink = shrink && period > 1;
        this.transform = new DoubleFFT_1D(period);
    }

    private int season(int row) {
        return (first + row) % period;
    }

    private SeasonalMeans bySeason(double[] x) {
        return SeasonalMeans.of(x, this::season, period);
    }

    private double[] squares(double[] x) {
        return Vectors.of(period, bySeason(x)::rawSquares);
    }

    /** Returns the means of centred values. A season without a value gets zero. */
    double[] means(double[] x) {
        SeasonalMeans seasons = bySeason(x);
        double[] counts = seasons.counts();
        double[] means = seasons.means();
        if (!shrink) {
            return means;
        }
        double[] influence = Vectors.of(x.length, t -> {
            double count = counts[season(t)];
            return count > 1 ? (x[t] - means[season(t)]) / Math.sqrt(count * (count - 1)) : x[t];
        });
        double[] smooth = denoise(means, influence, 0);
        // A quiet season's mean is known well, and must not take on the noise of the loud ones.
        double[] noise = squares(influence);
        double typical = Vectors.mean(noise) / 4;
        return Vectors.of(
                period,
                m -> counts[m] > 1 && noise[m] < typical
                        ? means[m] + noise[m] / typical * (smooth[m] - means[m])
                        : smooth[m]);
    }

    /** Returns the variance of deviations from the seasonal means, over all seasons. */
    double variance(double[] deviations) {
        double degrees = Arrays.stream(bySeason(deviations).counts())
                .map(count -> Math.max(0, count - 1))
                .sum();
        return degrees == 0 ? 1 : Math.max(LEAST_VARIANCE, Vectors.sum(squares(deviations)) / degrees);
    }

    /** Returns their variance in each season. A season with fewer than two values gets that of all seasons. */
    double[] variances(double[] deviations) {
        double[] counts = bySeason(deviations).counts();
        double[] squares = squares(deviations);
        double overall = variance(deviations);
        double floor = LEAST_SHARE * overall;
        double[] raw = Vectors.of(period, m -> counts[m] < 2 ? overall : Math.max(floor, squares[m] / (counts[m] - 1)));
        if (!shrink) {
            return raw;
        }
        double[] influence = Vectors.of(deviations.length, t -> {
            int m = season(t);
            return counts[m] < 2 || raw[m] == floor ? 0 : deviations[t] * deviations[t] / squares[m] - 1 / counts[m];
        });
        double gaussianNoise = Vectors.sum(Vectors.of(period, m -> Gamma.trigamma(Math.max(1, counts[m] - 1) / 2)));
        double[] logs = denoise(Vectors.of(period, m -> Math.log(raw[m])), influence, gaussianNoise);
        // The mean of a logarithm falls short, so the level is set anew.
        double level = Vectors.mean(Vectors.of(period, m -> raw[m] / Math.exp(logs[m])));
        return Vectors.of(period, m -> level * Math.exp(logs[m]));
    }

    /**
     * Shrinks each band of a profile.
     *
     * @param influence each row's part in the error of its season's value, or NaN
     * @param leastNoise a lower bound on the sum of the seasons' error variances
     */
    private double[] denoise(double[] profile, double[] influence, double leastNoise) {
        double[] noise = new double[period];
        for (int start = -first; start < influence.length; start += period) {
            double[] cycle = new double[2 * period];
            for (int t = Math.max(0, start); t < Math.min(influence.length, start + period); t++) {
                cycle[2 * (t - start)] = Double.isNaN(influence[t]) ? 0 : influence[t];
            }
            transform.complexForward(cycle);
            for (int h = 0; h < period; h++) {
                noise[h] += power(cycle, h);
            }
        }
        double[] spectrum = Vectors.of(2 * period, k -> k % 2 == 0 ? profile[k / 2] : 0);
        transform.complexForward(spectrum);
        double[] bandNoise = new double[Integer.SIZE];
        double[] bandPower = new double[Integer.SIZE];
        for (int h = 1; h < period; h++) {
            bandNoise[band(h)] += Math.max(leastNoise, noise[h]);
            bandPower[band(h)] += power(spectrum, h);
        }
        for (int k = 2; k < spectrum.length; k++) {
            int band = band(k / 2);
            spectrum[k] *= bandPower[band] > bandNoise[band] ? 1 - bandNoise[band] / bandPower[band] : 0;
        }
        transform.complexInverse(spectrum, true);
        return Vectors.of(period, m -> spectrum[2 * m]);
    }

    private int band(int harmonic) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(Math.min(harmonic, period - harmonic) - 1);
    }

    private static double power(double[] complex, int k) {
        return complex[2 * k] * complex[2 * k] + complex[2 * k + 1] * complex[2 * k + 1];
    }
}
