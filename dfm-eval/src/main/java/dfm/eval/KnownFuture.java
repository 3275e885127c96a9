package dfm.eval;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transforms;
import dfm.api.Warning;
import dfm.eval.backtest.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The series that are known in advance.
 *
 * @param levels their values in all rows of the data
 * @param origin the number of rows before their future
 */
record KnownFuture(Panel levels, int origin) {
    /** Last rows with more series than this are a ragged edge. */
    private static final int FEW = 2;

    static KnownFuture none(Panel data) {
        return new KnownFuture(data.select(List.of()), data.periods());
    }

    /** Starts the future after the last row, before {@code end}, in which another series has a value. */
    static KnownFuture of(Panel data, List<String> names, int end) {
        Panel known = data.select(names);
        Panel others = data.select(
                data.series().stream().filter(name -> !names.contains(name)).toList());
        int origin = names.isEmpty() ? end : SampleRows.filledRows(others.slice(0, end));
        if (origin == 0) {
            throw new InputException("Every series with a value is known in advance (" + String.join(", ", names)
                    + "), so none is left to forecast. Leave one out of Sample.Builder.known().");
        }
        return new KnownFuture(known, origin);
    }

    Panel future(int horizon, Transforms transforms) {
        int end = origin + Forecast.requireHorizon(horizon);
        if (end > levels.periods()) {
            int ahead = levels.periods() - origin;
            throw new InputException(
                    "A forecast of " + horizon + " periods needs " + String.join(", ", levels.series()) + " up to "
                            + levels.timeline().slice(0, origin).next(horizon).label(horizon - 1)
                            + ", and the data ends at " + levels.timeline().label(levels.periods() - 1)
                            + ". Add rows with the future values from "
                            + levels.timeline().next(1).label(0) + " on, empty for the other series"
                            + (ahead > 0 ? ", or lower the horizon to " + ahead + "." : "."));
        }
        // No transform looks further back than two years of months, and older values need not suit it.
        int longestLookBack = 24;
        return Planner.requireNoGap(transforms
                .apply(levels.slice(Math.max(0, origin - longestLookBack), end))
                .last(horizon));
    }

    /** Warns if the last rows hold only one or two series, where others of the same frequency have ended. */
    static Optional<Warning> ofLastRows(Panel panel) {
        int end = SampleRows.filledRows(panel);
        List<String> last = new ArrayList<>();
        int othersEnd = 0;
        for (int i = 0; i < panel.seriesCount() && last.size() <= FEW; i++) {
            int own = SampleRows.filledRows(panel.select(List.of(panel.series().get(i))));
            if (own == end) {
                last.add(panel.series().get(i));
            } else if (panel.stride(i) == 1) {
                othersEnd = Math.max(othersEnd, own);
            }
        }
        return last.size() > FEW || othersEnd == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "last-rows",
                        "After " + panel.timeline().label(othersEnd - 1) + " the rows hold only "
                                + String.join(" and ", last) + ", and the forecast starts after "
                                + panel.timeline().label(panel.periods() - 1)
                                + ". If these values are known in advance, name the series with Sample.Builder.known()."
                                + " If they are assumed, make them a scenario (--given)."));
    }
}
