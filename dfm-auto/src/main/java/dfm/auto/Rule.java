package dfm.auto;

import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A linear rule on the memory of one view of a series.
 *
 * @param period that of the memory's seasonal terms, in the series' own periods
 * @param weight the rule's share in the series' forecasts
 */
record Rule(View view, double[] slopes, int period, double weight) {
    /** The slopes of changes sum to this at most, which damps a trend. */
    private static final double MOST_PERSISTENT_CHANGES = 0.9;

    private static final int STABILITY_STEPS = 80;

    /** Returns the rule with its slopes scaled down until a shock dies out, or in levels at least does not grow. */
    Rule stable() {
        double limit = view.transform() == Transform.NONE ? 1 : MOST_PERSISTENT_CHANGES;
        double[] tamed = Vectors.scaled(slopes, Math.min(1, limit / Math.max(limit, Vectors.sum(slopes))));
        while (grows(Memory.response(tamed, period, STABILITY_STEPS + 4 * period))) {
            tamed = Vectors.scaled(tamed, 0.98);
        }
        return new Rule(view, tamed, period, weight);
    }

    Rule weighted(double share) {
        return new Rule(view, slopes, period, share);
    }

    private static boolean grows(double[] response) {
        int half = response.length / 2;
        return !(Vectors.dot(response, half, response, half, half)
                <= 1.5 * Vectors.dot(response, 0, response, 0, half));
    }

    /** The rule run over a series. Gaps enter the memory as their predictions. */
    final class Run {
        private final OwnPeriods series;
        private final Memory memory;
        private final double[] errors;
        private final int last;

        /** Stops at the last observation, with room for {@code more} periods beyond the series. */
        Run(OwnPeriods series, int more) {
            double[] z = view.standardize(series);
            this.series = series;
            this.last = IntStream.range(0, z.length)
                    .filter(t -> !Double.isNaN(series.values()[t]))
                    .max()
                    .orElse(-1);
            this.memory = new Memory(period, z.length + more);
            this.errors = Vectors.of(z.length, t -> Double.NaN);
            for (int t = 0; t <= last; t++) {
                double predicted = memory.predict(slopes);
                errors[t] = t == 0 ? Double.NaN : z[t] - predicted;
                memory.add(Double.isNaN(z[t]) ? predicted : view.clip(z[t]));
            }
        }

        /** Returns the standardized one-step errors, with NaN for gaps. */
        double[] errors() {
            return errors;
        }

        /** Returns the same in the series' units. */
        double[] errorsInUnits() {
            return Vectors.of(
                    errors.length, t -> t == 0 ? Double.NaN : errors[t] * view.unit(series, t, series.values()[t - 1]));
        }

        /**
         * Goes on to own period {@code end}. A run can do so once.
         *
         * @param surprise the error to expect in each own period, in its standard deviations
         */
        Outlook forecast(int end, IntToDoubleFunction surprise) {
            Volatility volatility = new Volatility(errors);
            Arrays.stream(errors).forEach(volatility::add);
            double[] levels = new double[end - last];
            double level = series.values()[last];
            for (int t = last + 1; t <= end; t++) {
                double z = memory.predict(slopes)
                        + surprise.applyAsDouble(t) * Math.sqrt(volatility.variance(t - last - 1));
                memory.add(z);
                level = view.next(series, t, level, z);
                levels[t - last - 1] = level;
            }
            double[] response = Memory.response(slopes, period, levels.length);
            return new Outlook(last + 1, levels, shock -> {
                double[] effects = new double[levels.length];
                double sum = 0;
                double size = Math.sqrt(volatility.variance(shock));
                for (int k = shock; k < levels.length; k++) {
                    sum = (view.transform() == Transform.NONE ? 0 : sum)
                            + size * response[k - shock] * view.scale(series, last + 1 + k);
                    effects[k] = sum * (view.transform() == Transform.LOGDIFF ? levels[k] : 1);
                }
                return effects;
            });
        }
    }

    /**
     * Forecasts from the own period {@code first} on.
     *
     * @param effects the effect on each of them of a typical error in the k-th
     */
    record Outlook(int first, double[] levels, IntFunction<double[]> effects) {}
}
