package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.numerics.Dense;

/** Cuts windows from a history, and turns them into matrices. */
public final class Windows {

    private Windows() {}

    /** Copies a panel as periods by series. */
    public static Dense values(Panel panel) {
        return Dense.of(panel.periods(), panel.seriesCount(), panel::get);
    }

    /** Cuts the window from the end of a history. */
    public static Panel window(Panel history, Parameters settings, int fewest) {
        int length = settings.get(FactorSettings.WINDOW).orElse(Math.max(fewest, history.periods()));
        if (length < fewest || length > history.periods()) {
            throw new InputException("Too few rows: the fit needs " + Math.max(fewest, length) + ", and has "
                    + Math.min(length, history.periods()) + ". Give more data, or change the window or the lags.");
        }
        return history.last(length);
    }

    /** Returns the standardized rows with each series' mean in its gaps. */
    public static Dense standardize(Scaling scaling, Panel rows) {
        Dense z = scaling.standardize(rows);
        return GapFiller.hasGaps(z) ? GapFiller.withZeros(z) : z;
    }
}
