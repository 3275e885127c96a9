package dfm.pca;

import dfm.api.Parameters;
import dfm.core.data.GapFiller;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stock and Watson's EM for a panel with gaps and with series of a lower frequency.
 *
 * @param observed standardized rows, with NaN for gaps
 * @param aggregates the series of a lower frequency
 */
record Unbalanced(Dense observed, List<Aggregate> aggregates) {
    /** The passes in which aggregates feed back into the factors, once the loadings are fixed. */
    private static final int FEEDBACK_PASSES = 5;

    boolean isBalanced() {
        return !GapFiller.hasGaps(observed);
    }

    /** Returns the panel under a common component of zero. */
    Dense start() {
        if (isBalanced()) {
            return observed;
        }
        Dense filled = GapFiller.withZeros(observed);
        distribute(filled, new Dense(observed.rows(), 1), new Dense(observed.columns(), 1));
        return filled;
    }

    GapFiller.Iterated estimate(int factors, Parameters settings) {
        int n = observed.columns();
        boolean[] aggregated = new boolean[n];
        aggregates.forEach(series -> aggregated[series.column()] = true);
        int[] gaps = IntStream.range(0, observed.data().length)
                .filter(cell -> Double.isNaN(observed.data()[cell]) && !aggregated[cell % n])
                .toArray();
        double bound = Math.pow(settings.get(PcaSettings.TOLERANCE), 2)
                * (gaps.length + (double) aggregates.size() * observed.rows());
        Dense filled = start();
        return GapFiller.iterate(
                filled,
                factors,
                settings.get(PcaSettings.ITERATIONS),
                settings.get(PcaSettings.SHRINKAGE) > 0,
                (scores, loadings) ->
                        GapFiller.renew(filled, gaps, scores, loadings) + distribute(filled, scores, loadings)
                                <= bound);
    }

    /** Returns the expected values of every series in every row, under fixed loadings. */
    Dense complete(GapFiller filler) {
        if (aggregates.isEmpty()) {
            return filler.fill(observed);
        }
        Dense monthly = observed.copy();
        aggregates.forEach(series -> series.put(monthly, Vectors.of(observed.rows(), t -> Double.NaN)));
        Dense filled = filler.fill(monthly);
        for (int pass = 0; pass < FEEDBACK_PASSES; pass++) {
            distribute(filled, filler.expectedFactors(filled), filler.loadings());
        }
        return filled;
    }

    private double distribute(Dense filled, Dense scores, Dense loadings) {
        double change = 0;
        for (Aggregate series : aggregates) {
            change += series.put(
                    filled,
                    series.distribute(observed.column(series.column()), scores.times(loadings.row(series.column()))));
        }
        return change;
    }
}
