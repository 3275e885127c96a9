package dfm.auto.combination;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Responses;
import dfm.api.Timeline;
import dfm.core.forecast.ErrorResponses;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Joins the members' forecasts: means by the weights or the median, and standard deviations and quantiles by the weights
 * (Vincent's average). Steps and series are correlated as in the member with the most weight, among those that say how.
 */
final class ForecastPool {
    private final List<Optional<Forecast>> parts;
    private final MemberWeights weights;
    private final List<Optional<Panel>> means;
    /** The members' weights at each step in each series. */
    private final double[][][] shares;

    /** Takes each member's forecast, or nothing where it failed. */
    ForecastPool(List<Optional<Forecast>> parts, MemberWeights weights, int horizon, int series) {
        this.parts = parts;
        this.weights = weights;
        this.means = each(part -> Optional.of(part.mean()));
        this.shares = new double[horizon][series][];
        for (int k = 0; k < horizon; k++) {
            int step = k;
            Arrays.setAll(
                    shares[step], i -> weights.bySeries().adjust(weights.at(step), cell(means, step, i), step, i));
        }
    }

    private List<Optional<Panel>> each(Function<Forecast, Optional<Panel>> what) {
        return parts.stream().map(part -> part.flatMap(what)).toList();
    }

    private static double[] cell(List<Optional<Panel>> panels, int step, int series) {
        return Vectors.of(
                panels.size(),
                m -> panels.get(m).isPresent() ? panels.get(m).get().get(step, series) : Double.NaN);
    }

    private double mix(double[] values, int step, int series) {
        return MemberWeights.mix(values, shares[step][series]);
    }

    Forecast join(Timeline future, List<String> series, boolean median) {
        Forecast joined = Forecast.of(Panel.of(
                future,
                series,
                (step, i) -> median ? Vectors.median(cell(means, step, i)) : mix(cell(means, step, i), step, i)));
        List<Optional<Panel>> variances = each(Forecast::variance);
        if (variances.stream().anyMatch(Optional::isPresent)) {
            joined = related(joined.withVariance((step, i) -> {
                double[] deviations =
                        Arrays.stream(cell(variances, step, i)).map(Math::sqrt).toArray();
                return Math.pow(weights.spread() * mix(deviations, step, i), 2);
            }));
        }
        boolean shaped =
                parts.stream().flatMap(Optional::stream).anyMatch(part -> part.hasQuantiles() && !part.isGaussian());
        return shaped ? withQuantiles(joined) : joined;
    }

    /** Averages the quantiles' distances from their own point forecasts. For Gaussian members that is the mixed deviation. */
    private Forecast withQuantiles(Forecast joined) {
        return joined.withQuantiles(probability -> {
            List<Optional<Panel>> quantiles =
                    each(part -> part.hasQuantiles() ? Optional.of(part.quantile(probability)) : Optional.empty());
            return joined.mean().withValues((step, i) -> {
                double[] distances = cell(quantiles, step, i);
                Vectors.addScaled(distances, -1, cell(means, step, i));
                return joined.mean().get(step, i) + weights.spread() * mix(distances, step, i);
            });
        });
    }

    private List<Forecast> heaviestFirst(Predicate<Forecast> able) {
        return IntStream.range(0, parts.size())
                .boxed()
                .sorted(Comparator.comparingDouble(m -> -weights.later()[m]))
                .flatMap(m -> parts.get(m).stream())
                .filter(able)
                .toList();
    }

    private Forecast related(Forecast joined) {
        Panel variance = joined.variance().orElseThrow();
        List<Forecast> relating = heaviestFirst(Forecast::hasStepCovariance);
        List<Forecast> models = relating.isEmpty() ? heaviestFirst(Forecast::isJoint) : relating;
        if (models.isEmpty()) {
            return joined;
        }
        Forecast part = models.get(0);
        if (!part.isJoint()) {
            return joined.withStepCovariance(
                    i -> rescaled(part.stepCovariance(i).orElseThrow(), variance.column(i)));
        }
        Forecast joint = joined.withResponses(i -> rescaled(responses(models, i), variance.column(i)));
        return part.hasStepCovariance() ? joint : joint.withoutStepCovariance();
    }

    /** A series that the heaviest member leaves to another is unrelated to the rest, whose shocks are not that member's. */
    private static Responses responses(List<Forecast> models, int series) {
        Forecast lead = models.get(0);
        Forecast part = models.stream()
                .filter(model -> model.isJoint() && !Double.isNaN(model.mean().get(0, series)))
                .findFirst()
                .orElse(lead);
        Responses responses = part.responses(series).orElseThrow();
        return part.equals(lead)
                ? responses
                : new Responses(
                        Matrix.of(responses.own().rows(), 0, (row, k) -> 0),
                        Dense.beside(List.of(Dense.of(responses.common()), Dense.of(responses.own())))
                                .toMatrix(),
                        responses.unpublished());
    }

    /** Unpublished rows keep the member's estimates and variances. */
    private static Responses rescaled(Responses member, double[] variances) {
        double[] unpublished =
                member.unpublished().stream().mapToDouble(Double::doubleValue).toArray();
        ErrorResponses errors = new ErrorResponses(Dense.of(member.common()), Dense.of(member.own()));
        double[] wanted = errors.variances();
        System.arraycopy(variances, 0, wanted, unpublished.length, variances.length);
        return errors.withVariances(wanted).toResponses(unpublished);
    }

    private static Matrix rescaled(Matrix covariance, double[] variances) {
        double[] scale = Vectors.of(
                variances.length, a -> covariance.get(a, a) > 0 ? Math.sqrt(variances[a] / covariance.get(a, a)) : 0);
        return Matrix.of(
                scale.length,
                scale.length,
                (a, b) -> a == b ? variances[a] : scale[a] * scale[b] * covariance.get(a, b));
    }
}
