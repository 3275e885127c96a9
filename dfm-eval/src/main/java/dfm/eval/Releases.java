package dfm.eval;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.eval.backtest.Plan;
import dfm.numerics.Vectors;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Picks each period's first, K-th or latest release from vintages that come in order. A release is a vintage in which the series changed. */
final class Releases {
    private final int wanted;

    /** The position of each period in the series' arrays, in the order in which they first came. */
    private final Map<LocalDateTime, Integer> positions = new TreeMap<>();

    private final Map<String, Kept> bySeries = new LinkedHashMap<>();
    private Cadence cadence = Cadence.of(Frequency.MONTHLY);

    private static final class Kept {
        private double[] lastLevels = {};
        private double[] values = {};
        private int[] releases = {};
    }

    /** Takes the release from 1, or {@link Plan#LATEST}. */
    Releases(int wanted) {
        this.wanted = wanted;
    }

    /** Takes the next vintage of the scored series, and its levels, which show whether one has changed. */
    void add(Panel transformed, Panel levels) {
        Timeline timeline = transformed.timeline();
        cadence = timeline.cadence();
        int[] at = new int[timeline.size()];
        for (int row = 0; row < at.length; row++) {
            LocalDateTime time =
                    cadence.months() > 0 ? timeline.lastMonth(row).atDay(1).atStartOfDay() : timeline.time(row);
            positions.putIfAbsent(time, positions.size());
            at[row] = Objects.requireNonNull(positions.get(time));
        }
        for (String name : transformed.series()) {
            Kept kept = bySeries.computeIfAbsent(name, absent -> new Kept());
            double[] now = Vectors.observed(levels.column(name));
            if (!Arrays.equals(now, kept.lastLevels)) {
                kept.lastLevels = now;
                release(kept, transformed.column(name), at);
            }
        }
    }

    private void release(Kept kept, double[] values, int[] at) {
        kept.values = Arrays.copyOf(kept.values, positions.size());
        kept.releases = Arrays.copyOf(kept.releases, positions.size());
        for (int row = 0; row < at.length; row++) {
            if (!Double.isNaN(values[row])) {
                kept.releases[at[row]]++;
                if (wanted == Plan.LATEST || kept.releases[at[row]] == wanted) {
                    kept.values[at[row]] = values[row];
                }
            }
        }
    }

    /** Returns the outcomes, with a gap where a period never had the wanted release. */
    Panel panel() {
        List<Integer> rows = List.copyOf(positions.values());
        List<Kept> series = List.copyOf(bySeries.values());
        return Panel.of(
                Timeline.of(cadence, List.copyOf(positions.keySet())), List.copyOf(bySeries.keySet()), (row, i) -> {
                    Kept kept = series.get(i);
                    int at = rows.get(row);
                    return at < kept.releases.length && kept.releases[at] >= Math.max(1, wanted)
                            ? kept.values[at]
                            : Double.NaN;
                });
    }
}
