package dfm.periodic;

import dfm.api.Forecast;
import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Outliers;
import dfm.core.data.Scaling;
import dfm.core.data.SeasonGrid;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.SeriesForecast;
import dfm.core.store.IfAbsent;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The way from a panel to deseasonalized values and back (step 1).
 *
 * @param means seasons by kept series, in standardized units
 * @param scales the same for what the deviations are divided by
 * @param before what comes off first
 */
record Deseasonalizer(
        Frequency frequency,
        Outliers outliers,
        Scaling scaling,
        Dense means,
        Dense scales,
        @IfAbsent Preadjustment before) {

    Deseasonalizer {
        if (means.rows() < 1
                || means.columns() != scaling.kept().length
                || scales.data().length != means.data().length) {
            throw new IllegalArgumentException("There must be a mean and a scale for each season and series.");
        }
    }

    static Deseasonalizer of(FactorWindow window, int period, SeriesScale scale, Parameters settings) {
        Preadjustment before = Preadjustment.of(window, period, settings);
        SeasonGrid grid = SeasonGrid.of(window.timeline(), period, 0);
        Dense z = grid.spread(before.remove(window.observed(), window.timeline()));
        int first = grid.first();
        SeasonalProfile profile = new SeasonalProfile(period, first, settings.get(PeriodicSettings.SHRINK_SEASONS));
        double[][] means = new double[z.columns()][];
        double[][] variances = new double[z.columns()][];
        for (int i = 0; i < means.length; i++) {
            double[] x = z.column(i);
            double[] mean = profile.means(x);
            double[] deviations = Vectors.of(x.length, t -> x[t] - mean[(first + t) % period]);
            double overall = profile.variance(deviations);
            means[i] = mean;
            variances[i] =
                    scale == SeriesScale.SEASONAL ? profile.variances(deviations) : Vectors.of(period, m -> overall);
        }
        double[] units = Arrays.stream(window.scaling().kept())
                .mapToDouble(i -> window.scaling().scale()[i])
                .toArray();
        // One divisor for the whole panel changes no result, and keeps the values near 1.
        double shared = Math.sqrt(Vectors.mean(Vectors.of(units.length, i -> variances[i][0] * units[i] * units[i])));
        return new Deseasonalizer(
                window.timeline().frequency(),
                window.outliers(),
                window.scaling(),
                Dense.ofRows(means).transpose(),
                Dense.of(
                        period,
                        units.length,
                        (m, i) -> scale == SeriesScale.NONE ? shared / units[i] : Math.sqrt(variances[i][m])),
                before);
    }

    int period() {
        return means.rows();
    }

    /** Returns the season of the first row. */
    int first(Timeline timeline) {
        return timeline.position(0, period());
    }

    /** Returns the season of the last row. */
    int last(Timeline timeline) {
        return timeline.position(timeline.size() - 1, period());
    }

    SeasonGrid grid(Timeline timeline) {
        return SeasonGrid.of(timeline, period(), 0);
    }

    /** Returns the slots of the {@link #grid} by kept series, with NaN for gaps. */
    Dense remove(Panel rows) {
        Dense z =
                grid(rows.timeline()).spread(before.remove(scaling.standardize(outliers.clip(rows)), rows.timeline()));
        int first = first(rows.timeline());
        return Dense.of(z.rows(), z.columns(), (t, i) -> {
            int m = (first + t) % period();
            return (z.get(t, i) - means.get(m, i)) / scales.get(m, i);
        });
    }

    private Dense standardized(int first, Dense values) {
        return Dense.of(values.rows(), values.columns(), (t, i) -> {
            int m = (first + t) % period();
            return means.get(m, i) + scales.get(m, i) * values.get(t, i);
        });
    }

    /** Maps deseasonalized slots to rows in the panel's units. */
    Panel restore(Timeline timeline, Dense values) {
        return scaling.toUnits(
                timeline, before.restore(grid(timeline).gather(standardized(first(timeline), values)), timeline));
    }

    /** Returns the size, in the panel's units, of a deseasonalized 1 of each kept series. */
    double[] units(int season) {
        int[] kept = scaling.kept();
        return Vectors.of(kept.length, i -> scaling.scale()[kept[i]] * scales.get(season, i));
    }

    /** Gathers the deseasonalized forecasts of the periods after some rows. */
    Forecast forecast(Panel rows, int horizon, IntFunction<SeriesForecast> ofKept) {
        Timeline span = rows.timeline();
        int[] seasons = IntStream.range(0, horizon)
                .map(step -> span.position(span.size() + step, period()))
                .toArray();
        IntFunction<SeriesForecast> seasonal = i -> ofKept.apply(i)
                .affine(
                        Vectors.of(horizon, step -> means.get(seasons[step], i)),
                        Vectors.of(horizon, step -> scales.get(seasons[step], i)));
        return before.withQuantiles(
                JointForecast.after(scaling, rows, horizon, i -> before.restore(seasonal.apply(i), span, i)), scaling);
    }

    /** Returns the latest rows of the model's series in other data, with the seasons of the span that it was fitted to. */
    Panel rowsOf(Panel history, Timeline span, Parameters settings) {
        if (history.timeline().frequency() != frequency
                || history.timeline().cadence().months() != span.cadence().months()
                || history.periods() == 0) {
            throw new InputException("The model needs rows that are " + span.cadence()
                    + " to tell their seasons, and the data is " + history.timeline() + ". Fit it to this data.");
        }
        return history.select(scaling.series())
                .withSeasonsOf(span)
                .last(settings.get(FactorSettings.WINDOW).orElse(history.periods()));
    }

    /** Returns its argument, or refuses a season that does not exist. */
    int require(int season) {
        if (season < 0 || season >= period()) {
            throw new InputException("There is no season " + season + ": they run from 0 to " + (period() - 1) + ".");
        }
        return season;
    }
}
