package dfm.periodic;

import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.core.data.Asinh;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.data.SeasonGrid;
import dfm.core.forecast.Normal;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.SeasonalMeans;
import dfm.core.store.IfAbsent;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What comes off the standardized series before their seasons: spikes, by a transform, and the means of a longer cycle.
 *
 * @param transforms one for each kept series, or none
 * @param longMeans the longer cycle's seasons by kept series; no rows if there is none
 */
record Preadjustment(
        @IfAbsent List<Asinh> transforms, @IfAbsent Dense longMeans) {
    /** The long cycle's means are those of what the short one leaves, shrunk band by band, which makes them smooth. */
    static Preadjustment of(FactorWindow window, int period, Parameters settings) {
        Dense z = window.observed();
        List<Asinh> transforms = settings.get(PeriodicSettings.ASINH)
                ? IntStream.range(0, z.columns())
                        .mapToObj(i -> Asinh.of(z.column(i)))
                        .toList()
                : List.of();
        Preadjustment stabilizing = new Preadjustment(transforms, new Dense(0, 0));
        if (settings.get(PeriodicSettings.LONG_PERIOD).isEmpty()) {
            return stabilizing;
        }
        int longPeriod = settings.get(PeriodicSettings.LONG_PERIOD).get();
        if (longPeriod <= period || window.length() < 2L * longPeriod) {
            throw new InputException("long-period=" + longPeriod + " must be above the period of " + period
                    + ", and fit twice into the window of " + window.length()
                    + " rows. Give more data, or another long-period.");
        }
        Timeline calendar = window.timeline();
        Dense stable = stabilizing.remove(z, calendar);
        SeasonGrid grid = SeasonGrid.of(calendar, longPeriod, 0);
        SeasonalProfile profile = new SeasonalProfile(longPeriod, grid.first(), true);
        double[][] means = new double[z.columns()][];
        Arrays.setAll(means, i -> {
            double[] x = stable.column(i);
            double[] shortMeans = SeasonalMeans.of(x, t -> calendar.position(t, period), period)
                    .means();
            return profile.means(
                    grid.spread(Vectors.of(x.length, t -> x[t] - shortMeans[calendar.position(t, period)])));
        });
        return new Preadjustment(transforms, Dense.ofRows(means).transpose());
    }

    private boolean isNone() {
        return transforms.isEmpty() && longMeans.rows() == 0;
    }

    private double longMean(Timeline calendar, int row, int i) {
        return longMeans.rows() == 0 ? 0 : longMeans.get(calendar.position(row, longMeans.rows()), i);
    }

    Dense remove(Dense z, Timeline calendar) {
        return isNone()
                ? z
                : Dense.of(
                        z.rows(),
                        z.columns(),
                        (t, i) -> (transforms.isEmpty()
                                        ? z.get(t, i)
                                        : transforms.get(i).apply(z.get(t, i)))
                                - longMean(calendar, t, i));
    }

    Dense restore(Dense adjusted, Timeline calendar) {
        return Dense.of(adjusted.rows(), adjusted.columns(), (t, i) -> {
            double value = adjusted.get(t, i) + longMean(calendar, t, i);
            return transforms.isEmpty() ? value : transforms.get(i).invert(value);
        });
    }

    /** Restores a kept series' forecasts of the rows after a span. */
    SeriesForecast restore(SeriesForecast adjusted, Timeline span, int i) {
        int horizon = adjusted.means().length;
        SeriesForecast stable = isNone()
                ? adjusted
                : adjusted.affine(
                        Vectors.of(horizon, step -> longMean(span, span.size() + step, i)),
                        Vectors.of(horizon, step -> 1));
        return transforms.isEmpty() ? stable : stable.inverted(transforms.get(i));
    }

    /** Gives a restored forecast the quantiles that are Gaussian under the transform. */
    Forecast withQuantiles(Forecast forecast, Scaling scaling) {
        if (transforms.isEmpty()) {
            return forecast;
        }
        Panel median = forecast.mean();
        Panel variance = forecast.variance().orElseThrow();
        return forecast.withQuantiles(probability -> {
            double score = Normal.quantile(probability);
            return median.withValues((step, i) -> {
                if (scaling.position()[i] < 0) {
                    return median.get(step, i);
                }
                Asinh standardized = transforms.get(scaling.position()[i]);
                Asinh inUnits = new Asinh(
                        scaling.mean()[i] + scaling.scale()[i] * standardized.centre(),
                        scaling.scale()[i] * standardized.scale());
                double stable = inUnits.apply(median.get(step, i));
                return inUnits.invert(stable + score * Math.sqrt(variance.get(step, i)) / inUnits.slope(stable));
            });
        });
    }
}
