package dfm.eval.backtest;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transforms;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The data of a backtest.
 *
 * @param panel what the estimators see
 * @param scored what their forecasts are compared with: the same panel, or its levels
 * @param transforms what turns the levels into the panel
 */
public record Sample(Panel panel, Panel scored, Transforms transforms) {
    public Sample {
        if (!panel.series().equals(scored.series()) || !panel.timeline().equals(scored.timeline())) {
            throw new InputException(
                    "The levels (" + scored + ") must have the rows and series of the panel (" + panel + ").");
        }
    }

    /** Drops the last rows if they hold no value. */
    public Sample trimmed() {
        int end = panel.periods();
        while (end > 0 && Arrays.stream(panel.row(end - 1)).allMatch(Double::isNaN)) {
            end--;
        }
        return new Sample(panel.slice(0, end), scored.slice(0, end), transforms);
    }

    /** Returns each series' publication lag: the number of last rows that it lacks. */
    int[] lags() {
        return IntStream.range(0, panel.seriesCount())
                .map(i -> (int) IntStream.range(0, panel.periods())
                        .takeWhile(back -> Double.isNaN(panel.get(panel.periods() - 1 - back, i)))
                        .count())
                .toArray();
    }

    /** Returns the SHA-256 of the dates, names and values. */
    public String checksum() {
        Hasher hasher = Hashing.sha256().newHasher();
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
