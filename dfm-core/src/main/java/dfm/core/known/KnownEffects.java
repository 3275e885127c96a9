package dfm.core.known;

import dfm.api.Panel;
import dfm.core.data.OwnPeriods;
import dfm.core.model.Lags;
import dfm.core.model.OwnLagRegression;
import dfm.core.model.SeasonalMeans;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The regression of each series on the known ones and their lags.
 *
 * @param centres the known series' means, from which their effects count
 * @param slopes targets by regressors: the known series at lag 0, then at lag 1, and so on
 */
record KnownEffects(double[] centres, Dense slopes) {
    /** Cochrane and Orcutt's iteration has all but settled after this many rounds. */
    private static final int ROUNDS = 4;

    /** A regressor of which the seasons leave less than this share is one of them. */
    private static final double ABSORBED = 1e-10;

    int lags() {
        return slopes.columns() / centres.length - 1;
    }

    /** Fits each target by feasible generalized least squares, with seasonal means and autoregressive errors. */
    static KnownEffects fit(Panel targets, Panel known, KnownDesign design) {
        double[] centres = Vectors.of(known.seriesCount(), k -> Vectors.mean(Vectors.observed(known.column(k))));
        Dense x = regressors(known, centres, design.lags());
        double[][] slopes = new double[targets.seriesCount()][];
        Arrays.setAll(slopes, i -> fit(OwnPeriods.of(targets, i, targets.stride(i)), x, design));
        return new KnownEffects(centres, Dense.ofRows(slopes));
    }

    /** A gap stays a gap at lag 0. At longer lags it takes the value after it, as do the rows before the first. */
    private static Dense regressors(Panel known, double[] centres, int lags) {
        int width = centres.length;
        Dense x = new Dense(known.periods(), width * (lags + 1));
        for (int t = 0; t < x.rows(); t++) {
            for (int column = 0; column < x.columns(); column++) {
                int row = t - column / width;
                double value = row < 0 ? Double.NaN : known.get(row, column % width) - centres[column % width];
                x.set(t, column, Double.isNaN(value) && column >= width ? x.get(t, column - width) : value);
            }
        }
        return x;
    }

    private static double[] fit(OwnPeriods series, Dense x, KnownDesign design) {
        int width = x.columns();
        Dense rows = Dense.of(
                series.values().length,
                width + 1,
                (t, k) -> k == width ? series.values()[t] : x.get(series.firstRow() + t * series.stride(), k));
        boolean[] gap = new boolean[rows.rows()];
        IntStream.range(0, gap.length).forEach(t -> gap[t] = Double.isNaN(Vectors.sum(rows.row(t))));
        double[][] adjusted = new double[width + 1][];
        Arrays.setAll(adjusted, k -> withoutSeasons(rows.column(k), gap, series, design.period()));
        Dense data = Dense.ofRows(adjusted).transpose();
        double[] slopes = new double[width];
        double[] filter = {1};
        for (int round = 0; round < (design.errorLags() == 0 ? 1 : ROUNDS); round++) {
            Dense filtered = filtered(data, filter, gap);
            if (filtered.rows() < 2 * width + 2) {
                break;
            }
            slopes = solve(filtered.centred().gram(), filtered.rows(), design);
            double[] weights = Vectors.scaled(Arrays.copyOf(slopes, width + 1), -1);
            weights[width] = 1;
            double[] own = OwnLagRegression.closingGaps(data.times(weights), 1, design.errorLags(), 0)
                    .slopes();
            filter = Vectors.of(own.length + 1, lag -> lag == 0 ? 1 : -own[lag - 1]);
        }
        return slopes;
    }

    private static double[] withoutSeasons(double[] column, boolean[] gap, OwnPeriods series, int period) {
        double[] x = Vectors.of(column.length, t -> gap[t] ? Double.NaN : column[t]);
        SeasonalMeans seasons = SeasonalMeans.of(x, t -> series.position(t, period), period);
        double total = Vectors.sum(Vectors.of(period, seasons::rawSquares));
        double kept = Vectors.sum(seasons.squares()) > ABSORBED * ABSORBED * total ? 1 : 0;
        return Vectors.of(x.length, t -> kept * (x[t] - seasons.means()[series.position(t, period)]));
    }

    private static Dense filtered(Dense data, double[] filter, boolean[] gap) {
        int[] usable = Lags.usableRows(gap.length, filter.length - 1, t -> gap[t]);
        return Dense.of(usable.length, data.columns(), (row, k) -> {
            double sum = 0;
            for (int lag = 0; lag < filter.length; lag++) {
                sum += filter[lag] * data.get(usable[row] - lag, k);
            }
            return sum;
        });
    }

    /** Least squares; if shrunk, then James and Stein's 1 - 1 / F on each slope, so that a useless regressor costs little. */
    private static double[] solve(Dense moments, int rows, KnownDesign design) {
        int width = moments.rows() - 1;
        Dense gram = moments.block(0, 0, width, width);
        double[] cross = moments.block(0, width, width, 1).data();
        double[] slopes = Regression.solve(gram, cross);
        double noise = Math.max(0, moments.get(width, width) - Vectors.dot(slopes, cross)) / (rows - width - 1);
        if (!design.shrunk() || noise == 0) {
            return slopes;
        }
        // The ridge whose prior variance for each slope is its squared estimate less its sampling variance.
        double[] variances =
                Vectors.scaled(Regression.solve(gram, Dense.identity(width)).diagonal(), noise);
        double[] prior = Vectors.of(width, k -> Math.sqrt(Math.max(0, slopes[k] * slopes[k] - variances[k]) / noise));
        double[] scaled = Regression.solve(
                gram.scaledRows(prior).scaledColumns(prior).plus(Dense.identity(width)),
                Vectors.of(width, k -> prior[k] * cross[k]));
        return Vectors.of(width, k -> prior[k] * scaled[k]);
    }

    /** Returns the effects on each target in each row: rows by targets. */
    Dense in(Panel known) {
        return regressors(known, centres, lags()).timesTranspose(slopes);
    }

    /** Returns what the known series leave of the targets. */
    Panel removeFrom(Panel targets, Panel known) {
        Dense effects = in(known);
        return targets.withValues((t, i) -> targets.get(t, i) - effects.get(t, i));
    }
}
