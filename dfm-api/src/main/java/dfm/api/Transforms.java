package dfm.api;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A transform for each series of a panel, and the way back to levels. Immutable.
 *
 * <p>A series is transformed over its own periods: a quarterly series in a monthly panel is compared with the quarter
 * before.
 */
public final class Transforms {
    private final Transform fallback;
    private final Map<String, Transform> byName;

    private final Map<String, Growth> rates;

    private Transforms(Transform fallback, Map<String, Transform> byName, Map<String, Growth> rates) {
        this.rates = Map.copyOf(rates);
        this.fallback = fallback;
        this.byName = Map.copyOf(byName);
    }

    /** Gives every series the same transform. */
    public static Transforms all(Transform transform) {
        return new Transforms(transform, Map.of(), Map.of());
    }

    /** Gives each named series its transform, and leaves the others as they are. */
    public static Transforms byName(Map<String, Transform> transforms) {
        return new Transforms(Transform.NONE, transforms, Map.of());
    }

    /** Returns these transforms, with another for one series. */
    public Transforms with(String series, Transform transform) {
        Map<String, Transform> named = new HashMap<>(byName);
        named.put(series, transform);
        Map<String, Growth> others = new HashMap<>(rates);
        others.remove(series);
        return new Transforms(fallback, named, others);
    }

    /** Returns these transforms, with a growth rate for one series. */
    public Transforms with(String series, Growth growth) {
        Map<String, Growth> all = new HashMap<>(rates);
        all.put(series, growth);
        return new Transforms(fallback, with(series, Transform.LOGDIFF).byName, all);
    }

    /** Returns these transforms, with one series treated as others treat it. */
    public Transforms with(String series, Transforms others) {
        return others.growth(series).map(rate -> with(series, rate)).orElseGet(() -> with(series, others.of(series)));
    }

    /** Returns the growth rate that a series is turned into, if it is. */
    public Optional<Growth> growth(String series) {
        return Optional.ofNullable(rates.get(series));
    }

    /** Returns the name of a series' transform or growth rate, such as {@code logdiff} or {@code annualized}. */
    public String nameOf(String series) {
        return growth(series).map(Growth::toString).orElseGet(of(series)::toString);
    }

    private Compounding compounding(Panel levels, int series) {
        return growth(levels.series().get(series))
                .map(rate -> new Compounding(rate.periods(levels, series)))
                .orElse(Compounding.NONE);
    }

    /** Returns the transform of a series. For a {@linkplain #growth growth rate} it is {@code LOGDIFF}, from which the rate is worked out. */
    public Transform of(String series) {
        return byName.getOrDefault(series, fallback);
    }

    /**
     * Transforms a panel. A value is missing if one that it needs is missing, so the first rows become gaps.
     *
     * @throws InputException for the logarithm of a value that is not positive, or growth from zero
     */
    public Panel apply(Panel levels) {
        if (levels.series().stream().allMatch(name -> of(name) == Transform.NONE)) {
            return levels;
        }
        double[][] columns = new double[levels.seriesCount()][];
        Arrays.setAll(columns, i -> apply(levels, i));
        return Panel.ofColumns(levels.timeline(), levels.series(), columns);
    }

    private double[] apply(Panel levels, int series) {
        String name = levels.series().get(series);
        Transform transform = of(name);
        int stride = levels.stride(series);
        double[] x = levels.column(series);
        Compounding compounding = compounding(levels, series);
        double[] result = new double[x.length];
        for (int t = 0; t < x.length; t++) {
            boolean dividesByZero = transform == Transform.GROWTHDIFF && x[t] == 0 && !Double.isNaN(at(x, t + stride));
            if ((transform.takesLogarithm() && x[t] <= 0) || dividesByZero) {
                throw new InputException("Series \"" + name + "\" is " + x[t] + " at "
                        + levels.timeline().label(t)
                        + ", and the transform " + nameOf(name)
                        + (dividesByZero ? " divides by it" : " needs positive values")
                        + ". Use the transform diff or none, or leave the series out.");
            }
            result[t] = compounding.rate(transform.apply(x[t], at(x, t - stride), at(x, t - 2 * stride)));
        }
        return result;
    }

    static double at(double[] values, int index) {
        return index >= 0 && index < values.length ? values[index] : Double.NaN;
    }

    /**
     * Maps a forecast of transformed series back to levels.
     *
     * <p>After a logarithm the point forecast is the median, the intervals are skewed, and the variance is a first-order
     * approximation. Periods before the origin in which a series is unpublished count as further steps. They take the
     * model's estimates where it gives {@link Responses#unpublished() some}, and otherwise the series' mean transformed value.
     *
     * <p>A model's own quantiles map exactly where a level rests on one step. Where it sums several, they keep their shape
     * and take the spread of the sum, with a warning.
     *
     * @param levels the untransformed data up to and including the forecast's origin
     */
    public Forecast invert(Forecast forecast, Panel levels) {
        Panel past = levels.select(forecast.mean().series());
        List<LevelPath> paths = IntStream.range(0, past.seriesCount())
                .mapToObj(i -> LevelPath.of(
                        of(past.series().get(i)), compounding(past, i), forecast, past, i, () -> apply(past, i)))
                .toList();
        Panel mean = Panel.ofColumns(
                forecast.mean().timeline(),
                past.series(),
                paths.stream().map(LevelPath::forecasts).toArray(double[][]::new));
        Forecast points = Forecast.of(mean)
                .after(past)
                .withWarnings(forecast.warnings())
                .withWarnings(Plausibility.of(mean, past, i -> paths.get(i).isRelative()));
        return forecast.hasQuantiles() ? withErrors(points, forecast, paths) : points;
    }

    private static Forecast withErrors(Forecast points, Forecast steps, List<LevelPath> paths) {
        Marginals marginals = new Marginals(steps);
        Forecast summed = StepSums.withErrors(
                points,
                marginals.withVariance(),
                paths.stream().map(LevelPath::sums).toList());
        Panel variance = summed.variance().orElseThrow();
        Forecast spread = summed.withVariance((row, i) -> finite(
                variance.get(row, i) * paths.get(i).slope(row) * paths.get(i).slope(row)));
        Forecast related = summed.isJoint()
                ? spread.withResponses(i -> summed.responses(i).orElseThrow().scaled(paths.get(i)::slope))
                : spread.withStepCovariance(i -> {
                    Matrix errors = summed.stepCovariance(i).orElseThrow();
                    LevelPath path = paths.get(i);
                    return Matrix.of(
                            errors.rows(), errors.rows(), (a, b) -> errors.get(a, b) * path.slope(a) * path.slope(b));
                });
        return related.withQuantiles(probability -> {
                    Matrix.Cells score = marginals.standardized(probability);
                    Panel own = steps.isGaussian() ? null : steps.quantile(probability);
                    return points.mean()
                            .withValues((row, i) -> own != null && paths.get(i).isSingleStep(row)
                                    ? paths.get(i).levelFor(row, own.get(row, i))
                                    : paths.get(i).shifted(row, score.at(row, i) * Math.sqrt(variance.get(row, i))));
                })
                .withWarnings(
                        marginals.warning(
                                i -> !paths.get(i).isSingleStep(steps.horizon() - 1),
                                "The estimator's quantiles are for single changes. Levels that sum several keep their shape, which is an approximation, in"));
    }

    /** An explosive forecast stays a number, however far it is run. */
    static double finite(double value) {
        return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
    }
}
