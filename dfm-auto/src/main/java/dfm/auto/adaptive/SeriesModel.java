package dfm.auto.adaptive;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.model.SeasonalMeans;
import dfm.core.store.StoredAs;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A series' forecasts from its own past: a weighted filter for each stationary form of it.
 *
 * @param filters none if the series is too short or does not vary
 * @param mean what such a series forecasts
 * @param variance its variance
 * @param stride the rows in one period of the series
 */
record SeriesModel(@StoredAs("rules") List<LinearFilter> filters, double mean, double variance, int stride) {
    private static final List<Transform> FORMS = List.of(Transform.NONE, Transform.DIFF, Transform.LOGDIFF);

    /** With fewer values, a first lag and a variance cannot both be told. */
    private static final int FEWEST_VALUES = 8;

    /** A variance below this share of the squared mean is rounding error, as in {@link Scaling}. */
    private static final double FLAT = 1e-26;

    /** The powers of the likelihoods. Priors are compared fairly by theirs. */
    private static final double PRIOR_POWER = 0.8;

    /** Forms differ most at long horizons, of which one-step errors say little, so they stay mixed for longer. */
    private static final double FORM_POWER = 0.3;

    /** A form with less weight is not worth its time. */
    private static final double NEGLIGIBLE_WEIGHT = 0.02;

    /** Forms are compared under Student's t with the tails that are typical of economic series. */
    private static final double DEGREES_OF_FREEDOM = 8;

    /** Keeps the logarithm finite where the variance is next to zero. */
    private static final double LARGEST_RATIO = 1e100;

    /** A filter before the forms are weighed, with the log-likelihood that it has gained by chance. */
    private record Candidate(LinearFilter filter, double cost) {}

    /** Fits all series together, since they share what they learn of priors and forms. */
    static List<SeriesModel> fit(Panel window, double ranges, ModelAveraging pool) {
        int period = StationaryForm.shortestCycle(window.timeline());
        List<OwnPeriods> series = IntStream.range(0, window.seriesCount())
                .mapToObj(i -> OwnPeriods.of(window, i, window.stride(i)))
                .toList();
        List<SeriesModel> models =
                new ArrayList<>(series.stream().map(SeriesModel::flat).toList());
        int[] varying = IntStream.range(0, series.size())
                .filter(i -> Vectors.observed(series.get(i).values()).length >= FEWEST_VALUES
                        && models.get(i).variance > FLAT * Math.pow(models.get(i).mean, 2))
                .toArray();
        List<OwnPeriods> fitted = Arrays.stream(varying).mapToObj(series::get).toList();
        List<List<Optional<Candidate>>> byForm = FORMS.stream()
                .map(transform -> candidates(fitted, transform, period, ranges, pool))
                .toList();
        IntFunction<List<Optional<Candidate>>> ofSeries =
                j -> byForm.stream().map(form -> form.get(j)).toList();
        List<double[]> weights = pool.posteriors(
                IntStream.range(0, varying.length)
                        .mapToObj(j -> logEvidence(ofSeries.apply(j), fitted.get(j)))
                        .toList(),
                FORM_POWER);
        for (int j = 0; j < varying.length; j++) {
            models.set(varying[j], models.get(varying[j]).with(ofSeries.apply(j), weights.get(j)));
        }
        return List.copyOf(models);
    }

    private static SeriesModel flat(OwnPeriods series) {
        SeasonalMeans sums = SeasonalMeans.of(series.values(), t -> 0, 1);
        double count = sums.counts()[0];
        return new SeriesModel(
                List.of(), count == 0 ? Double.NaN : sums.means()[0], sums.squares()[0] / count, series.stride());
    }

    private SeriesModel with(List<Optional<Candidate>> candidates, double[] weights) {
        double[] kept =
                Vectors.normalized(Vectors.of(weights.length, f -> weights[f] > NEGLIGIBLE_WEIGHT ? weights[f] : 0));
        return new SeriesModel(
                IntStream.range(0, kept.length)
                        .filter(f -> kept[f] > 0)
                        .mapToObj(f -> candidates.get(f).orElseThrow().filter.weighted(kept[f]))
                        .toList(),
                mean,
                variance,
                stride);
    }

