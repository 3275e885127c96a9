package dfm.auto.intraday;

import dfm.core.model.LeaveOneOutRidge;
import dfm.core.model.MovingVariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The forecast of one stabilized day, some days ahead: a weighted mean of ridge regressions over windows of several lengths.
 *
 * @param means one for each time of day
 * @param errors the last origins by times of day: that mean's errors when each was left out
 */
record DayForecast(double[] means, Dense errors) {
    /** Twelve weeks, a year and three years. Short and long windows err in different ways (Hubicka and others, 2019). */
    private static final int[] WINDOWS = {84, 364, 1092};

    /** The regressions of single times of day have half a year and three years. */
    private static final int[] SINGLE_WINDOWS = {182, 1092};

    static final int LONGEST_WINDOW = 1092;

    /** Quantiles come from the errors of as many days as the shortest window has. */
    static final int ERROR_DAYS = 84;

    /** Weights fall with this power of the errors' size: near equal for near equals, and a sixteenth for twice the error. */
    private static final double WEIGHT_POWER = 4;

    static DayForecast of(DayBlocks blocks, int lead) {
        Dense targets = blocks.targets(lead);
        Dense wholeDays = blocks.wholeDays(lead);
        List<DayForecast> parts = new ArrayList<>();
        windows(WINDOWS, targets).forEach(window -> parts.add(regress(wholeDays, targets, window)));
        // A penalty for each time of day matters on the first day, whose early hours are far easier than its late ones.
        // The effect of a known series at the same time of day is also found from fewer days this way.
        if (lead == 1 || !blocks.known().isEmpty()) {
            IntFunction<Dense> sameTimes = blocks.sameTimes(lead);
            List<Dense> regressors =
                    IntStream.range(0, targets.columns()).mapToObj(sameTimes).toList();
            windows(SINGLE_WINDOWS, targets)
                    .forEach(window -> parts.add(beside(IntStream.range(0, targets.columns())
                            .mapToObj(
                                    time -> regress(regressors.get(time), targets.columnRange(time, time + 1), window))
                            .toList())));
        }
        if (blocks.known().isEmpty()) {
            return average(parts.stream().map(DayForecast::recent).toList());
        }
        return NonlinearEffects.added(average(parts), blocks, lead).recent();
    }

    private static DayForecast average(List<DayForecast> parts) {
        double[] sizes = parts.stream()
                .mapToDouble(part -> Vectors.mean(part.recent().usualErrors()) + Double.MIN_NORMAL)
                .toArray();
        double least = sizes[Vectors.argMin(sizes)];
        double[] weights = Vectors.normalized(Vectors.of(sizes.length, k -> Math.pow(least / sizes[k], WEIGHT_POWER)));
        return new DayForecast(
                Dense.ofRows(parts.stream().map(DayForecast::means).toArray(double[][]::new))
                        .transposeTimes(weights),
                meanErrors(parts, weights));
    }

    /** The errors all end on the same day. An earlier day has the mean of the parts that reach back to it. */
    private static Dense meanErrors(List<DayForecast> parts, double[] weights) {
        int days = parts.stream().mapToInt(part -> part.errors.rows()).max().orElseThrow();
        Dense sums = new Dense(days, parts.get(0).means.length);
        double[] totals = new double[days];
        for (int k = 0; k < weights.length; k++) {
            Dense errors = parts.get(k).errors;
            int first = days - errors.rows();
            sums.put(first, 0, sums.rowRange(first, days).plusScaled(weights[k], errors));
            for (int day = first; day < days; day++) {
                totals[day] += weights[k];
            }
        }
        return sums.scaledRows(Vectors.of(days, day -> totals[day] > 0 ? 1 / totals[day] : 0));
    }

    /** Keeps the errors that the quantiles come from. */
    private DayForecast recent() {
        return new DayForecast(means, errors.rowRange(Math.max(0, errors.rows() - ERROR_DAYS), errors.rows()));
    }

    private static IntStream windows(int[] lengths, Dense targets) {
        return Arrays.stream(lengths)
                .map(length -> Math.min(length, targets.rows()))
                .distinct();
    }

    private static DayForecast regress(Dense regressors, Dense targets, int window) {
        int end = targets.rows();
        LeaveOneOutRidge ridge =
                LeaveOneOutRidge.fit(regressors.rowRange(end - window, end), targets.rowRange(end - window, end));
        return new DayForecast(
                ridge.predict(regressors.row(regressors.rows() - 1)),
                ridge.errors().rowRange(Math.max(0, window - NonlinearEffects.DAYS), window));
    }

    private static DayForecast beside(List<DayForecast> times) {
        return new DayForecast(
                times.stream()
                        .flatMapToDouble(time -> Arrays.stream(time.means))
                        .toArray(),
                Dense.beside(times.stream().map(DayForecast::errors).toList()));
    }

    /** Returns the mean absolute error at each time of day, averaged with its neighbours. */
    double[] usualErrors() {
        double[] sizes = Dense.of(errors.rows(), errors.columns(), (day, time) -> Math.abs(errors.get(day, time)))
                .columnMeans();
        int last = sizes.length - 1;
        return Vectors.of(
                sizes.length,
                time -> (sizes[Math.max(0, time - 1)] + 2 * sizes[time] + sizes[Math.min(last, time + 1)]) / 4);
    }

    /** Returns the size of the last days' errors, with weights that halve in some days, over that of all. */
    double recentSize(double halfLife) {
        double[] sizes = Vectors.of(
                errors.rows(),
                day -> Arrays.stream(errors.row(day)).map(Math::abs).sum());
        return Vectors.sum(sizes) > 0
                ? Vectors.dot(MovingVariance.weights(sizes.length, halfLife), sizes) / Vectors.mean(sizes)
                : 1;
    }
}
