package dfm.api;

import java.util.stream.IntStream;

/**
 * Chooses the days on which the year's weeks begin. An event on a fixed date falls into rows that are dated on seven
 * different days over the years, and only one of the seven ways to cut the year into weeks keeps them together.
 */
final class WeekPhase {
    private WeekPhase() {}

    /** Returns the timeline whose seasons explain most of how rows stand out from their two neighbours. */
    static Timeline best(Panel panel) {
        Timeline best = panel.timeline();
        double most = 0;
        for (int phase = 0; phase < panel.timeline().cadence().step(); phase++) {
            Timeline candidate = panel.timeline().withPhase(phase);
            int period = candidate.period();
            int[] positions = IntStream.range(0, panel.periods())
                    .map(row -> candidate.position(row, period))
                    .toArray();
            double explained = IntStream.range(0, panel.seriesCount())
                    .mapToDouble(i -> shareExplained(panel.column(i), positions, period))
                    .sum();
            if (explained > most) {
                most = explained;
                best = candidate;
            }
        }
        return best;
    }

    private static double shareExplained(double[] values, int[] positions, int period) {
        double[] sums = new double[period];
        int[] counts = new int[period];
        double squares = 0;
        for (int t = 1; t + 1 < values.length; t++) {
            double peak = values[t] - (values[t - 1] + values[t + 1]) / 2;
            if (Double.isFinite(peak)) {
                sums[positions[t]] += peak;
                counts[positions[t]]++;
                squares += peak * peak;
            }
        }
        double between = IntStream.range(0, period)
                .filter(m -> counts[m] > 0)
                .mapToDouble(m -> sums[m] * sums[m] / counts[m])
                .sum();
        return squares > 0 ? between / squares : 0;
    }
}