    /** Averages each series' regressions in one form, if that suits the series. */
    private static List<Optional<Candidate>> candidates(
            List<OwnPeriods> series, Transform transform, int period, double ranges, ModelAveraging pool) {
        List<Optional<StationaryForm>> forms = series.stream()
                .map(own -> StationaryForm.of(own, transform, ranges))
                .toList();
        int[] suited = IntStream.range(0, forms.size())
                .filter(i -> forms.get(i).isPresent())
                .toArray();
        IntUnaryOperator cycle = i -> regressorCycle(forms.get(i).orElseThrow(), series.get(i), period);
        List<MinnesotaRegressions> fits = Arrays.stream(suited)
                .mapToObj(i -> MinnesotaRegressions.fit(forms.get(i).orElseThrow(), series.get(i), cycle.applyAsInt(i)))
                .toList();
        List<double[]> weights = pool.posteriors(
                fits.stream().map(MinnesotaRegressions::logEvidence).toList(), PRIOR_POWER);
        List<Optional<Candidate>> candidates = new ArrayList<>(Collections.nCopies(series.size(), Optional.empty()));
        for (int j = 0; j < suited.length; j++) {
            StationaryForm form = forms.get(suited[j]).orElseThrow();
            double[] slopes = fits.get(j).slopes().transposeTimes(weights.get(j));
            LinearFilter filter = LinearFilter.of(form, slopes, cycle.applyAsInt(suited[j]), series.get(suited[j]));
            double cost = form.cost() + Vectors.dot(weights.get(j), fits.get(j).costs());
            candidates.set(suited[j], Optional.of(new Candidate(filter, cost)));
        }
        return candidates;
    }

    /** Seasonal means from few cycles make each value look like the opposite of the one a cycle before, so it is not used. */
    private static int regressorCycle(StationaryForm form, OwnPeriods series, int period) {
        int cycle = Math.max(1, period / series.stride());
        return form.isSeasonal() && series.values().length < SeasonalAdjustment.ENOUGH_CYCLES * cycle ? 1 : cycle;
    }

    /** Compares the forms in the series' units, on the periods that all have, under the best one's moving variance. */
    private static double[] logEvidence(List<Optional<Candidate>> candidates, OwnPeriods series) {
        List<double[]> errors = onSharedPeriods(candidates.stream()
                .flatMap(Optional::stream)
                .map(candidate -> candidate.filter.new Run(series).errorsInUnits())
                .toList());
        double[] sizes = errors.stream().mapToDouble(SeriesModel::absoluteSum).toArray();
        double[] variances = ErrorVariance.path(errors.get(Vectors.argMin(sizes)), true);
        Iterator<double[]> next = errors.iterator();
        return candidates.stream()
                .mapToDouble(candidate -> candidate.isEmpty()
                        ? Double.NEGATIVE_INFINITY
                        : logLikelihood(next.next(), variances) - candidate.get().cost)
                .toArray();
    }

    private static double absoluteSum(double[] errors) {
        double sum = 0;
        for (double error : errors) {
            sum += Double.isNaN(error) ? 0 : Math.abs(error);
        }
        return sum;
    }

    /** Makes a gap, in place, wherever any of the arrays has one. */
    private static List<double[]> onSharedPeriods(List<double[]> errors) {
        for (double[] one : errors) {
            for (int t = 0; t < one.length; t++) {
                if (Double.isNaN(one[t])) {
                    for (double[] other : errors) {
                        other[t] = Double.NaN;
                    }
                }
            }
        }
        return errors;
    }

    /** Student's t, up to a constant. */
    private static double logLikelihood(double[] errors, double[] variances) {
        double sum = 0;
        double product = 1; // One logarithm serves many factors.
        for (int t = 0; t < errors.length; t++) {
            double ratio = errors[t] * errors[t] / variances[t] / (DEGREES_OF_FREEDOM - 2);
            product *= Double.isNaN(ratio) ? 1 : 1 + Math.min(LARGEST_RATIO, ratio);
            if (product > LARGEST_RATIO) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return -(DEGREES_OF_FREEDOM + 1) / 2 * (sum + Math.log(product));
    }

    /** Returns the filter with the most weight. */
    Optional<LinearFilter> main() {
        return filters.stream().max(Comparator.comparingDouble(LinearFilter::weight));
    }
}
