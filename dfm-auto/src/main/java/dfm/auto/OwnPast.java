package dfm.auto;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.core.data.OwnPeriods;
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
 * A series' forecasts from its own past: a weighted rule for each view of it.
 *
 * @param rules none if the series is too short or does not vary
 * @param mean what such a series forecasts
 * @param variance its variance
 * @param stride the rows in one period of the series
 */
record OwnPast(List<Rule> rules, double mean, double variance, int stride) {
    private static final List<Transform> VIEWS = List.of(Transform.NONE, Transform.DIFF, Transform.LOGDIFF);
    private static final int FEWEST_VALUES = 8;
    private static final double PRIOR_TEMPER = 0.8;
    private static final double VIEW_TEMPER = 0.3;
    private static final double NEGLIGIBLE_WEIGHT = 0.02;

    /** A rule before the views are weighed, with the log-likelihood that it has gained by chance. */
    private record Candidate(Rule rule, double cost) {}

    /** Fits all series together, since they share what they learn of priors and views. */
    static List<OwnPast> fit(Panel window, double ranges, Evidence pool) {
        int period = window.timeline().frequency().period();
        List<OwnPeriods> series = IntStream.range(0, window.seriesCount())
                .mapToObj(i -> OwnPeriods.of(window, i, window.stride(i)))
                .toList();
        List<OwnPast> models =
                new ArrayList<>(series.stream().map(OwnPast::flat).toList());
        int[] varying = IntStream.range(0, series.size())
                .filter(i -> Vectors.observed(series.get(i).values()).length >= FEWEST_VALUES
                        && models.get(i).variance > 1e-26 * Math.pow(models.get(i).mean, 2))
                .toArray();
        List<OwnPeriods> fitted = Arrays.stream(varying).mapToObj(series::get).toList();
        List<List<Optional<Candidate>>> byView = VIEWS.stream()
                .map(transform -> candidates(fitted, transform, period, ranges, pool))
                .toList();
        IntFunction<List<Optional<Candidate>>> ofSeries =
                j -> byView.stream().map(view -> view.get(j)).toList();
        List<double[]> weights = pool.pooled(
                IntStream.range(0, varying.length)
                        .mapToObj(j -> evidence(ofSeries.apply(j), fitted.get(j)))
                        .toList(),
                VIEW_TEMPER);
        for (int j = 0; j < varying.length; j++) {
            models.set(varying[j], models.get(varying[j]).with(ofSeries.apply(j), weights.get(j)));
        }
        return List.copyOf(models);
    }

    private static OwnPast flat(OwnPeriods series) {
        double[] seen = Vectors.observed(series.values());
        double[] offsets = Vectors.of(seen.length, t -> seen[t] - seen[0]);
        return new OwnPast(
                List.of(),
                seen.length == 0 ? Double.NaN : seen[0] + Vectors.mean(offsets),
                Vectors.variance(offsets),
                series.stride());
    }

    private OwnPast with(List<Optional<Candidate>> candidates, double[] weights) {
        double kept = Arrays.stream(weights)
                .filter(weight -> weight > NEGLIGIBLE_WEIGHT)
                .sum();
        return new OwnPast(
                IntStream.range(0, weights.length)
                        .filter(v -> weights[v] > NEGLIGIBLE_WEIGHT)
                        .mapToObj(v -> candidates.get(v).orElseThrow().rule.weighted(weights[v] / kept))
                        .toList(),
                mean,
                variance,
                stride);
    }

    /** Averages each series' regressions in one view, if that suits the series. */
    private static List<Optional<Candidate>> candidates(
            List<OwnPeriods> series, Transform transform, int period, double ranges, Evidence pool) {
        List<Optional<View>> views = series.stream()
                .map(own -> View.of(own, transform, period, ranges))
                .toList();
        int[] suited = IntStream.range(0, views.size())
                .filter(i -> views.get(i).isPresent())
                .toArray();
        IntUnaryOperator cycle = i -> rememberedCycle(views.get(i).orElseThrow(), series.get(i), period);
        List<Shrinkage> fits = Arrays.stream(suited)
                .mapToObj(i -> Shrinkage.fit(views.get(i).orElseThrow(), series.get(i), cycle.applyAsInt(i)))
                .toList();
        List<double[]> weights =
                pool.pooled(fits.stream().map(Shrinkage::evidence).toList(), PRIOR_TEMPER);
        List<Optional<Candidate>> candidates = new ArrayList<>(Collections.nCopies(series.size(), Optional.empty()));
        for (int j = 0; j < suited.length; j++) {
            View view = views.get(suited[j]).orElseThrow();
            Rule rule = new Rule(
                            view, fits.get(j).slopes().transposeTimes(weights.get(j)), cycle.applyAsInt(suited[j]), 1)
                    .stable();
            candidates.set(
                    suited[j],
                    Optional.of(new Candidate(
                            rule,
                            view.cost()
                                    + Vectors.dot(weights.get(j), fits.get(j).costs()))));
        }
        return candidates;
    }

    /** Seasonal means from few cycles make each value look like the opposite of the one a cycle before, so it is not used. */
    private static int rememberedCycle(View view, OwnPeriods series, int period) {
        int cycle = Math.max(1, period / series.stride());
        return view.isSeasonal() && series.values().length < Seasons.ENOUGH_CYCLES * cycle ? 1 : cycle;
    }

    /** Compares the views in the series' units, on the periods that all have, under the best one's moving variance. */
    private static double[] evidence(List<Optional<Candidate>> candidates, OwnPeriods series) {
        List<double[]> errors = candidates.stream()
                .flatMap(Optional::stream)
                .map(candidate -> candidate.rule.new Run(series, 0).errorsInUnits())
                .toList();
        double[] gaps = new double[series.values().length];
        errors.forEach(error -> Vectors.addScaled(gaps, 0, error));
        errors.forEach(error -> Vectors.addScaled(error, 1, gaps));
        double[] sizes = errors.stream()
                .mapToDouble(error ->
                        Arrays.stream(Vectors.observed(error)).map(Math::abs).sum())
                .toArray();
        double[] variances = Volatility.path(errors.get(Vectors.argMin(sizes)));
        Iterator<double[]> next = errors.iterator();
        return candidates.stream()
                .mapToDouble(candidate -> candidate.isEmpty()
                        ? Double.NEGATIVE_INFINITY
                        : logLikelihood(next.next(), variances) - candidate.get().cost)
                .toArray();
    }

    /** Student's t with 8 degrees of freedom, up to a constant. */
    private static double logLikelihood(double[] errors, double[] variances) {
        return -4.5
                * Vectors.sum(Vectors.observed(Vectors.of(
                        errors.length, t -> Math.log(1 + Math.min(1e100, errors[t] * errors[t] / variances[t] / 6)))));
    }

    /** Returns the rule with the most weight. */
    Optional<Rule> main() {
        return rules.stream().max(Comparator.comparingDouble(Rule::weight));
    }
}
