package dfm.kalman;

import dfm.api.Panel;
import java.util.HashMap;
import java.util.Map;

/** The expectations of a {@link KalmanModel}. AR(1) noise enlarges the state, so it is smoothed for one series at a time. */
final class SmoothedValues implements Nowcaster.Expectations {
    private final KalmanFit fit;
    private final double[][] rows;
    private final LocalMoments moments;
    private final Map<Integer, Smoothing> posteriors = new HashMap<>();

    SmoothedValues(KalmanFit fit, double[][] rows, LocalMoments moments) {
        this.fit = fit;
        this.rows = rows;
        this.moments = moments;
    }

    @Override
    public double mean(int row, String series) {
        int i = fit.scaling().positionOf(series);
        int column = fit.scaling().series().indexOf(series);
        double z = i < 0 ? 0 : Double.isNaN(rows[row][i]) ? posterior(i).mean(row, i) : rows[row][i];
        return fit.scaling().mean()[column] + fit.scaling().changeToUnits(column, z);
    }

    @Override
    public double variance(int row, String series) {
        int i = fit.scaling().positionOf(series);
        return i < 0
                ? 0
                : fit.scaling()
                        .varianceToUnits(
                                fit.scaling().series().indexOf(series),
                                posterior(i).variance(row, i));
    }

    @Override
    public Nowcaster.Expectations with(Panel changed) {
        return new SmoothedValues(
                fit, fit.standardize(changed.select(fit.scaling().series())), moments);
    }

    private Smoothing posterior(int series) {
        return posteriors.computeIfAbsent(
                fit.estimates().structure().isAutoregressive() ? series : 0,
                asked -> Smoothing.of(
                        fit.estimates(),
                        rows,
                        moments,
                        i -> i == asked ? StateLayout.Reach.ALL : StateLayout.Reach.OBSERVED));
    }
}
