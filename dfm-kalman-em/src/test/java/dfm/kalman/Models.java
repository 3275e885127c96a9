package dfm.kalman;

import dfm.api.Frequency;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Timeline;
import dfm.core.data.Outliers;
import dfm.core.data.Scaling;
import dfm.testing.RandomPanels;
import dfm.testing.SharedData;
import java.util.List;

/** Models at given parameters, and panels of mixed frequency. */
final class Models {
    private Models() {}

    static KalmanModel at(Estimates estimates, Scaling scaling, Panel data, String estimator) {
        return new KalmanModel(
                Spec.parse(estimator),
                new KalmanFit(
                        Outliers.off(),
                        scaling,
                        estimates,
                        new double[0],
                        StopReason.NOT_ITERATED,
                        List.of(),
                        Adaptation.NONE),
                data);
    }

    /** Makes y1 and y2 quarterly, lets y3 start late and y4 end early, and blanks a share of the other cells. */
    static Panel ragged(long seed, int periods, int series, double share) {
        Panel full = RandomPanels.panel(seed, periods, series, 2);
        Panel gaps = RandomPanels.withGaps(full, share, seed);
        return full.withValues((t, i) -> {
            boolean absent = i < 2 ? t % 3 != 2 || t >= periods - 2 : i == 2 ? t < 5 : i == 3 && t >= periods - 3;
            return absent ? Double.NaN : (i < 2 ? full : gaps).get(t, i);
        });
    }

    static Panel shared(String file, String first) {
        double[][] rows = SharedData.numbers(file, 1);
        List<String> header = SharedData.rows(file).get(0);
        return Panel.ofRows(
                Timeline.starting(Frequency.MONTHLY, first, rows.length), header.subList(1, header.size()), rows);
    }
}
