package dfm.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/**
 * A forecast given some future values, and how surprising those are. See {@link Forecast#given}.
 *
 * @param forecast of every series, given the values. It is joint, so it gives sums and paths too.
 * @param distance the squared Mahalanobis distance of the values from their forecasts
 * @param assumptions the number of values that the others do not imply
 */
public record Scenario(Forecast forecast, double distance, int assumptions) {
    /** A scenario is surprising at the level at which a test would call the model wrong beyond doubt. */
    private static final double SURPRISING = 0.001;

    /** Returns the chance, under the model, of values at least this far from their forecasts. */
    public double probability() {
        return Gaussian.chiSquaredTail(distance, assumptions);
    }

    static Scenario of(Forecast base, List<Assumption> assumptions) {
        NormalScores scores = new NormalScores(base);
        ShockConstraints constraints = new ShockConstraints(base, scores, assumptions);
        Panel mean = base.mean();
        // Each cell's normal score, given the scenario: its mean, and the share of its variance that is left.
        double[][] shift = new double[mean.seriesCount()][base.horizon()];
        double[][] left = new double[mean.seriesCount()][base.horizon()];
        for (int i = 0; i < shift.length; i++) {
            Responses responses = base.responses(i).orElseThrow();
            for (int step = 0; step < base.horizon(); step++) {
                double variance = responses.covariance(step, step);
                if (variance > 0) {
                    ShockConstraints.Effect effect = constraints.effect(
                            i, responses, responses.unpublished().size() + step);
                    shift[i][step] = effect.shift() / Math.sqrt(variance);
                    left[i][step] = Math.max(0, 1 - effect.explained() / variance);
                }
            }
        }
        double[][] assumed = new double[shift.length][base.horizon()];
        Arrays.stream(assumed).forEach(row -> Arrays.fill(row, Double.NaN));
        for (Assumption one : assumptions) {
            assumed[one.series()][one.step()] = one.value();
            left[one.series()][one.step()] = 0;
        }
        DoubleFunction<Matrix.Cells> atScore = z -> (step, i) -> Double.isNaN(assumed[i][step])
                ? scores.value(step, i, shift[i][step] + z * Math.sqrt(left[i][step]))
                : assumed[i][step];
        Matrix.Cells median = atScore.apply(0);
        Matrix.Cells widening = (step, i) -> scores.widening(step, i, shift[i][step]);
        Panel variance = base.variance().orElseThrow();
        // A skewed cell's point forecast keeps its distance from the median, as far as uncertainty is left.
        Forecast given = base.withMean((step, i) ->
                        median.at(step, i) + left[i][step] * (mean.get(step, i) - scores.value(step, i, 0)))
                .withVariance((step, i) ->
                        Transforms.finite(variance.get(step, i) * left[i][step] * Math.pow(widening.at(step, i), 2)))
                .withResponses(
                        i -> constraints.given(i, base.responses(i).orElseThrow(), step -> widening.at(step, i)));
        Forecast shaped = base.isGaussian()
                ? given
                : given.withQuantiles(probability -> mean.withValues(atScore.apply(Gaussian.quantile(probability))));
        return new Scenario(
                shaped.withWarnings(warnings(base, constraints)), constraints.distance(), constraints.count());
    }

    private static List<Warning> warnings(Forecast base, ShockConstraints constraints) {
        List<Warning> warnings = new ArrayList<>();
        if (Gaussian.chiSquaredTail(constraints.distance(), constraints.count()) < SURPRISING) {
            warnings.add(
                    new Warning(
                            "surprising",
                            "The scenario is far outside what the model expects, so the other series' responses are an extrapolation. Check its units."));
        }
        if (!base.hasStepCovariance() && base.horizon() > 1) {
            warnings.add(
                    new Warning(
                            "unrelated-steps",
                            "The estimator does not say how its steps are related, so an assumed value moves only its own period. auto, pca and em do."));
        }
        return warnings;
    }

    /** Says how surprising the scenario is. */
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%d assumed %s, %.1f standard deviations from the forecasts on average; the model gives a chance of %.2g to values this far off",
                assumptions,
                assumptions == 1 ? "value" : "values",
                Math.sqrt(distance / Math.max(1, assumptions)),
                probability());
    }
}
