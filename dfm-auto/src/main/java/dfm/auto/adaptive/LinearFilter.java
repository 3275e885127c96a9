package dfm.auto.adaptive;

import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.store.IfAbsent;
import dfm.core.store.StoredAs;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The prediction of one stationary form of a series from its {@link OwnRegressors}.
 *
 * @param period that of the seasonal regressors, in the series' own periods
 * @param weight the filter's share in the series' forecasts
 * @param rebound the share of a fresh outlier's clipped part that the next value repeats; below zero, that it takes back
 * @param robust see {@link ErrorVariance}
 */
record LinearFilter(
        @StoredAs("view") StationaryForm form,
        double[] slopes,
        int period,
        double weight,
        @IfAbsent double rebound,
        @IfAbsent boolean robust) {
    /** The slopes of changes sum to this at most: Gardner and McKenzie's (1985) usual damping of a trend. */
    private static final double MOST_PERSISTENT_CHANGES = 0.9;

    /** The impulse response is followed for this many periods and cycles, twice the reach of the slowest regressors. */
    private static final int STABILITY_PERIODS = 80;

    private static final int STABILITY_CYCLES = 4;

    /** A response grows if its second half has this many times the squares of its first. A random walk has 1. */
    private static final double GROWTH = 1.5;

    /** Slopes shrink in steps too small to matter for the forecasts. */
    private static final double SHRINKING_STEP = 0.98;

    /** A first response below this is far more often made by differencing than by the economy. */
    private static final double OVER_DIFFERENCED = -0.3;

    /** A change this many widths of the bounds beyond them, over a dozen standard deviations, is a break. */
    private static final double BREAK = 2;

    /** The chance that a break in the last period is undone. It falls with the square of the periods that it has lasted. */
    private static final double TRANSIENT = 0.1;

    /** Returns a stable filter that treats outliers as the series' past ones deserved. */
    static LinearFilter of(StationaryForm form, double[] slopes, int period, OwnPeriods series) {
        LinearFilter clipping = new LinearFilter(form, stable(form, slopes, period), period, 1, 0, true);
        return new LinearFilter(form, clipping.slopes, period, 1, clipping.estimateRebound(series), true);
    }

    /**
     * Regresses the errors that followed fresh outliers on their clipped parts. Each counts as one observation at most, and the
     * prior as one more. The prior is that an outlier says nothing of the next value, unless the series has come with a
     * difference too many: there any jump is taken back like an ordinary shock.
     */
    private double estimateRebound(OwnPeriods series) {
        Run run = new Run(series);
        double firstResponse = OwnRegressors.response(slopes, period, 2)[1];
        double products = !form.isDifferenced() && firstResponse < OVER_DIFFERENCED ? firstResponse : 0;
        double squares = 1;
        for (int t = 1; t <= run.last; t++) {
            double outlier = run.freshOutlier(t - 1);
            double error = run.errors[t];
            // What follows an outlier smaller than an ordinary error is mostly noise.
            if (outlier != 0 && outlier * outlier > run.variances()[t] && !Double.isNaN(error)) {
                double size = Math.max(run.variances()[t] + outlier * outlier, error * error);
                products += outlier * error / size;
                squares += outlier * outlier / size;
            }
        }
        // A jump in the level may be taken back, but is never carried further.
        return Math.max(-1, Math.min(form.isDifferenced() ? 0 : 1, products / squares));
    }

    /** Scales slopes down until a shock dies out, or in levels at least does not grow. */
    private static double[] stable(StationaryForm form, double[] slopes, int period) {
        double limit = form.isDifferenced() ? MOST_PERSISTENT_CHANGES : 1;
        double[] tamed = Vectors.scaled(slopes, Math.min(1, limit / Math.max(limit, Vectors.sum(slopes))));
        while (grows(OwnRegressors.response(tamed, period, STABILITY_PERIODS + STABILITY_CYCLES * period))) {
            tamed = Vectors.scaled(tamed, SHRINKING_STEP);
        }
        return tamed;
    }

    LinearFilter weighted(double share) {
        return new LinearFilter(form, slopes, period, share, rebound, robust);
    }

    private static boolean grows(double[] response) {
        int half = response.length / 2;
        return !(Vectors.dot(response, half, response, half, half)
                <= GROWTH * Vectors.dot(response, 0, response, 0, half));
    }

    /** The filter run over a series. Gaps enter the regressors as their predictions. */
    final class Run {
        private final OwnPeriods series;
        private final OwnRegressors past;
        private final double[] z;
        private final double[] errors;
        private final int last;
        private int lastBreak = Integer.MIN_VALUE / 2;
        private @Nullable ErrorVariance variance;
        private double[] variances = new double[0];

        /** Stops at the last observation. */
        Run(OwnPeriods series) {
            this.z = form.standardize(series);
            this.series = series;
            this.last = OwnPeriods.lastObserved(series.values());
            this.past = new OwnRegressors(period, z.length);
            this.errors = new double[z.length];
            Arrays.fill(errors, Double.NaN);
            double largest =
                    robust && form.isDifferenced() ? BREAK * (form.upper() - form.lower()) : Double.POSITIVE_INFINITY;
            double excessBefore = 0;
            for (int t = 0; t <= last; t++) {
                double predicted = past.predict(slopes);
                if (t > 0) {
                    errors[t] = z[t] - predicted - (excessBefore == 0 ? 0 : rebound * freshOutlier(t - 1));
                }
                boolean gap = Double.isNaN(z[t]);
                double value = gap ? predicted : form.clip(z[t]);
                past.add(value);
                excessBefore = gap ? 0 : z[t] - value;
                if (Math.abs(excessBefore) > largest) {
                    past.restart();
                    lastBreak = t;
                }
            }
        }

        /** Returns what the bounds cut off a value, unless they also cut the one before. */
        private double freshOutlier(int t) {
            return t > 0 && excess(t - 1) != 0 ? 0 : excess(t);
        }

        /** Returns what the next value takes back of a fresh outlier or, if that is more, of a recent break. */
        private double expectedReturn() {
            double ofOutlier = rebound * freshOutlier(last);
            double ofBreak = lastBreak < 0 || isReturn(lastBreak)
                    ? 0
                    : -TRANSIENT / Math.pow(last - lastBreak + 1, 2) * z[lastBreak];
            return Math.abs(ofBreak) > Math.abs(ofOutlier) ? ofBreak : ofOutlier;
        }

        /** Tells whether a jump goes against those of the periods before it, and so is itself the way back to normal. */
        private boolean isReturn(int t) {
            return excess(t)
                            * IntStream.range(Math.max(0, t - OwnRegressors.LAGS), t)
                                    .mapToDouble(this::excess)
                                    .sum()
                    < -excess(t) * excess(t) / 2;
        }

        private double excess(int t) {
            return Double.isNaN(z[t]) ? 0 : z[t] - form.clip(z[t]);
        }

        /** Returns the standardized one-step errors, with NaN for gaps. */
        double[] errors() {
            return errors;
        }

        /** Returns the standardized values. */
        double[] values() {
            return z;
        }

        /** Returns the moving variance that each error had before it came. */
        double[] variances() {
            lastVariance();
            return variances;
        }

        private ErrorVariance lastVariance() {
            if (variance == null) {
                variance = new ErrorVariance(errors, robust);
                variances = variance.follow(errors);
            }
            return variance;
        }

        /** Returns the errors in the series' units. */
        double[] errorsInUnits() {
            double[] inUnits = errors.clone();
            for (int t = 1; t < errors.length; t++) {
                inUnits[t] *= form.unit(series, t, series.values()[t - 1]);
            }
            return inUnits;
        }

        /**
         * Goes on to own period {@code end}, and leaves the run as it is.
         *
         * @param surprise the error to expect in each own period, in its standard deviations
         * @param turbulence the panel's, in calm variances
         */
        Continuation forecast(int end, IntToDoubleFunction surprise, double turbulence) {
            ErrorVariance moving = lastVariance();
            OwnRegressors future = past.extended(end - last);
            double[] levels = new double[end - last];
            double level = series.values()[last];
            for (int k = 0; k < levels.length; k++) {
                // Just after a break, the size of the errors is not known, so neither is that of the panel's signal.
                double value = future.predict(slopes)
                        + (last - lastBreak < OwnRegressors.LAGS
                                ? 0
                                : surprise.applyAsDouble(last + 1 + k) * Math.sqrt(moving.variance(k)));
                future.add(value);
                level = form.next(series, last + 1 + k, level, value + (k == 0 ? expectedReturn() : 0));
                levels[k] = level;
            }
            double[] response = OwnRegressors.response(slopes, period, levels.length);
            double[] scales = Vectors.of(levels.length, k -> form.scale(series, last + 1 + k));
            return new Continuation(levels, shock -> {
                double[] effects = new double[levels.length];
                double size = Math.sqrt(moving.afterShocks(shock, turbulence));
                double sum = 0;
                for (int k = shock; k < levels.length; k++) {
                    sum = (form.isDifferenced() ? sum : 0) + size * response[k - shock] * scales[k];
                    effects[k] = sum * (form.transform() == Transform.LOGDIFF ? levels[k] : 1);
                }
                return effects;
            });
        }
    }

    /**
     * Forecasts of the periods after a series' last value.
     *
     * @param effects the effect on each of them of a shock of one standard deviation in the k-th
     */
    record Continuation(double[] levels, IntFunction<double[]> effects) {}
}
