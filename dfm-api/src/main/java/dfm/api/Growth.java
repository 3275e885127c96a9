package dfm.api;

import java.util.Locale;

/** Growth rates in percent, as statistical offices quote them. They stand beside {@link Transform}, which is a closed set. */
public enum Growth {
    /** The growth over one period: 100 (x[t] / x[t-1] - 1). */
    PERCENT,
    /** That growth compounded over a year of k periods: 100 ((x[t] / x[t-1])^k - 1). */
    ANNUALIZED;

    private static final double DAYS_IN_A_YEAR = 365.25;
    private static final double TRADING_DAYS_IN_A_YEAR = 252;

    /** Returns the number of a series' own periods over which its growth is compounded. */
    double periods(Panel levels, int series) {
        Cadence cadence = levels.timeline().cadence();
        if (this == PERCENT) {
            return 1;
        } else if (cadence.months() > 0) {
            return 12.0 / (cadence.months() * levels.stride(series));
        } else if (cadence.duration().toDays() > 0) {
            return DAYS_IN_A_YEAR / cadence.duration().toDays();
        } else if (cadence.frequency() == Frequency.TRADING_DAYS) {
            return TRADING_DAYS_IN_A_YEAR;
        }
        throw new InputException("The growth of \"" + levels.series().get(series)
                + "\" cannot be annualized, since the rows are " + cadence + ". Use the transform percent.");
    }

    /** Returns the name as the command line writes it, such as {@code annualized}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
