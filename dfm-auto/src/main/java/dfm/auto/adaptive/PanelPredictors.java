package dfm.auto.adaptive;

import dfm.core.data.OwnPeriods;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The panel as {@link PanelRegression} sees it. Each series gives three predictors: its one-step error, its stationary value,
 * and an exponential average of that. All are clipped, and zero in a gap.
 *
 * @param predictors periods by three blocks of series
 * @param errors periods by series, over their moving standard deviations
 */
record PanelPredictors(Dense predictors, Dense errors) {
    /** A Gaussian value passes this once in 2,000 periods, and beyond it one period would decide a regression. */
    private static final double CLIP = 3.5;

    /** The average spans about a quarter of months, which is how long activity takes to show a turn. */
    private static final double DECAY = 0.75;

    /** The median of a squared standard normal value. */
    private static final double MEDIAN_SQUARE = 0.4549;

    /** Even series that move as one pass this many calm variances in only one period in twenty. */
    private static final double TURBULENT = 8;

    /** The median of fewer series is a single series' shock. */
    private static final int FEWEST_SERIES = 4;

    /** Returns the last {@code periods} rows. */
    static PanelPredictors of(List<SeriesModel> models, List<OwnPeriods> all, int periods) {
        return ofRuns(models, i -> models.get(i).main().map(filter -> filter.new Run(all.get(i))), periods);
    }

    /** Does the same, given the run of each series' main filter. */
    static PanelPredictors ofRuns(List<SeriesModel> models, IntFunction<Optional<LinearFilter.Run>> runs, int periods) {
        int n = models.size();
        PanelPredictors panel = new PanelPredictors(new Dense(periods, 3 * n), new Dense(periods, n));
        for (int i = 0; i < n; i++) {
            int series = i;
            if (models.get(i).stride() == 1) {
                runs.apply(i).ifPresent(run -> panel.put(series, run));
            }
        }
        return panel;
    }

    private void put(int i, LinearFilter.Run run) {
        double[] own = run.errors();
        double[] variances = run.variances();
        double[] z = run.values();
        double average = 0;
        for (int t = 0; t < z.length; t++) {
            int row = errors.rows() - z.length + t;
            average = DECAY * average + (1 - DECAY) * clip(z[t]);
            if (row >= 0) {
                errors.set(row, i, clip(own[t] / Math.sqrt(variances[t])));
                predictors.set(row, i, errors.get(row, i));
                predictors.set(row, errors.columns() + i, clip(z[t]));
                predictors.set(row, 2 * errors.columns() + i, average);
            }
        }
    }

    /**
     * Returns the calm variances that the last rows' shocks to the whole panel add to every series' next one. A row's size is
     * its median squared error, so a few series cannot make it.
     */
    double turbulence() {
        double turbulence = 0;
        for (int t = 0; t < errors.rows(); t++) {
            double[] squares = Arrays.stream(errors.row(t))
                    .filter(error -> error != 0)
                    .map(error -> error * error)
                    .toArray();
            double size = squares.length < FEWEST_SERIES ? 0 : Vectors.median(squares) / MEDIAN_SQUARE;
            turbulence = ErrorVariance.SHOCK_DECAY * turbulence + Math.max(0, size - TURBULENT);
        }
        return turbulence;
    }

    private static double clip(double z) {
        return Double.isNaN(z) ? 0 : Vectors.clipped(z, CLIP);
    }
}
