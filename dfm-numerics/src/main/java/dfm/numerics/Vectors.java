package dfm.numerics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Small kernels on arrays. */
public final class Vectors {
    private Vectors() {}

    public static double[] of(int length, IntToDoubleFunction values) {
        double[] result = new double[length];
        Arrays.setAll(result, values);
        return result;
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    /** Keeps four partial sums, so that the additions do not wait for each other. */
    public static double dot(double[] a, int aFrom, double[] b, int bFrom, int count) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int k = 0;
        for (; k + 3 < count; k += 4) {
            s0 += a[aFrom + k] * b[bFrom + k];
            s1 += a[aFrom + k + 1] * b[bFrom + k + 1];
            s2 += a[aFrom + k + 2] * b[bFrom + k + 2];
            s3 += a[aFrom + k + 3] * b[bFrom + k + 3];
        }
        for (; k < count; k++) {
            s0 += a[aFrom + k] * b[bFrom + k];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds {@code factor} times {@code x} to {@code target} in place. */
    public static void addScaled(double[] target, double factor, double[] x) {
        for (int k = 0; k < target.length; k++) {
            target[k] += factor * x[k];
        }
    }

    public static double[] scaled(double[] x, double factor) {
        double[] result = new double[x.length];
        addScaled(result, factor, x);
        return result;
    }

    public static double[] shifted(double[] x, double shift) {
        double[] result = new double[x.length];
        for (int k = 0; k < x.length; k++) {
            result[k] = x[k] + shift;
        }
        return result;
    }

    public static double sum(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value;
        }
        return sum;
    }

    /** Scales weights so that they sum to 1. */
    public static double[] normalized(double[] weights) {
        return scaled(weights, 1 / sum(weights));
    }

    /** Returns the nearest value that is at most {@code limit} in size. */
    public static double clipped(double value, double limit) {
        return value > limit ? limit : value < -limit ? -limit : value;
    }

    public static double mean(double[] x) {
        return sum(x) / x.length;
    }

    /** Returns the mean squared deviation from the mean, with the divisor n. */
    public static double variance(double[] x) {
        double[] deviations = shifted(x, -mean(x));
        return dot(deviations, deviations) / x.length;
    }

    /** Returns the values that are not gaps. */
    public static double[] observed(double[] x) {
        double[] kept = new double[x.length];
        int count = 0;
        for (double value : x) {
            if (!Double.isNaN(value)) {
                kept[count++] = value;
            }
        }
        return count == x.length ? kept : Arrays.copyOf(kept, count);
    }

    /** Returns the observed values in ascending order. */
    public static double[] sorted(double[] x) {
        double[] values = observed(x);
        Arrays.sort(values);
        return values;
    }

    /** Interpolates a quantile of ascending values as NumPy and R do. It is NaN if there are none. */
    public static double quantile(double[] sorted, double probability) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double position = probability * (sorted.length - 1);
        int below = (int) position;
        return position == below
                ? sorted[below]
                : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /** Returns the median of the observed values. */
    public static double median(double[] x) {
        return Quantiles.of(x, 0.5)[0];
    }

    /** Returns the position of the first least value. NaN counts as the greatest. */
    public static int argMin(double[] x) {
        int best = 0;
        for (int k = 1; k < x.length; k++) {
            best = Double.compare(x[k], x[best]) < 0 ? k : best;
        }
        return best;
    }
}
