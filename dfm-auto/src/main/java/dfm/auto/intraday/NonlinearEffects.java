package dfm.auto.intraday;

import dfm.core.model.MovingVariance;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A second stage for what the linear regressions miss: a price rises ever faster with the load, and is less certain there.
 * Their errors at all times of day are regressed on linear splines of the forecast and of the known series. The logarithms of
 * the remaining errors' sizes are regressed on the same splines (Harvey's multiplicative heteroskedasticity).
 */
final class NonlinearEffects {
    /** The errors of two years, so that each season has been seen twice. */
    static final int DAYS = 728;

    /** The curves move with fuel prices and the like. This half-life in days did best on earlier years of two markets. */
    private static final double HALF_LIFE = 240;

    /** Ridge penalties, in rows of a standardized regressor. Sizes are noisier than errors, and are shrunk more. */
    private static final double MEAN_PENALTY = 100;

    private static final double SIZE_PENALTY = 1000;

    /** This share of the usual error is added to each size, so that an error near zero has a logarithm. */
    private static final double SIZE_FLOOR = 0.2;

    /** That floor flattens the slope of the logarithms, and this factor restores it. */
    private static final double SIZE_GAIN = 1.2;

    /** Beyond this many standard deviations there are too few rows to learn from, and a curve stays level. */
    private static final double FURTHEST = 5;

    /** The spread moves by a factor of 4 at most. */
    private static final double MOST_LOG_SPREAD = Math.log(4);

    /** The knots of a spline, in standard deviations. With the variable itself, that makes four terms. */
    private static final double[] KNOTS = {-1, 0, 1};

    private NonlinearEffects() {}

    /** Returns the corrected forecast. Its errors are rescaled to the conditions of the day that is forecast. */
    static DayForecast added(DayForecast linear, DayBlocks blocks, int lead) {
        Dense errors = linear.errors();
        int days = errors.rows();
        int times = errors.columns();
        Dense splines = splines(conditions(linear, blocks, lead));
        Dense past = splines.rowRange(0, days * times);

        double[] recency = MovingVariance.weights(days, HALF_LIFE);
        double[] weights = Vectors.of(days * times, row -> recency[row / times] / recency[days - 1]);
        Dense shifts = Dense.wrap(days + 1, times, splines.times(ridge(past, errors.data(), weights, MEAN_PENALTY)));
        double[] means = linear.means().clone();
        Vectors.addScaled(means, 1, shifts.row(days));
        DayForecast shifted = new DayForecast(means, errors.minus(shifts.rowRange(0, days)));

        double[] slopes = ridge(past, logSizes(shifted), Vectors.of(days * times, row -> 1), SIZE_PENALTY);
        Dense logSpreads = Dense.wrap(days + 1, times, splines.times(Vectors.scaled(slopes, SIZE_GAIN)));
        return new DayForecast(
                means,
                Dense.of(
                        days,
                        times,
                        (day, time) -> shifted.errors().get(day, time)
                                * spread(logSpreads.get(days, time))
                                / spread(logSpreads.get(day, time))));
    }

    private static double spread(double logarithm) {
        return Math.exp(Vectors.clipped(logarithm, MOST_LOG_SPREAD));
    }

    private static double[] logSizes(DayForecast forecast) {
        double[] usual = forecast.usualErrors();
        double[] errors = forecast.errors().data();
        double[] logs = Vectors.of(errors.length, row -> {
            double unit = usual[row % usual.length];
            return Math.log(SIZE_FLOOR + (unit > 0 ? Math.abs(errors[row]) / unit : 0));
        });
        return Vectors.shifted(logs, -Vectors.mean(logs));
    }

    /** Returns what the curves depend on. Each has a row for each day with errors, and a last for the day that is forecast. */
    private static List<Dense> conditions(DayForecast linear, DayBlocks blocks, int lead) {
        Dense targets = blocks.targets(lead);
        int end = targets.rows();
        int start = end - linear.errors().rows();
        Dense forecasts = Dense.stacked(
                List.of(targets.rowRange(start, end).minus(linear.errors()), Dense.ofRows(linear.means())));
        Dense level = withLast(blocks.level(), start, end);
        List<Dense> conditions = new ArrayList<>(List.of(
                level,
                forecasts.minus(level),
                forecasts.minus(withLast(blocks.today(), start, end)),
                forecasts.minus(DayBlocks.flattened(forecasts))));
        blocks.knownDepartures(lead).forEach(origins -> conditions.add(withLast(origins, start, end)));
        return conditions;
    }

    private static Dense withLast(Dense origins, int start, int end) {
        return Dense.stacked(
                List.of(origins.rowRange(start, end), origins.rowRange(origins.rows() - 1, origins.rows())));
    }

    /** Returns the centred terms of all splines, with a row for each day and time. */
    private static Dense splines(List<Dense> conditions) {
        List<Dense> terms = new ArrayList<>();
        for (Dense condition : conditions) {
            double[] values = condition.data();
            double mean = Vectors.mean(values);
            double deviation = Math.sqrt(Vectors.variance(values));
            double[] z = Vectors.of(
                    values.length,
                    row -> deviation > 0 ? Vectors.clipped((values[row] - mean) / deviation, FURTHEST) : 0);
            terms.add(Dense.wrap(z.length, 1, z));
            terms.add(Dense.of(z.length, KNOTS.length, (row, k) -> beyond(z[row], KNOTS[k])));
        }
        return Dense.beside(terms).centred();
    }

    /** Returns how far a value lies beyond a knot, away from zero. */
    private static double beyond(double z, double knot) {
        return knot == 0 ? Math.abs(z) : Math.max(0, Math.signum(knot) * (z - knot));
    }

    private static double[] ridge(Dense x, double[] y, double[] weights, double penalty) {
        Dense weighted = x.scaledRows(weights);
        return Regression.solve(
                weighted.transposeTimes(x).symmetrized().plusScaled(penalty, Dense.identity(x.columns())),
                weighted.transposeTimes(y));
    }
}
