package dfm.auto.combination;

import dfm.api.Panel;
import dfm.core.store.IfAbsent;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;

/**
 * Judges the members series by series, where the weights judge them over the panel. A member loses its weight in a series
 * if its holdout errors there were clearly the worse ones, or if its forecast strays far from the first member's, which alone
 * is built to withstand breaks.
 *
 * @param credit series by members: from 0 for a member that failed in a series to 1; no rows to judge none
 * @param usualChange each series' median change, by which distances between forecasts are measured
 */
public record SeriesTrust(@IfAbsent Dense credit, @IfAbsent double[] usualChange) {
    public static final SeriesTrust NONE = new SeriesTrust(new Dense(0, 0), new double[0]);

    /** Over three dozen origins, the mean squares of two sound forecasts seldom differ by more than this factor. */
    private static final double CHANCE_RATIO = 1.5;

    /** Credit and weight fall with this power beyond their thresholds: to a sixteenth at twice the threshold. */
    private static final double STEEPNESS = 4;

    /** Where the weighty members have failed, one without weight in the panel steps in as if it had this much. */
    private static final double RESERVE = 0.05;

    /** Sound forecasts differ by less than the series changes, so this many median changes mean that one is not. */
    private static final double FAR = 4;

    /** The median change is that of this many last periods, so that it follows a growing series. */
    private static final int RECENT = 60;

    public static SeriesTrust of(Panel window, int members, Holdout holdout) {
        double[][] credit = new double[window.seriesCount()][];
        Arrays.setAll(
                credit,
                i -> holdout.steps().isEmpty()
                        ? Vectors.of(members, m -> 1)
                        : credit(holdout.steps().get(0).errors().get(i)));
        return new SeriesTrust(Dense.ofRows(credit), Vectors.of(credit.length, i -> usualChange(window.column(i))));
    }

    /** A member that was not tested shares the fate of the first. */
    private static double[] credit(Dense errors) {
        double[] losses = Vectors.of(errors.columns(), m -> {
            double[] seen = Vectors.observed(errors.column(m));
            return Vectors.dot(seen, seen) / seen.length;
        });
        double tolerated = CHANCE_RATIO * losses[Vectors.argMin(losses)];
        return Vectors.of(losses.length, m -> {
            double loss = Double.isNaN(losses[m]) ? losses[0] : losses[m];
            return loss > tolerated ? Math.pow(tolerated / loss, STEEPNESS) : 1;
        });
    }

    private static double usualChange(double[] column) {
        double[] seen = Vectors.observed(column);
        int count = Math.max(0, Math.min(RECENT, seen.length - 1));
        return count == 0
                ? 0
                : Vectors.median(
                        Vectors.of(count, k -> Math.abs(seen[seen.length - 1 - k] - seen[seen.length - 2 - k])));
    }

    /** Returns the weights in one series at a step from 0, given the panel's weights and the members' forecasts. */
    double[] adjust(double[] weights, double[] forecasts, int step, int series) {
        if (credit.rows() == 0) {
            return weights;
        }
        double[] own = credit.row(series);
        double lost = 1 - Vectors.dot(weights, own);
        double reach = FAR * usualChange[series] * Math.sqrt(step + 1.0) / own[0];
        return Vectors.of(weights.length, m -> {
            double distance = Math.abs(forecasts[m] - forecasts[0]);
            double weight = own[m] * Math.max(weights[m], RESERVE * (m == 0 ? 1 : lost));
            return distance > 0 && !Double.isNaN(reach) ? weight / (1 + Math.pow(distance / reach, STEEPNESS)) : weight;
        });
    }
}
