package dfm.auto.risk;

import dfm.api.Covariance;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.model.MovingVariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Covariance forecasts in the manner of Engle's (2002) DCC: each series' moving volatility first, then the correlations of
 * what is left.
 *
 * @param quick each standardized series' variance under a short decay
 * @param slow the same under a long one
 * @param correlation that of the series over their volatilities
 */
record DynamicCovariance(Scaling scaling, double[] quick, double[] slow, ShrunkCorrelation correlation) {
    /** A week and six weeks of trading days, near the horizons of Corsi's (2009) HAR model. */
    private static final double QUICK_HALF_LIFE = 4;

    private static final double SLOW_HALF_LIFE = 30;

    /** The quick variance has about a third of the weight at step 1, as the weekly term has in that model. */
    private static final double QUICK_SHARE = 0.35;

    /** That share halves in this many steps, since volatility persists for longer than it takes to measure. */
    private static final double QUICK_PERSISTENCE = 3 * QUICK_HALF_LIFE;

    /** The share of the window's own variance in the slow one, which makes volatility revert to its mean. */
    private static final double LONG_RUN_SHARE = 0.25;

    /** The share of the quick variance that follows all series together, which is far less noisy than a series' own. */
    private static final double COMMON_SHARE = 0.75;

    /** A Gaussian score punishes too little variance more than too much, and an estimate is often too little. */
    private static final double MARGIN = 1.15;

    /** A jump beyond this many standard deviations would decide a correlation by itself. */
    static final double CLIP = 4;

    static DynamicCovariance of(Panel window) {
        Scaling scaling = Scaling.of(window);
        Dense z = scaling.standardize(window);
        int n = z.columns();
        List<MovingVariance> own = unitVariances(n, QUICK_HALF_LIFE);
        List<MovingVariance> lasting = unitVariances(n, SLOW_HALF_LIFE);
        double[] quick = Vectors.of(n, i -> 1);
        double[] slow = quick.clone();
        Dense steady = new Dense(z.rows(), n);
        for (int t = 0; t < z.rows(); t++) {
            for (int i = 0; i < n; i++) {
                double value = z.get(t, i);
                if (!Double.isNaN(value)) {
                    double variance = QUICK_SHARE * quick[i] + (1 - QUICK_SHARE) * slow[i];
                    steady.set(t, i, Vectors.clipped(value / Math.sqrt(variance), CLIP));
                    own.get(i).add(value * value);
                    lasting.get(i).add(value * value);
                }
            }
            Arrays.setAll(
                    slow,
                    i -> LONG_RUN_SHARE + (1 - LONG_RUN_SHARE) * lasting.get(i).value());
            double common = Vectors.mean(Vectors.of(n, i -> own.get(i).value() / slow[i]));
            Arrays.setAll(
                    quick,
                    i -> COMMON_SHARE * common * slow[i]
                            + (1 - COMMON_SHARE) * own.get(i).value());
        }
        return new DynamicCovariance(scaling, quick, slow, ShrunkCorrelation.of(steady));
    }

    private static List<MovingVariance> unitVariances(int series, double halfLife) {
        return Stream.generate(() -> MovingVariance.startingAt(1, MovingVariance.decay(halfLife)))
                .limit(series)
                .toList();
    }

    Covariance at(int step) {
        double share = QUICK_SHARE * Math.pow(0.5, (step - 1) / QUICK_PERSISTENCE);
        return correlation.scaled(
                scaling, Vectors.of(quick.length, i -> Math.sqrt(MARGIN * (share * quick[i] + (1 - share) * slow[i]))));
    }
}
