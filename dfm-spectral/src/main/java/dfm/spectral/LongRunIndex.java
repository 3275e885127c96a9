package dfm.spectral;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.core.data.Components;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.List;

/**
 * The projection of a target's low-pass component on what the panel shows at the time, after New Eurocoin (Altissimo and
 * others, 2010). The low-pass filter needs later rows. The projection takes in their place the series that lead.
 */
final class LongRunIndex {
    private static final int MOST_COMPONENTS = 8;

    /** A cycle of the cutoff's length holds two independent values of the target, and a component has two coefficients. */
    private static final int CYCLES_PER_COMPONENT = 4;

    private LongRunIndex() {}

    /** Returns the columns {@code observed}, {@code index} and {@code two-sided}, for a panel of the target alone. */
    static Panel of(Panel target, CommonSplit split, List<CommonSplit> panel, BandFilter lowPass, double cutoff) {
        int from = split.from();
        int to = split.to();
        int count = (int) Math.min(MOST_COMPONENTS, (to - from) / (CYCLES_PER_COMPONENT * cutoff));
        if (count == 0) {
            throw new InputException("The index of \"" + target.series().get(0) + "\" needs values over "
                    + Math.round(CYCLES_PER_COMPONENT * cutoff) + " periods, and has them over " + (to - from)
                    + ". Lower its cutoff.");
        }
        double[] values = target.column(0);
        double mean = Vectors.mean(Vectors.observed(values));
        // Gaps count as zeros, which weakens the low frequencies by the share of the rows that they take.
        double makeUp = (to - from + split.stride() - 1.0) / split.rows().length;
        double[] twoSided = lowPass.apply(
                Vectors.of(values.length, t -> Double.isNaN(values[t]) ? 0 : makeUp * (values[t] - mean)), 0);
        Dense regressors = regressors(panel, count, cutoff);
        Dense index = regressors.times(Regression.leastSquares(
                regressors.rowRange(from, to), Dense.of(to - from, 1, (t, k) -> twoSided[from + t])));
        return Panel.ofColumns(target.timeline(), List.of("observed", "index", "two-sided"), new double[][] {
            values,
            Vectors.of(values.length, t -> mean + index.get(t, 0)),
            Vectors.of(values.length, t -> t >= from + cutoff && t < to - cutoff ? mean + twoSided[t] : Double.NaN)
        });
    }

    /**
     * Returns a constant, the principal components of the common components, and their exponential averages. These have a
     * quarter of the cutoff as their half-life, which passes the long cycles and damps the others.
     */
    private static Dense regressors(List<CommonSplit> panel, int count, double cutoff) {
        int periods = panel.get(0).common().length;
        Dense common = Dense.of(periods, panel.size(), (t, i) -> panel.get(i).common()[t]);
        Dense scores = Components.of(common, Math.min(count, panel.size())).scores();
        double discount = FadingMoments.discount(cutoff / 4);
        Dense averages = scores.scaled(1 - discount);
        for (int t = 1; t < periods; t++) {
            for (int k = 0; k < scores.columns(); k++) {
                averages.add(t, k, discount * averages.get(t - 1, k));
            }
        }
        return Dense.beside(List.of(Dense.of(periods, 1, (t, k) -> 1), scores, averages));
    }
}
