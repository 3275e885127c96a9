package dfm.spectral;

import java.util.Arrays;

/**
 * The DFT of every stack of a sequence at one frequency: value t is the sum over j of x[t + lags - j] exp(-i angle j)
 * (Eq. A.1.10). Each value follows from the one before, so the lags cost nothing.
 *
 * <p>A sequence is its real and its imaginary part. At the frequencies 0 and pi, the real part alone will do.
 */
final class SlidingDft {
    private final int lags;
    private final double cos;
    private final double sin;
    private final double lastCos;
    private final double lastSin;

    SlidingDft(int lags, double angle) {
        this.lags = lags;
        this.cos = Math.cos(angle);
        this.sin = Math.sin(angle);
        this.lastCos = Math.cos(angle * (lags + 1));
        this.lastSin = Math.sin(angle * (lags + 1));
    }

    /** Returns one value for each stack, times its weight. */
    double[][] forward(double[][] x, double[] weights) {
        double[][] sums = run(x, x[0].length, false);
        for (int part = 0; part < sums.length; part++) {
            sums[part] = weighted(Arrays.copyOfRange(sums[part], lags, x[0].length), weights);
        }
        return sums;
    }

    /** Applies the adjoint of {@link #forward}: the same sum, conjugated and backwards in time. */
    double[][] adjoint(double[][] x, double[] weights) {
        int length = weights.length + lags;
        double[][] padded = new double[x.length][length];
        for (int part = 0; part < x.length; part++) {
            System.arraycopy(weighted(x[part].clone(), weights), 0, padded[part], lags, weights.length);
        }
        return run(padded, length, true);
    }

    private static double[] weighted(double[] values, double[] weights) {
        for (int t = 0; t < values.length; t++) {
            values[t] *= weights[t];
        }
        return values;
    }

    private double[][] run(double[][] x, int length, boolean backwards) {
        double[] real = x[0];
        double[] imaginary = x.length == 2 ? x[1] : new double[length];
        double[][] sums = new double[2][length];
        int direction = backwards ? -1 : 1;
        double s = direction * sin;
        double lastS = direction * lastSin;
        double re = 0;
        double im = 0;
        for (int step = 0, t = backwards ? length - 1 : 0; step < length; step++, t += direction) {
            double inRe = real[t];
            double inIm = imaginary[t];
            if (step > lags) {
                int leaving = t - direction * (lags + 1);
                inRe -= lastCos * real[leaving] + lastS * imaginary[leaving];
                inIm -= lastCos * imaginary[leaving] - lastS * real[leaving];
            }
            double turned = cos * re + (s * im + inRe);
            im = cos * im + (inIm - s * re);
            re = turned;
            sums[0][t] = re;
            sums[1][t] = im;
        }
        return Arrays.copyOf(sums, x.length);
    }
}
