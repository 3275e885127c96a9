package dfm.auto.combination;

import dfm.core.store.IfAbsent;
import dfm.numerics.Vectors;
import java.util.List;

/**
 * The members' weights.
 *
 * @param next those of step 1
 * @param later those of the other steps
 * @param spread the factor on the standard deviations that made the 90% intervals cover as much in the holdout
 * @param bySeries how single series depart from them
 */
public record MemberWeights(
        double[] next,
        double[] later,
        double spread,
        @IfAbsent SeriesTrust bySeries) {
    /** Takes the members' prior weights. */
    public static MemberWeights prior(List<FittedMember> members) {
        double[] weights = Vectors.normalized(
                members.stream().mapToDouble(FittedMember::prior).toArray());
        return new MemberWeights(weights, weights, 1, SeriesTrust.NONE);
    }

    public MemberWeights with(SeriesTrust trust) {
        return new MemberWeights(next, later, spread, trust);
    }

    /** Returns the weights at a step from 0. */
    double[] at(int step) {
        return step == 0 ? next : later;
    }

    /** Returns the weighted mean of the values that are not gaps; their plain mean if they have no weight. */
    static double mix(double[] values, double[] weights) {
        double base = Double.NaN;
        double sum = 0;
        double mass = 0;
        for (int m = 0; m < values.length; m++) {
            if (!Double.isNaN(values[m])) {
                base = Double.isNaN(base) ? values[m] : base;
                sum += (weights[m] + Double.MIN_NORMAL) * (values[m] - base);
                mass += weights[m] + Double.MIN_NORMAL;
            }
        }
        return base + sum / mass;
    }
}
