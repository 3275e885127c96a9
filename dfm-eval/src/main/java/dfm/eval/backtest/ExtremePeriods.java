package dfm.eval.backtest;

import dfm.api.Metric;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The few periods that hold much of a backtest's squared errors, as the spring of 2020 does, and the scores without them.
 *
 * @param dates the periods that were forecast, oldest first
 * @param share their largest share of the squared errors at any horizon, as the mean over series and estimators
 * @param without the scores of the other forecasts
 */
public record ExtremePeriods(List<String> dates, double share, Scores without) {
    /** A period is extreme with this many times its equal share. A normal error is that large once in 200 periods. */
    private static final double EXTREME = 8;

    /** Together they must hold this share, which chance outliers of one series hardly ever reach. */
    private static final double LEAST_SHARE = 0.25;

    /** With fewer origins, every period counts for much, and too few would be left. */
    private static final int FEWEST_ORIGINS = 20;

    static Optional<ExtremePeriods> find(Forecasts forecasts, List<Metric> metrics) {
        Plan plan = forecasts.plan();
        List<Integer> origins = forecasts.origins();
        SortedSet<Integer> rows = new TreeSet<>();
        double largest = 0;
        for (int k = 0; k < plan.horizons().size(); k++) {
            double[] shares = shares(forecasts.presentAt(k), k);
            long scored =
                    IntStream.range(0, shares.length).filter(t -> shares[t] > 0).count();
            int[] extreme = IntStream.range(0, shares.length)
                    .filter(t -> shares[t] * scored > EXTREME)
                    .toArray();
            double together = IntStream.of(extreme).mapToDouble(t -> shares[t]).sum();
            if (scored >= FEWEST_ORIGINS && together >= LEAST_SHARE) {
                int horizon = plan.horizons().get(k);
                IntStream.of(extreme).forEach(t -> rows.add(origins.get(t) + horizon));
                largest = Math.max(largest, together);
            }
        }
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(new ExtremePeriods(
                        rows.stream().map(forecasts::date).toList(),
                        largest,
                        Scorer.score(
                                plan,
                                horizon -> forecasts.at(origins.stream()
                                        .filter(origin -> !rows.contains(origin + horizon))
                                        .toList()),
                                metrics)));
    }

    /** Returns each origin's share of a series' squared errors, as the mean over the estimators and the well-covered series. */
    private static double[] shares(Forecasts forecasts, int k) {
        double[] shares = new double[forecasts.origins().size()];
        int terms = 0;
        for (int j = 0; j < forecasts.layout().targets().length; j++) {
            SeriesErrors errors = SeriesErrors.of(forecasts, forecasts.labels(), k, j);
            int[] at = errors.origins();
            if (at.length >= FEWEST_ORIGINS && errors.isComparable()) {
                for (int e = 0; e < forecasts.labels().size(); e++, terms++) {
                    double[] squares = errors.squares(e);
                    double sum = at.length * errors.mse(e);
                    IntStream.range(0, at.length).forEach(t -> shares[at[t]] += squares[t] / sum);
                }
            }
        }
        return Vectors.scaled(shares, 1.0 / Math.max(1, terms));
    }
}
