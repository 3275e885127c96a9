package dfm.auto.adaptive;

import dfm.api.Panel;
import dfm.core.data.GapFiller;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.TargetedRidge;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What the series that are already published say of those that lag: a series' one-step error in each row that it lacks is
 * regressed on the others' errors in that row. Errors are free of levels, seasons and changing volatility. Not thread-safe.
 */
public final class SamePeriod {
    /** The regressions take this many last rows, which give a correlation to about 0.05. */
    private static final int ROWS = 360;

    /** They choose among this many series at most, evenly spaced, and keep a few. That bounds the cost of a wide panel. */
    private static final int CANDIDATES = 300;

    private static final int REGRESSORS = 20;

    /** An error counts up to this many standard deviations in the estimation, and up to ten times as many in its own row. */
    private static final double ORDINARY = 3.5;

    private static final double LARGEST = 35;

    /** What lies beyond the ordinary is taken to be uncertain by this share. */
    private static final double EXTRAPOLATION = 0.3;

    /** A regression that explains less of an error is not worth its noise. */
    private static final double LEAST_EXPLAINED = 0.03;

    private final List<SeriesModel> models;
    private final List<OwnPeriods> series;
    private final int rows;
    private final Supplier<Dense> errors = Lazy.of(this::errors);
    private final Map<List<Integer>, Dense> designs = new HashMap<>();

    /** The estimates of a series' unpublished rows, with the variances of their errors. */
    public record Estimate(double[] means, double[] variances) {}

    SamePeriod(List<SeriesModel> models, Panel panel) {
        this.models = models;
        rows = Math.min(ROWS, panel.periods());
        series = AdaptiveModel.ownPeriods(models, panel, ROWS);
    }

    private boolean takesPart(int i) {
        return models.get(i).stride() == 1
                && !models.get(i).filters().isEmpty()
                && series.get(i).values().length > 0;
    }

    /** Returns rows by series: the errors over their moving standard deviations, and NaN in a gap. */
    private Dense errors() {
        Dense all = Dense.of(rows, models.size(), (t, i) -> Double.NaN);
        IntStream.range(0, models.size()).filter(this::takesPart).forEach(i -> {
            LinearFilter filter = models.get(i).main().orElseThrow();
            double[] own = filter.new Run(series.get(i)).errors();
            double[] variances = ErrorVariance.path(own, filter.robust());
            int length = series.get(i).values().length;
            for (int t = Math.max(0, length - rows); t < length; t++) {
                all.set(rows - length + t, i, Vectors.clipped(own[t] / Math.sqrt(variances[t]), LARGEST));
            }
        });
        return all;
    }

    /** Estimates a series' unpublished rows, unless it has none or the others say nothing of them. */
    public Optional<Estimate> estimate(int i) {
        int lag = takesPart(i) ? SeriesForecast.unpublishedRows(series.get(i).rowsAfterLast()) : 0;
        if (lag == 0 || lag >= rows) {
            return Optional.empty();
        }
        SeriesForecast alone = FilterMixture.forecast(
                FilterRuns.of(models.get(i), series.get(i)),
                new PanelOutlook(new double[0], 0, () -> new double[0]),
                1);
        Dense effects = alone.errors().get().own(); // its first columns are the shocks of the unpublished rows
        double[] means = Arrays.copyOf(alone.means(), lag);
        double[] variances = Arrays.copyOf(alone.variances(), lag);
        double[] target = Arrays.stream(errors.get().column(i))
                .map(error -> Vectors.clipped(error, ORDINARY))
                .toArray();
        Map<List<Integer>, TargetedRidge> fits = new HashMap<>();
        boolean informed = false;
        for (int k = 0; k < lag; k++) {
            double[] now = errors.get().row(rows - lag + k);
            List<Integer> published = candidates(now);
            TargetedRidge ridge =
                    fits.computeIfAbsent(published, same -> TargetedRidge.fit(design(same), target, REGRESSORS));
            if (1 - ridge.unexplained() >= LEAST_EXPLAINED) {
                informed = true;
                double shock = ridge.predict(j -> now[published.get(j)]) - ridge.predict(j -> 0);
                double beyond = shock
                        + ridge.intercept()
                        - ridge.predict(j -> Vectors.clipped(now[published.get(j)], ORDINARY));
                double change = Math.pow(EXTRAPOLATION * beyond, 2) - (1 - ridge.unexplained());
                for (int row = k; row < lag; row++) {
                    means[row] += effects.get(row, k) * shock;
                    variances[row] = Math.max(0, variances[row] + change * effects.get(row, k) * effects.get(row, k));
                }
            }
        }
        return informed ? Optional.of(new Estimate(means, variances)) : Optional.empty();
    }

    private static List<Integer> candidates(double[] row) {
        int[] all = IntStream.range(0, row.length)
                .filter(j -> !Double.isNaN(row[j]))
                .toArray();
        int count = Math.min(CANDIDATES, all.length);
        return IntStream.range(0, count)
                .mapToObj(k -> all[(int) ((long) k * all.length / count)])
                .toList();
    }

    private Dense design(List<Integer> published) {
        return designs.computeIfAbsent(
                published,
                same -> GapFiller.withZeros(Dense.of(
                        rows,
                        same.size(),
                        (t, j) -> Vectors.clipped(errors.get().get(t, same.get(j)), ORDINARY))));
    }
}
