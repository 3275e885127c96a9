package dfm.auto.intraday;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One series with each day as a row, and the regressors that predict a later day from it. Days end at the origin's time of
 * day. The regressors are those of electricity-price models (Lago and others, 2021).
 *
 * @param values days by times of day, stabilized
 * @param known the same for each series known in advance, standardized, with further rows for the days ahead
 * @param week the days in a week
 */
record DayBlocks(Dense values, List<Dense> known, int week, Dense weekMeans, Dense monthMeans) {
    /** The long mean spans this many weeks, which are also the days that the regressors use up. */
    static final int WEEKS = 4;

    /** Under one ridge penalty, a regressor's scale is its prior standard deviation. Older days matter less than the last. */
    private static final double OLDER = 0.6;

    /** The last value says most about the first hours, and is a single column among whole days. */
    private static final double LAST = 3;

    /** The known series on the day itself are the reason to have them. */
    private static final double SAME_DAY = 1.5;

    /** In the regression of one time of day, the weekday stands beside few other columns, and needs less room. */
    private static final double WEEKDAY = 0.25;

    static DayBlocks of(Dense values, List<Dense> known, int week) {
        return new DayBlocks(values, known, week, trailingMeans(values, week), trailingMeans(values, WEEKS * week));
    }

    private static Dense trailingMeans(Dense days, int count) {
        Dense means = new Dense(days.rows(), days.columns());
        double[] sum = new double[days.columns()];
        for (int day = 0; day < days.rows(); day++) {
            Vectors.addScaled(sum, 1, days.row(day));
            if (day >= count) {
                Vectors.addScaled(sum, -1, days.row(day - count));
            }
            means.put(day, 0, Dense.ofRows(Vectors.scaled(sum, 1.0 / Math.min(count, day + 1))));
        }
        return means;
    }

    /** Returns the number of days that can serve as an origin, the last one included. */
    int origins() {
        return values.rows() - (WEEKS * week - 1);
    }

    /** Returns the rows of some days, {@code shift} days after each origin. */
    private Dense at(Dense days, int shift) {
        int first = values.rows() - origins() + shift;
        return days.rowRange(first, first + origins());
    }

    /** Returns the day {@code lead} days after each origin that has one. */
    Dense targets(int lead) {
        return values.rowRange(values.rows() - origins() + lead, values.rows());
    }

    /** Returns the shift to the last day that had the target's weekday. */
    private int sameWeekday(int lead) {
        return -Math.floorMod(-lead, week);
    }

    private Dense weekdays(double scale) {
        return Dense.of(origins(), week, (origin, day) -> origin % week == day ? scale : 0);
    }

    private static Dense lastColumn(Dense days) {
        return days.columnRange(days.columns() - 1, days.columns());
    }

    private static Dense dayMeans(Dense days) {
        return Dense.wrap(days.rows(), 1, days.transpose().columnMeans());
    }

    /** Returns each day's mean at all of its times. */
    static Dense flattened(Dense days) {
        Dense means = dayMeans(days);
        return Dense.of(days.rows(), days.columns(), (day, time) -> means.get(day, 0));
    }

    /** Returns each origin's own day. */
    Dense today() {
        return at(values, 0);
    }

    /** Returns the mean of the week up to each origin, at all times of day. */
    Dense level() {
        return flattened(at(weekMeans, 0));
    }

    /** Returns how far each known series lies, on the target's day, from its recent level and from the origin's day. */
    List<Dense> knownDepartures(int lead) {
        List<Dense> departures = new ArrayList<>();
        for (Dense series : known) {
            departures.add(at(series, lead).minus(flattened(at(trailingMeans(series, WEEKS * week), 0))));
            departures.add(at(series, lead).minus(at(series, 0)));
        }
        return departures;
    }

    /** Returns whole days as the regressors of a whole day: origins by regressors. */
    Dense wholeDays(int lead) {
        Dense today = at(values, 0);
        List<Dense> columns = new ArrayList<>(List.of(
                today,
                at(values, -1).scaled(OLDER),
                at(values, sameWeekday(lead)).scaled(OLDER),
                at(weekMeans, 0),
                at(monthMeans, 0),
                lastColumn(today).scaled(LAST),
                weekdays(1)));
        for (Dense series : known) {
            columns.addAll(List.of(
                    at(series, lead).scaled(SAME_DAY),
                    at(series, 0),
                    at(series, sameWeekday(lead)).scaled(OLDER)));
        }
        return Dense.beside(columns);
    }

    /** Returns, for each time of day, a few regressors: mostly the same time on other days. */
    IntFunction<Dense> sameTimes(int lead) {
        int weekday = sameWeekday(lead);
        Dense today = at(values, 0);
        Dense sameWeekdays = at(values, weekday)
                .plus(at(values, weekday - week))
                .plus(at(values, weekday - 2 * week))
                .scaled(1.0 / 3);
        List<Dense> byTime = new ArrayList<>(
                List.of(today, at(values, -1), at(values, weekday), at(weekMeans, 0), at(monthMeans, 0), sameWeekdays));
        List<Dense> shared = new ArrayList<>(List.of(
                lastColumn(today),
                dayMeans(today.columnRange(Math.max(0, today.columns() - 3), today.columns())),
                dayMeans(today),
                dayMeans(at(weekMeans, 0)),
                lastColumn(at(weekMeans, 0)),
                weekdays(WEEKDAY)));
        for (Dense series : known) {
            byTime.addAll(
                    List.of(at(series, lead), at(series, 0), at(series, weekday), at(trailingMeans(series, week), 0)));
            shared.addAll(List.of(dayMeans(at(series, lead)), dayMeans(at(series, 0)), lastColumn(at(series, 0))));
        }
        Dense forAll = Dense.beside(shared);
        return time -> Dense.beside(List.of(
                Dense.of(origins(), byTime.size(), (origin, k) -> byTime.get(k).get(origin, time)), forAll));
    }
}
