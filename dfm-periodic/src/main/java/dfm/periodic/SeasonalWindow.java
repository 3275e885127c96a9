package dfm.periodic;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.GapFiller;
import dfm.core.data.Outliers;
import dfm.core.data.SeasonGrid;
import dfm.core.model.SeasonalMeans;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows that an estimator of the family works on.
 *
 * @param values the deseasonalized rows on their {@link SeasonGrid}, with NaN for gaps
 * @param first the season of the first row
 * @param warnings those of the window, to which each later step adds its own
 */
record SeasonalWindow(FactorWindow window, Deseasonalizer seasons, Dense values, int first, List<Warning> warnings) {
    /**
     * Cuts the window and deseasonalizes it.
     *
     * @param factors the number of factors that the window must be able to hold
     * @throws InputException without a period, or with fewer than two cycles
     */
    static SeasonalWindow prepare(Panel history, Parameters settings, int factors, SeriesScale scale) {
        Timeline calendar = history.timeline();
        if (calendar.period() == 1 && settings.get(PeriodicSettings.PERIOD).isEmpty()) {
            throw new InputException(
                    "The calendar (" + calendar.cadence() + ") has no seasons. Give their number, such as period=12, "
                            + "or period=1 for none. dfm inspect tests the data for a period.");
        }
        int period = settings.get(PeriodicSettings.PERIOD).orElse(calendar.period());
        FactorWindow window = FactorWindow.prepare(
                SeasonGrid.aligned(history, settings),
                FactorSettings.of(settings).withFactors(factors),
                0,
                3);
        if (window.length() < 2 * period) {
            throw new InputException("Too few rows: a period of " + period + " needs two full cycles, which is "
                    + 2 * period + " rows, and the window has " + window.length()
                    + ". Give more data, or a shorter period.");
        }
        Deseasonalizer seasons = Deseasonalizer.of(window, period, scale, settings);
        return new SeasonalWindow(
                window,
                seasons,
                seasons.remove(window.data()),
                seasons.first(window.timeline()),
                warnings(window, period));
    }

    /** A peak of the season is no outlier. So a period counts as extreme only if it is so among the others of its season too. */
    private static List<Warning> warnings(FactorWindow window, int period) {
        List<Warning> warnings = new ArrayList<>(window.warnings());
        if (warnings.removeIf(warning -> warning.kind().equals("extreme"))) {
            Dense z = GapFiller.withZeros(window.observed());
            List<SeasonalMeans> seasons = IntStream.range(0, z.columns())
                    .mapToObj(i ->
                            SeasonalMeans.of(z.column(i), t -> window.timeline().position(t, period), period))
                    .toList();
            warnings.addAll(Outliers.extremePeriod(
                    Dense.of(z.rows(), z.columns(), (t, i) -> {
                        SeasonalMeans all = seasons.get(i);
                        int m = window.timeline().position(t, period);
                        double others = all.counts()[m] - 1;
                        double value = z.get(t, i);
                        double mean = (all.counts()[m] * all.means()[m] - value) / others;
                        double variance = (all.rawSquares(m) - value * value) / others - mean * mean;
                        return Math.min(
                                Math.abs(value),
                                Math.abs(value - mean) / Math.sqrt(Math.max(Eigen.NEGLIGIBLE, variance)));
                    }),
                    window.timeline()));
        }
        return warnings;
    }

    int period() {
        return seasons.period();
    }

    /** Fills gaps by iterated PCA. */
    static Dense filled(Dense values, int factors) {
        return GapFiller.hasGaps(values) ? GapFiller.fit(values, factors).fill(values) : values;
    }

    /** Copies some rows of a matrix. */
    static Dense select(Dense values, int[] rows) {
        return Dense.of(rows.length, values.columns(), (t, i) -> values.get(rows[t], i));
    }
}
