package dfm.core.forecast;

import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import org.jspecify.annotations.Nullable;

/** A result that breaks the contract of {@link Forecaster}. */
public final class BadResult extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadResult(String message) {
        super(message);
    }

    /** Returns a forecast if it has the history's series and the steps that were asked for. */
    public static Forecast requireShape(@Nullable Forecast forecast, Panel history, int horizon) {
        if (forecast == null) {
            throw new BadResult("It returned null for a forecast.");
        } else if (forecast.horizon() != horizon || !forecast.mean().series().equals(history.series())) {
            throw new BadResult("It returned the wrong shape: " + forecast.horizon() + " steps of "
                    + forecast.mean().seriesCount() + " series, for " + horizon + " steps of the panel's "
                    + history.seriesCount() + " series in their order.");
        }
        return forecast;
    }
}
