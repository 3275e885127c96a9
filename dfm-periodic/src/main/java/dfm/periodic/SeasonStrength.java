package dfm.periodic;

import dfm.api.Cycle;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.data.SeasonGrid;
import dfm.core.model.SeasonalMeans;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * How far one of the calendar's cycles shows in the means of a panel's series.
 *
 * <p>Each series loses the means of the shorter cycles, and its moving average over one cycle. Its strength is the share of
 * the remaining variance that the same season of the other cycles predicts. No value predicts itself, so noise gives 0.
 *
 * @param tested the number of series that have values for three cycles, and vary
 * @param present the number of those in which the season is present
 * @param strength their mean strength, or 0 if there are none
 */
public record SeasonStrength(Cycle cycle, int tested, int present, double strength) {
    private static final int FEWEST_CYCLES = 3;

    /** A weaker season hardly improves a forecast. */
    private static final double WEAKEST = 0.1;

    /** A random walk's n cycles resemble each other by chance, to a strength that seldom exceeds this over n. */
    private static final double CHANCE = 2;

    /** Measures each cycle of the panel's calendar, shortest first. */
    public static List<SeasonStrength> of(Panel data) {
        Panel panel = data.withSeasonsAligned();
        Timeline timeline = panel.timeline();
        double[][] rest =
                IntStream.range(0, panel.seriesCount()).mapToObj(panel::column).toArray(double[][]::new);
        List<SeasonStrength> found = new ArrayList<>();
        for (Cycle cycle : timeline.cycles()) {
            SeasonGrid grid = SeasonGrid.of(timeline, cycle.period(), 0);
            int tested = 0;
            List<Double> strengths = new ArrayList<>();
            for (int i = 0; i < rest.length && grid.size() >= FEWEST_CYCLES * cycle.period(); i++) {
                double[] swings = detrended(grid.spread(rest[i]), cycle.period());
                SeasonalMeans means = SeasonalMeans.of(swings, slot -> slot % cycle.period(), cycle.period());
                double cycles = Vectors.sum(means.counts()) / Math.max(1, means.seasonsSeen());
                double strength = strength(means);
                if (cycles >= FEWEST_CYCLES && Double.isFinite(strength)) {
                    tested++;
                    if (strength > Math.max(WEAKEST, CHANCE / cycles)) {
                        strengths.add(strength);
                    }
                }
                double[] before = rest[i];
                rest[i] =
                        Vectors.of(before.length, row -> before[row] - means.means()[grid.slot(row) % cycle.period()]);
            }
            double mean = strengths.stream()
                    .mapToDouble(Double::doubleValue)
                    .average()
                    .orElse(0);
            found.add(new SeasonStrength(cycle, tested, strengths.size(), mean));
        }
        return List.copyOf(found);
    }

    /** Subtracts the mean of the one cycle around each value, or of the first or last cycle near the ends. */
    private static double[] detrended(double[] x, int period) {
        double start = Vectors.observed(x).length == 0 ? 0 : Vectors.observed(x)[0];
        double[] sums = new double[x.length + 1];
        int[] counts = new int[x.length + 1];
        for (int t = 0; t < x.length; t++) {
            sums[t + 1] = sums[t] + (Double.isNaN(x[t]) ? 0 : x[t] - start);
            counts[t + 1] = counts[t] + (Double.isNaN(x[t]) ? 0 : 1);
        }
        return Vectors.of(x.length, t -> {
            int from = Math.max(0, Math.min(x.length - period, t - period / 2));
            return x[t] - start - (sums[from + period] - sums[from]) / (counts[from + period] - counts[from]);
        });
    }

    /** Leaving one of n values out of their mean scales its error by n / (n - 1). A drift, common to all seasons, is no season. */
    private static double strength(SeasonalMeans means) {
        double drift = Vectors.dot(means.counts(), means.means()) / Vectors.sum(means.counts());
        double errors = 0;
        double total = 0;
        for (int m = 0; m < means.counts().length; m++) {
            double n = means.counts()[m];
            if (n > 1) {
                errors += means.squares()[m] * (n / (n - 1)) * (n / (n - 1));
                total += means.squares()[m] + n * (means.means()[m] - drift) * (means.means()[m] - drift);
            }
        }
        return 1 - errors / total;
    }

    /** Returns the finding in words. */
    @Override
    public String toString() {
        if (tested == 0) {
            return cycle + ": not tested; it takes " + FEWEST_CYCLES + " cycles";
        }
        return present == 0
                ? cycle + ": absent"
                : String.format(
                        Locale.ROOT, "%s: present in %d of %d series, strength %.2f", cycle, present, tested, strength);
    }
}
