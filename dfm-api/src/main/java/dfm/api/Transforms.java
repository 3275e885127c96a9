package dfm.api;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntPredicate;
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

    private Transforms(Transform fallback, Map<String, Transform> byName) {
        this.fallback = fallback;
        this.byName = Map.copyOf(byName);
    }

    /** Gives every series the same transform. */
    public static Transforms all(Transform transform) {
        return new Transforms(transform, Map.of());
    }

    /** Gives each named series its transform, and leaves the others as they are. */
    public static Transforms byName(Map<String, Transform> transforms) {
        return new Transforms(Transform.NONE, transforms);
    }

    /** Returns the transform of a series. */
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
        double[] result = new double[x.length];
        for (int t = 0; t < x.length; t++) {
            boolean dividesByZero = transform == Transform.GROWTHDIFF && x[t] == 0 && !Double.isNaN(at(x, t + stride));
            if ((transform.takesLogarithm() && x[t] <= 0) || dividesByZero) {
                throw new InputException("Series \"" + name + "\" is " + x[t] + " at "
                        + levels.timeline().label(t)
                        + ", and the transform " + transform
                        + (dividesByZero ? " divides by it" : " needs positive values")
                        + ". Use the transform diff or none, or leave the series out.");
            }
            result[t] = transform.apply(x[t], at(x, t - stride), at(x, t - 2 * stride));
        }
        return result;
    }

    private static double at(double[] values, int index) {
        return index >= 0 && index < values.length ? values[index] : Double.NaN;
    }

    /**
     * Maps a forecast of transformed series back to levels.
     *
     * <p>After a logarithm the point forecast is the median, the intervals are skewed, and the variance is a first-order
     * approximation. Levels that are missing before the origin are bridged with the series' mean transformed value.
     *
     * @param levels the untransformed data up to and including the forecast's origin
     */
    public Forecast invert(Forecast forecast, Panel levels) {
        Panel past = levels.select(forecast.mean().series());
        double[][] paths = new double[past.seriesCount()][];
        Arrays.setAll(paths, i -> invert(forecast.mean().column(i), past, i));
        Panel mean = Panel.ofColumns(forecast.mean().timeline(), past.series(), paths);
        Forecast summed = StepSums.withErrors(
                Forecast.of(mean).withWarnings(forecast.warnings()),
                forecast,
                i -> new StepSums.Order(of(past.series().get(i)).order(), past.stride(i)));
        return summed.variance().isEmpty() ? summed : exponentiate(summed);
    }

    private double[] invert(double[] steps, Panel past, int series) {
        Transform transform = of(past.series().get(series));
        int stride = past.stride(series);
        int origin = past.periods();
        double[] x = Arrays.copyOf(past.column(series), origin + steps.length);
        boolean ragged =
                IntStream.range(origin - transform.order() * stride, origin).anyMatch(t -> Double.isNaN(at(x, t)));
        double usual = ragged
                ? Arrays.stream(apply(past, series))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0)
                : 0;
        for (int t = ragged ? 0 : origin; t < x.length; t++) {
            if (t >= origin || Double.isNaN(x[t])) {
                x[t] = transform.invert(
                        t >= origin ? steps[t - origin] : usual, at(x, t - stride), at(x, t - 2 * stride));
            }
        }
        return Arrays.copyOfRange(x, origin, x.length);
    }

    /** Takes the errors of series with a logarithm or growth rate as errors in the logarithm of the level. */
    private Forecast exponentiate(Forecast summed) {
        Panel mean = summed.mean();
        Panel variance = summed.variance().orElseThrow();
        IntPredicate relative = i -> of(mean.series().get(i)).code() >= Transform.LOG.code();
        Matrix.Cells slope = (row, i) -> relative.test(i) ? mean.get(row, i) : 1;
        return summed.withVariance((row, i) -> finite(variance.get(row, i) * slope.at(row, i) * slope.at(row, i)))
                .withStepCovariance(i -> {
                    Matrix errors = summed.stepCovariance(i).orElseThrow();
                    return Matrix.of(
                            errors.rows(), errors.rows(), (a, b) -> errors.get(a, b) * slope.at(a, i) * slope.at(b, i));
                })
                .withQuantiles(probability -> {
                    double z = Gaussian.quantile(probability);
                    return mean.withValues((row, i) -> {
                        double shift = z * Math.sqrt(variance.get(row, i));
                        double level = mean.get(row, i);
                        return relative.test(i) ? finite(level * Math.exp(Math.signum(level) * shift)) : level + shift;
                    });
                });
    }

    private static double finite(double value) {
        return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
    }
}
