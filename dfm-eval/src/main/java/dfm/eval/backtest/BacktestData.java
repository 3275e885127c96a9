package dfm.eval.backtest;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transforms;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The data of a backtest.
 *
 * @param panel what the estimators see
 * @param scored what their forecasts are compared with: the same panel, or its levels
 * @param transforms what turns the levels into the panel
 * @param realTime what each origin sees, if there are vintages; both panels then hold the outcomes
 */
public record BacktestData(Panel panel, Panel scored, Transforms transforms, Optional<RealTime> realTime) {
    public BacktestData(Panel panel, Panel scored, Transforms transforms) {
        this(panel, scored, transforms, Optional.empty());
    }

    public BacktestData {
        if (!panel.series().equals(scored.series()) || !panel.timeline().equals(scored.timeline())) {
            throw new InputException(
                    "The levels (" + scored + ") must have the rows and series of the panel (" + panel + ").");
        }
    }

    /** Returns the data with only those outcomes that were published by an origin. Without vintages, none is ever late. */
    BacktestData knownAt(int origin) {
        return realTime.map(vintages -> vintages.inPlaceOf(scored, origin))
                .map(seen -> new BacktestData(seen, seen, transforms, realTime))
                .orElse(this);
    }

    /** Drops the last rows if they hold no value. */
    public BacktestData trimmed() {
        int end = panel.periods();
        while (end > 0 && Arrays.stream(panel.row(end - 1)).allMatch(Double::isNaN)) {
            end--;
        }
        return new BacktestData(panel.slice(0, end), scored.slice(0, end), transforms);
    }

    /** Returns each series' publication lag: the number of last rows that it lacks. */
    int[] lags() {
        return IntStream.range(0, panel.seriesCount()).map(this::lag).toArray();
    }

    private int lag(int series) {
        int end = panel.periods();
        while (end > 0 && Double.isNaN(panel.get(end - 1, series))) {
            end--;
        }
        return panel.periods() - end;
    }

    /** Returns the positions of the series that have an outcome at a horizon, and two different values in the origin's window. */
    int[] aliveAndVarying(Plan plan, int origin, int horizon) {
        return IntStream.range(0, panel.seriesCount())
                .filter(i -> !Double.isNaN(panel.get(origin + horizon, i))
                        && varies(i, plan.firstRow(origin), origin - (plan.ragged() ? lag(i) : 0)))
                .toArray();
    }

    private boolean varies(int series, int firstRow, int lastRow) {
        double seen = Double.NaN;
        for (int t = firstRow; t <= lastRow; t++) {
            double value = panel.get(t, series);
            if (Math.abs(value - seen) > 0) {
                return true;
            }
            seen = Double.isNaN(value) ? seen : value;
        }
        return false;
    }

    /** Returns the SHA-256 of the dates, names and values. */
    public String checksum() {
        Hasher hasher = Hashing.sha256().newHasher();
        realTime.ifPresent(vintages -> hasher.putString(vintages.checksum(), StandardCharsets.UTF_8));
        for (int t = 0; t < panel.periods(); t++) {
            hasher.putString(panel.timeline().label(t) + "\n", StandardCharsets.UTF_8);
        }
        for (int i = 0; i < panel.seriesCount(); i++) {
            hasher.putString(panel.series().get(i) + "\n", StandardCharsets.UTF_8);
            for (int t = 0; t < panel.periods(); t++) {
                hasher.putLong(Double.doubleToLongBits(panel.get(t, i)))
                        .putLong(Double.doubleToLongBits(scored.get(t, i)));
            }
        }
        return hasher.hash().toString();
    }
}
