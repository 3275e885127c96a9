package dfm.spectral;

import dfm.api.Timeline;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a calendar's short run ends and its long run begins, in periods.
 *
 * @param middle the name of the band between them
 * @param cutoff the shortest cycle that an index keeps
 */
record UsualBands(double shortRun, double longRun, String middle, double cutoff) {
    /** Business cycles last from 1.5 to 8 years (Baxter and King, 1999). Days, hours and numbers are cut as quarters are. */
    static UsualBands of(Timeline timeline) {
        return switch (timeline.frequency()) {
            case YEARLY, QUARTERLY, MONTHLY, WEEKLY -> {
                double year = timeline.period();
                yield new UsualBands(Math.max(2, 1.5 * year), 8 * year, "business cycle", Math.max(4, year));
            }
            default -> new UsualBands(6, 32, "medium run", 6);
        };
    }

    /** Returns the lags that just resolve the long run, or a third of the periods if that is less. */
    int lags(int periods) {
        return Math.min((int) Math.ceil(longRun / 2), periods / 3);
    }

    /** Returns the bands, with the middle one first. Those that the lags cannot tell apart are joined. */
    List<CycleBand> resolvedBy(int lags) {
        if (shortRun > 2 * lags) {
            return List.of(new CycleBand("all", 2, Double.POSITIVE_INFINITY));
        }
        List<CycleBand> bands = new ArrayList<>();
        if (longRun > 2 * lags) {
            bands.add(new CycleBand(middle + " and longer", shortRun, Double.POSITIVE_INFINITY));
        } else {
            bands.add(new CycleBand(middle, shortRun, longRun));
            bands.add(new CycleBand("long run", longRun, Double.POSITIVE_INFINITY));
        }
        if (shortRun > 2) {
            bands.add(new CycleBand("short run", 2, shortRun));
        }
        return List.copyOf(bands);
    }
}
