package dfm.auto.adaptive;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.Normal;
import dfm.core.store.IfAbsent;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The skew and the tails of each series' errors, as Tukey's g-and-h distribution: the quantile at the normal score z is
 * (exp(g z) - 1) / g times exp(h z^2 / 2). That rises with z, so quantiles never cross.
 *
 * @param skews g for each series; none if the quantiles are Gaussian
 * @param tails h for each series
 * @param forms the transform that each series is mainly forecast in
 */
public record ErrorShapes(
        @IfAbsent double[] skews,
        @IfAbsent double[] tails,
        @IfAbsent List<Transform> forms) {

    /** The shapes are those of this many last errors, which give g and h to about 0.05. */
    static final int RECENT = 600;

    /** Quantiles at 5% need this many errors. */
    private static final int FEWEST_ERRORS = 20;

    /** The normal scores of 95% and 75%, between which Hoaglin (1985) reads g and h off the sample's quantiles. */
    private static final double OUTER = 1.6448536269514722;

    private static final double INNER = 0.6744897501960817;

    /** Near the normal distribution, n errors give g and h with about this variance over n. */
    private static final double SAMPLING_VARIANCE = 1.5;

    /** Before the panel is seen: no skew, the tails of Student's t with 8 degrees, and this variance about them. */
    private static final double PRIOR_TAIL = 0.08;

    private static final double PRIOR_VARIANCE = 0.01;

    /** Beyond these the distribution has no variance, or is more skewed than a lognormal price. */
    private static final double MOST_TAIL = 0.45;

    private static final double MOST_SKEW = 0.8;

    /** A sum of k errors nears the normal as k^-1/2 if they are independent. Clustered volatility makes it half as fast. */
    private static final double CENTRAL_LIMIT = -0.25;

    static ErrorShapes of(List<SeriesModel> models, List<OwnPeriods> series) {
        int n = models.size();
        double[] skews = new double[n];
        double[] tails = new double[n];
        double[] noise = Vectors.of(n, i -> Double.POSITIVE_INFINITY);
        for (int i = 0; i < n; i++) {
            OwnPeriods own = series.get(i);
            double[] sorted = models.get(i)
                    .main()
                    .map(filter -> standardized(filter.new Run(own).errors()))
                    .orElse(new double[0]);
            double median = Vectors.quantile(sorted, 0.5);
            double above = Vectors.quantile(sorted, 0.95) - median;
            double below = median - Vectors.quantile(sorted, 0.05);
            double inner = Vectors.quantile(sorted, 0.75) - Vectors.quantile(sorted, 0.25);
            if (sorted.length >= FEWEST_ERRORS && above > 0 && below > 0 && inner > 0) {
                skews[i] = Vectors.clipped(Math.log(above / below) / OUTER, MOST_SKEW);
                double excess = (above + below) / inner * width(INNER, skews[i], 0) / width(OUTER, skews[i], 0);
                tails[i] = Math.min(MOST_TAIL, 2 * Math.log(excess) / (OUTER * OUTER - INNER * INNER));
                noise[i] = SAMPLING_VARIANCE / sorted.length;
            }
        }
        return new ErrorShapes(
                shrunk(skews, noise, 0),
                Arrays.stream(shrunk(tails, noise, PRIOR_TAIL))
                        .map(tail -> Math.max(0, tail))
                        .toArray(),
                models.stream()
                        .map(model -> model.main()
                                .map(filter -> filter.form().transform())
                                .orElse(Transform.NONE))
                        .toList());
    }

    private static double[] standardized(double[] errors) {
        double[] variances = ErrorVariance.path(errors, true);
        return Vectors.sorted(Vectors.of(errors.length, t -> errors[t] / Math.sqrt(variances[t])));
    }

    /** Shrinks each estimate toward the panel's mean by its noise, and that mean toward a prior (empirical Bayes). */
    private static double[] shrunk(double[] estimates, double[] noise, double prior) {
        double[] precision = Vectors.of(noise.length, i -> 1 / (noise[i] + PRIOR_VARIANCE));
        double mean = (prior / PRIOR_VARIANCE + Vectors.dot(precision, estimates))
                / (1 / PRIOR_VARIANCE + Vectors.sum(precision));
        double[] excess = Vectors.observed(Vectors.of(
                noise.length, i -> precision[i] > 0 ? Math.pow(estimates[i] - mean, 2) - noise[i] : Double.NaN));
        double between = Math.max(0, (PRIOR_VARIANCE + Vectors.sum(excess)) / (1 + excess.length));
        return Vectors.of(noise.length, i -> mean + between / (between + noise[i]) * (estimates[i] - mean));
    }

    private static double quantile(double z, double g, double h) {
        return (g == 0 ? z : Math.expm1(g * z) / g) * Math.exp(h * z * z / 2);
    }

    private static double width(double z, double g, double h) {
        return quantile(z, g, h) - quantile(-z, g, h);
    }

    private static double mean(double g, double h) {
        return g == 0 ? 0 : Math.expm1(g * g / (2 * (1 - h))) / (g * Math.sqrt(1 - h));
    }

    /** Gives a Gaussian forecast these shapes. It keeps its mean, and its 90% intervals their calibrated width. */
    public Forecast apply(Forecast forecast) {
        if (skews.length == 0 || !forecast.isGaussian()) {
            return forecast;
        }
        Panel mean = forecast.mean();
        Panel variance = forecast.variance().orElseThrow();
        double[] fading = Vectors.of(mean.periods(), step -> Math.pow(step + 1, CENTRAL_LIMIT));
        Matrix.Cells kept = (step, i) -> forms.get(i) == Transform.NONE ? 1 : fading[step];
        Dense g = Dense.of(mean.periods(), skews.length, (step, i) -> kept.at(step, i) * skews[i]);
        Dense h = Dense.of(mean.periods(), skews.length, (step, i) -> kept.at(step, i) * tails[i]);
        Dense centre = Dense.of(mean.periods(), skews.length, (step, i) -> mean(g.get(step, i), h.get(step, i)));
        Dense scale = Dense.of(
                mean.periods(),
                skews.length,
                (step, i) ->
                        Math.sqrt(variance.get(step, i)) * 2 * OUTER / width(OUTER, g.get(step, i), h.get(step, i)));
        return forecast.withQuantiles(probability -> {
            double z = Normal.quantile(probability);
            return mean.withValues((step, i) -> {
                double level = mean.get(step, i);
                double error = scale.get(step, i) * (quantile(z, g.get(step, i), h.get(step, i)) - centre.get(step, i));
                return forms.get(i) == Transform.LOGDIFF && level > 0 ? level * relative(error / level) : level + error;
            });
        });
    }

    /** Turns an error in the logarithm into a factor. Beyond e it goes on linearly, as the shock that made it so wide fades. */
    private static double relative(double error) {
        return error < 1 ? Math.exp(error) : Math.E * error;
    }
}
