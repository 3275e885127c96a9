package dfm.api;

import java.time.temporal.ChronoUnit;

/**
 * A stretch of the calendar after which seasons repeat, such as the week of hourly data.
 *
 * @param span {@code DAYS}, {@code WEEKS} or {@code YEARS}
 * @param period the number of seasons in it, which {@link Timeline#position} takes
 */
public record Cycle(ChronoUnit span, int period) {
    /** Returns the span and its seasons, such as {@code week (168)}. */
    @Override
    public String toString() {
        return (span == ChronoUnit.DAYS ? "day" : span == ChronoUnit.WEEKS ? "week" : "year") + " (" + period + ")";
    }
}
