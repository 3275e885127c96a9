package dfm.api;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * One series on its way back to levels.
 *
 * @param levels the history, with its last gaps bridged, and then the forecasts
 * @param errorUnit what an error of 1 in a step does to the transformed value: 1, but for growth rates in percent
 * @param sums how the errors of the steps add up in them
 */
record LevelPath(
        Transform transform, Compounding compounding, double[] levels, int origin, double errorUnit, StepSums sums) {
    /**
     * Runs the inverse of the transform over the unpublished rows and the steps.
     *
     * @param changes gives the transformed history
     */
    static LevelPath of(
            Transform transform,
            Compounding compounding,
            Forecast forecast,
            Panel past,
            int series,
            Supplier<double[]> changes) {
        int stride = past.stride(series);
        int origin = past.periods();
        double[] x = Arrays.copyOf(past.column(series), origin + forecast.horizon());
        boolean[] missing = missing(x, origin, transform.order(), stride);
        boolean ragged = missing.length > 0;
        StepSums.Bridge bridge = ragged ? StepSums.Bridge.of(changes.get(), stride) : StepSums.Bridge.NONE;
        List<Double> estimates =
                ragged ? forecast.responses(series).map(Responses::unpublished).orElse(List.of()) : List.of();
        int firstEstimate = origin - estimates.size();
        for (int t = origin - missing.length; t < x.length; t++) {
            if (t >= origin || Double.isNaN(x[t])) {
                double change = t >= origin
                        ? forecast.mean().get(t - origin, series)
                        : t >= firstEstimate ? estimates.get(t - firstEstimate) : bridge.mean();
                x[t] = invert(transform, compounding.change(change), x, t, stride);
            }
        }
        double usual = Arrays.stream(forecast.mean().column(series))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return new LevelPath(
                transform,
                compounding,
                x,
                origin,
                compounding.slope(usual),
                new StepSums(transform.order(), stride, missing, bridge));
    }

    /** Marks the series' periods without a level, back to the last {@code order} in a row that have one. */
    private static boolean[] missing(double[] x, int origin, int order, int stride) {
        int last = origin - 1;
        while (last >= 0 && Double.isNaN(x[last])) {
            last--;
        }
        if (last < 0) {
            return new boolean[0];
        }
        boolean[] missing = new boolean[origin];
        int first = origin;
        int run = 0;
        for (int t = last + (origin - 1 - last) / stride * stride; t >= 0 && run < order; t -= stride) {
            missing[t] = Double.isNaN(x[t]);
            run = missing[t] ? 0 : run + 1;
            first = missing[t] ? t : first;
        }
        return Arrays.copyOfRange(missing, first, origin);
    }

    private static double invert(Transform transform, double change, double[] x, int t, int stride) {
        return Transforms.finite(
                transform.invert(change, Transforms.at(x, t - stride), Transforms.at(x, t - 2 * stride)));
    }

    double[] forecasts() {
        return Arrays.copyOfRange(levels, origin, levels.length);
    }

    /** Tells whether errors are those of the level's logarithm, as after a logarithm or a growth rate. */
    boolean isRelative() {
        return transform.code() >= Transform.LOG.code();
    }

    /** Tells whether the level at a step from 0 is a monotone function of that step's value alone. */
    boolean isSingleStep(int step) {
        return transform.order() == 0 || (step < sums.stride() && sums.missing().length == 0);
    }

    /** Returns the level at such a step for another transformed value. */
    double levelFor(int step, double change) {
        return invert(transform, compounding.change(change), levels, origin + step, sums.stride());
    }

    /** Returns the level at a step from 0 after an error. */
    double shifted(int step, double error) {
        double level = levels[origin + step];
        return Transforms.finite(
                isRelative() ? level * Math.exp(Math.signum(level) * errorUnit * error) : level + error);
    }

    /** Returns the change in the level for a small error. */
    double slope(int step) {
        return isRelative() ? errorUnit * levels[origin + step] : 1;
    }
}
