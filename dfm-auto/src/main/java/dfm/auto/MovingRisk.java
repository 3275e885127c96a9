package dfm.auto;

import dfm.api.Covariance;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * Covariance forecasts from each series' moving volatility first, then the correlations of what is left.
 *
 * @param quick each standardized series' variance under a short decay
 * @param slow the same under a long one
 * @param correlation that of the series over their volatilities
 */
record MovingRisk(Scaling scaling, double[] quick, double[] slow, Correlation correlation) {
    private static final double QUICK_HALF_LIFE = 4;
    private static final double SLOW_HALF_LIFE = 30;
    private static final double QUICK_SHARE = 0.35;

    /** The share of the window's own variance in the slow one. */
    private static final double ANCHOR = 0.25;

    /** The share of the quick variance that follows all series together, which is far less noisy than a series' own. */
    private static final double COMMON = 0.75;

    /** A Gaussian score punishes too little variance more than too much, and an estimate is often too little. */
    private static final double MARGIN = 1.15;

    private static final double CLIP = 4;

    static MovingRisk of(Panel window) {
        Scaling scaling = Scaling.of(window);
        Dense z = scaling.standardize(window);
        int n = z.columns();
        double[] own = Vectors.of(n, i -> 1);
        double[] lasting = own.clone();
        double[] quick = own.clone();
        double[] slow = own.clone();
        Dense steady = new Dense(z.rows(), n);
        for (int t = 0; t < z.rows(); t++) {
            for (int i = 0; i < n; i++) {
                double value = z.get(t, i);
                if (!Double.isNaN(value)) {
                    steady.set(
                            t,
                            i,
                            Math.max(
                                    -CLIP,
                                    Math.min(
                                            CLIP,
                                            value / Math.sqrt(QUICK_SHARE * quick[i] + (1 - QUICK_SHARE) * slow[i]))));
                    own[i] += rate(QUICK_HALF_LIFE) * (value * value - own[i]);
                    lasting[i] += rate(SLOW_HALF_LIFE) * (value * value - lasting[i]);
                }
            }
            Arrays.setAll(slow, i -> ANCHOR + (1 - ANCHOR) * lasting[i]);
            double common = Vectors.mean(Vectors.of(n, i -> own[i] / slow[i]));
            Arrays.setAll(quick, i -> COMMON * common * slow[i] + (1 - COMMON) * own[i]);
        }
        return new MovingRisk(scaling, quick, slow, Correlation.of(steady));
    }

    private static double rate(double halfLife) {
        return 1 - Math.pow(0.5, 1 / halfLife);
    }

    Covariance at(int step) {
        double share = QUICK_SHARE * Math.pow(0.5, (step - 1) / (3 * QUICK_HALF_LIFE));
        return correlation.scaled(
                scaling, Vectors.of(quick.length, i -> Math.sqrt(MARGIN * (share * quick[i] + (1 - share) * slow[i]))));
    }
}
