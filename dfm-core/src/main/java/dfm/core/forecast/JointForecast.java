package dfm.core.forecast;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.core.data.Scaling;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Gathers the forecasts of single series into the joint {@link Forecast} that every estimator gives. It keeps the means and
 * variances, and asks for a series again when its responses are needed.
 */
public final class JointForecast {
    private JointForecast() {}

    /** Gathers forecasts in the series' units. Rows beyond the number of future periods are unpublished ones. */
    public static Forecast of(Timeline future, List<String> series, IntFunction<SeriesForecast> ofSeries) {
        int horizon = future.size();
        double[][] means = new double[series.size()][];
        double[][] variances = new double[series.size()][];
        for (int i = 0; i < means.length; i++) {
            SeriesForecast one = ofSeries.apply(i);
            means[i] = last(one.means(), horizon);
            variances[i] = last(one.variances(), horizon);
        }
        return Forecast.of(Panel.ofColumns(future, series, means))
                .withVariance((step, i) -> variances[i][step])
                .withResponses(i -> {
                    SeriesForecast one = ofSeries.apply(i);
                    return one.errors().get().toResponses(Arrays.copyOf(one.means(), one.means().length - horizon));
                });
    }

    private static double[] last(double[] values, int count) {
        return values.length == count ? values : Arrays.copyOfRange(values, values.length - count, values.length);
    }

    /** Gathers the forecasts of the standardized series, for the periods after a span. */
    public static Forecast standardized(
            Scaling scaling, Timeline span, int horizon, IntFunction<SeriesForecast> ofKept) {
        return of(span.next(Forecast.requireHorizon(horizon)), scaling.series(), i -> {
            int position = scaling.position()[i];
            SeriesForecast z = position < 0 ? SeriesForecast.noise(new double[horizon]) : ofKept.apply(position);
            int rows = z.means().length;
            double[] means = new double[rows];
            double[] variances = new double[rows];
            for (int row = 0; row < rows; row++) {
                means[row] = scaling.mean()[i] + scaling.changeToUnits(i, z.means()[row]);
                variances[row] = scaling.varianceToUnits(i, z.variances()[row]);
            }
            double deviation = Math.sqrt(scaling.varianceToUnits(i, 1));
            return new SeriesForecast(
                    means, variances, () -> z.errors().get().scaledRows(Vectors.of(rows, row -> deviation)));
        });
    }

    /** Does the same after a model's rows, and checks the forecasts against them. */
    public static Forecast after(Scaling scaling, Panel rows, int horizon, IntFunction<SeriesForecast> ofKept) {
        return standardized(scaling, rows.timeline(), horizon, ofKept).checkedAgainst(rows);
    }
}
