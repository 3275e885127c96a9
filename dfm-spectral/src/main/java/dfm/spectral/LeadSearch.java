package dfm.spectral;

import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Finds leads over one reference series by generalized cross-correlation (Knapp and Carter, 1976): the shift that best undoes
 * the phase of the cross-spectrum over a band. Unlike the phase at one frequency, it does not wrap around.
 */
final class LeadSearch {
    private final CommonSplit reference;
    private final BandFilter filter;
    private final Function<CommonSplit, double[]> timed;

    /** The longest lead or lag that is tried: a quarter of the longest cycle that the filter resolves. */
    private final int reach;

    private final double[] filteredReference;

    /** The observed reference, by the first row and the end of its overlap with a series. */
    private final Map<List<Integer>, Filtered> overlaps = new HashMap<>();

    private record Filtered(double[] values, double power) {}

    /** Takes the part of a series whose timing is measured. */
    LeadSearch(CommonSplit reference, BandFilter filter, Function<CommonSplit, double[]> timed) {
        this.timed = timed;
        this.reference = reference;
        this.filter = filter;
        this.reach = Math.max(2, filter.lags() / 2);
        this.filteredReference = filter.apply(timed.apply(reference), reach);
    }

    /** The lead is NaN where the best shift is the longest tried, since the peak may lie beyond. */
    SpectralAnalysis.Lead of(String name, CommonSplit series, CommonSplit.Products products) {
        double[] values = timed.apply(series);
        // Entry k pairs the series at t with the reference at t + k - reach.
        double[] cross = Vectors.of(2 * reach + 1, k -> Vectors.dot(values, 0, filteredReference, k, values.length));
        int best = Vectors.argMin(Vectors.of(cross.length, k -> -Math.abs(cross[k])));
        if (cross[best] == 0 || best == 0 || best == 2 * reach) {
            return new SpectralAnalysis.Lead(name, Double.NaN, Double.NaN, false);
        }
        // The top of the parabola through the best shift and its neighbours.
        double fraction =
                (cross[best - 1] - cross[best + 1]) / (2 * (cross[best - 1] - 2 * cross[best] + cross[best + 1]));
        return new SpectralAnalysis.Lead(
                name, best - reach + fraction, coherence(series, products, best), cross[best] < 0);
    }

    /** Measures the observed series, over the rows that both cover, so a lead that only the model sees gets no credit. */
    private double coherence(CommonSplit series, CommonSplit.Products products, int shift) {
        int from = Math.max(series.from(), reference.from());
        int to = Math.min(series.to(), reference.to());
        if (to - from <= filter.lags()) {
            return Double.NaN;
        }
        Filtered other = overlaps.computeIfAbsent(List.of(from, to), rows -> {
            double[] values = Arrays.copyOfRange(reference.observed(), from, to);
            return new Filtered(
                    filter.apply(values, reach), filter.power(BandFilter.autoproducts(values, filter.lags())));
        });
        double[] own = Arrays.copyOfRange(series.observed(), from, to);
        boolean whole = from == series.from() && to == series.to();
        double power = filter.power(whole ? products.observed() : BandFilter.autoproducts(own, filter.lags()));
        double cross = Vectors.dot(own, 0, other.values, shift, own.length);
        return cross * cross / (power * other.power);
    }
}
