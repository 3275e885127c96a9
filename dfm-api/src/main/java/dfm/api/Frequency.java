package dfm.api;

import java.util.Locale;

/** How far apart the rows of a panel are. {@link Cadence} also has half-years, fortnights and steps under an hour. */
public enum Frequency {
    /** One row a year, labelled {@code 2020}. */
    YEARLY(1),
    /** One row a quarter, labelled {@code 2020-Q1}. */
    QUARTERLY(4),
    /** One row a month, labelled {@code 2020-01}. */
    MONTHLY(12),
    /** One row a week, labelled {@code 2020-01-31}. A holiday may move a date by up to three days. */
    WEEKLY(52),
    /** One row for every day, labelled {@code 2020-01-31}. */
    DAILY(7),
    /** One row for every hour, labelled {@code 2020-01-31T14:00}. */
    HOURLY(24),
    /** One row for each day of trading. Absent days are not periods. */
    TRADING_DAYS(1),
    /** Several rows for each day of trading. Absent hours are not periods. */
    TRADING_HOURS(1),
    /** Numbered rows without dates. */
    NUMBERED(1);

    private final int period;

    Frequency(int period) {
        this.period = period;
    }

    /** Returns the number of seasons in the natural cycle, or 1 where there is none. */
    public int period() {
        return period;
    }

    /** Returns the name in plain words, such as {@code trading days}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
