package dfm.auto.adaptive;

import dfm.core.data.OwnPeriods;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One series' forecasts: those of its filters, mixed by their weights. Their disagreement counts as error. */
final class FilterMixture {
    /** Sums of many such variances still fit a double. */
    private static final double LARGEST_VARIANCE = Double.MAX_VALUE / 64;

    private final List<LinearFilter.Continuation> paths;
    private final double[] weights;
    /** For each row of the result, its own period counted from the first after the last value. */
    private final int[] ahead;

    private final double[] means;

    private FilterMixture(FilterRuns own, PanelOutlook panel, int unpublished, int horizon) {
        OwnPeriods series = own.series();
        double[] expected = panel.expected();
        int known = series.values().length;
        int next = OwnPeriods.lastObserved(series.values()) + 1;
        IntToDoubleFunction surprise = t -> t >= known && t - known < expected.length ? expected[t - known] : 0;
        paths = own.runs().stream()
                .map(run -> run.forecast(series.indexAfter(horizon), surprise, panel.turbulence()))
                .toList();
        weights =
                own.model().filters().stream().mapToDouble(LinearFilter::weight).toArray();
        ahead = IntStream.rangeClosed(1 - unpublished, horizon)
                .map(step -> series.indexAfter(step) - next)
                .toArray();
        means = new double[ahead.length];
        for (int f = 0; f < weights.length; f++) {
            Vectors.addScaled(means, weights[f], byRow(paths.get(f).levels()));
        }
    }

    /** Forecasts a series' unpublished rows and the steps. */
    static SeriesForecast forecast(FilterRuns own, PanelOutlook panel, int horizon) {
        SeriesModel model = own.model();
        OwnPeriods series = own.series();
        if (model.filters().isEmpty() || series.values().length == 0) {
            return SeriesForecast.noise(Vectors.of(horizon, step -> model.variance()))
                    .affine(Vectors.of(horizon, step -> model.mean()), Vectors.of(horizon, step -> 1));
        }
        FilterMixture mixture =
                new FilterMixture(own, panel, SeriesForecast.unpublishedRows(series.rowsAfterLast()), horizon);
        return new SeriesForecast(
                mixture.means,
                mixture.variances(),
                () -> mixture.errors(horizon, panel.exposures().get()));
    }

    private double[] byRow(double[] byPeriod) {
        return Vectors.of(ahead.length, row -> byPeriod[ahead[row]]);
    }

    private int shocks() {
        return ahead[ahead.length - 1] + 1;
    }

    private double[] variances() {
        double[] sums = new double[means.length];
        for (int f = 0; f < weights.length; f++) {
            double[] squares = new double[shocks()];
            for (int shock = 0; shock < squares.length; shock++) {
                double[] effects = paths.get(f).effects().apply(shock);
                for (int k = shock; k < squares.length; k++) {
                    squares[k] += effects[k] * effects[k];
                }
            }
            for (int row = 0; row < sums.length; row++) {
                double disagreement = paths.get(f).levels()[ahead[row]] - means[row];
                sums[row] = Math.min(
                        LARGEST_VARIANCE, sums[row] + weights[f] * (squares[ahead[row]] + disagreement * disagreement));
            }
        }
        return sums;
    }

    /** The filters' mean response to each future shock is shared with the panel. What they disagree on is the series' own. */
    private ErrorResponses errors(int horizon, double[] exposures) {
        List<Dense> responses = paths.stream()
                .map(path -> Dense.ofRows(IntStream.range(0, shocks())
                                .mapToObj(shock -> byRow(path.effects().apply(shock)))
                                .toArray(double[][]::new))
                        .transpose())
                .toList();
        Dense mean = IntStream.range(0, weights.length)
                .mapToObj(f -> responses.get(f).scaled(weights[f]))
                .reduce(Dense::plus)
                .orElseThrow();
        int firstFuture = ahead[ahead.length - horizon];
        double unshared = Math.sqrt(Math.max(0, 1 - Vectors.dot(exposures, exposures)));
        List<Dense> own =
                new ArrayList<>(List.of(mean.scaledColumns(Vectors.of(shocks(), k -> k < firstFuture ? 1 : unshared))));
        for (int f = 0; f < weights.length && weights.length > 1; f++) {
            double[] levels = byRow(paths.get(f).levels());
            Dense disagreement = Dense.of(levels.length, 1, (row, unused) -> levels[row] - means[row]);
            own.add(Dense.beside(List.of(responses.get(f).minus(mean), disagreement))
                    .scaled(Math.sqrt(weights[f])));
        }
        int width = exposures.length;
        return new ErrorResponses(
                Dense.of(
                        ahead.length,
                        (shocks() - firstFuture) * width,
                        (row, k) -> mean.get(row, firstFuture + k / width) * exposures[k % width]),
                Dense.beside(own));
    }
}
