package dfm.auto.adaptive;

import dfm.core.data.OwnPeriods;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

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
        int n = models.size();
        Dense predictors = new Dense(periods, 3 * n);
        Dense errors = new Dense(periods, n);
        for (int i = 0; i < n; i++) {
            SeriesModel model = models.get(i);
            if (model.stride() == 1 && !model.filters().isEmpty()) {
                LinearFilter filter = model.main().orElseThrow();
                OwnPeriods series = all.get(i);
                double[] own = filter.new Run(series, 0).errors();
                double[] variances = ErrorVariance.path(own, filter.robust());
                double[] z = filter.form().standardize(series);
                double average = 0;
                for (int t = 0; t < z.length; t++) {
                    int row = periods - z.length + t;
                    average += (1 - DECAY) * (clip(z[t]) - average);
                    if (row >= 0) {
                        errors.set(row, i, clip(own[t] / Math.sqrt(variances[t])));
                        predictors.set(row, i, errors.get(row, i));
                        predictors.set(row, n + i, clip(z[t]));
                        predictors.set(row, 2 * n + i, average);
                    }
                }
            }
        }
        return new PanelPredictors(predictors, errors);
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
