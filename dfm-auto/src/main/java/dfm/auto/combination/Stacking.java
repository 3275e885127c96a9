package dfm.auto.combination;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the members' weights from their errors out of sample: Breiman's (1996) stacked regression, with weights that are
 * nonnegative and sum to 1, shrunk toward the priors by as much as the holdout is noisy.
 */
public final class Stacking {
    /** The prior standard deviation of a weight: a little more than that of one drawn evenly from 0 to 1. */
    private static final double PRIOR_DEVIATION = 0.35;

    /** Rounds of exchanges between all pairs. With a handful of members the weights settle long before. */
    private static final int SWEEPS = 200;

    /** The intervals are calibrated where users look most. */
    private static final double COVERAGE = 0.9;

    private static final double NORMAL_QUANTILE = 1.6448536269514722;

    /** The holdout's coverage counts for half once it has this many origins, since the series' misses come together. */
    private static final double CALIBRATION_ORIGINS = 20;

    /** A wider miss than these factors mend is a passing episode, which the moving variances follow. */
    private static final double LEAST_SPREAD = 0.7;

    private static final double MOST_SPREAD = 1.5;

    private Stacking() {}

    public static MemberWeights weights(List<FittedMember> members, Holdout holdout) {
        MemberWeights prior = MemberWeights.prior(members);
        if (holdout.steps().isEmpty()) {
            return prior;
        }
        List<Holdout.Step> steps = holdout.steps();
        double[] next = stack(steps.subList(0, 1), prior.next());
        return new MemberWeights(
                next,
                stack(steps.subList(1, steps.size()), prior.next()),
                spread(steps.get(0), next),
                SeriesTrust.NONE);
    }

    /** A member without errors at the last origin keeps its prior weight, and the others share the rest. */
    private static double[] stack(List<Holdout.Step> steps, double[] prior) {
        Holdout.Step first = steps.get(0);
        int[] tested = IntStream.range(0, prior.length)
                .filter(m ->
                        first.errors().stream().anyMatch(errors -> !Double.isNaN(errors.get(first.origins() - 1, m))))
                .toArray();
        double mass = Arrays.stream(tested).mapToDouble(m -> prior[m]).sum();
        double[] start = Vectors.of(tested.length, m -> prior[tested[m]] / mass);
        double[] weights = prior.clone();
        if (tested.length > 1) {
            double[] found = minimize(errorProducts(steps, tested, start), start);
            IntStream.range(0, tested.length).forEach(m -> weights[tested[m]] = mass * found[m]);
        }
        return weights;
    }

    /** Returns S_t for each origin t: the products of the members' errors, in units of each series' MSE under the prior mix. */
    private static List<Dense> errorProducts(List<Holdout.Step> steps, int[] tested, double[] start) {
        List<Dense> byOrigin = Stream.generate(() -> new Dense(tested.length, tested.length))
                .limit(steps.get(0).origins())
                .toList();
        for (Dense all : steps.stream().flatMap(step -> step.errors().stream()).toList()) {
            Dense errors = Dense.of(all.rows(), tested.length, (t, m) -> all.get(t, tested[m]));
            double[] mixed = errors.times(start);
            double[] known = Vectors.observed(mixed);
            double mse = Vectors.dot(known, known) / known.length;
            for (int t = 0; t < mixed.length && mse > 0 && Double.isFinite(mse); t++) {
                if (!Double.isNaN(mixed[t])) {
                    Vectors.addScaled(
                            byOrigin.get(t).data(),
                            1 / mse,
                            errors.rowRange(t, t + 1).gram().data());
                }
            }
        }
        return byOrigin;
    }

    /** Minimizes w'Sw + penalty |w - start|^2 over the simplex, by moving weight between pairs. S is the sum of the S_t. */
    private static double[] minimize(List<Dense> byOrigin, double[] start) {
        int size = start.length;
        Dense total = byOrigin.stream().reduce(new Dense(size, size), Dense::plus);
        double penalty = penalty(byOrigin, total, start);
        if (!(penalty > 0) || !Double.isFinite(penalty + total.norm())) {
            return start;
        }
        Dense hessian = total.plusScaled(penalty, Dense.identity(size));
        double[] weights = start.clone();
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int a = 0; a < size; a++) {
                for (int b = 0; b < a; b++) {
                    double slope = Vectors.dot(hessian.row(a), weights)
                            - Vectors.dot(hessian.row(b), weights)
                            - penalty * (start[a] - start[b]);
                    double curvature = hessian.get(a, a) + hessian.get(b, b) - 2 * hessian.get(a, b);
                    double move = Math.max(-weights[a], Math.min(weights[b], -slope / curvature));
                    weights[a] += move;
                    weights[b] -= move;
                }
            }
        }
        return weights;
    }

    /**
     * Bayes's ridge penalty is the noise variance over the prior variance. Here the noise variance is that of the gradient
     * S_t w over the origins, divided by the curvature, both along the simplex; the median is taken over the members.
     */
    private static double penalty(List<Dense> byOrigin, Dense total, double[] start) {
        Dense gradients = Dense.ofRows(
                byOrigin.stream().map(products -> products.times(start)).toArray(double[][]::new));
        double[] noise = alongSimplex(gradients).centred().columnSquares();
        double[] curvature = alongSimplex(total.centred()).diagonal();
        return Vectors.median(Vectors.of(start.length, m -> noise[m] / curvature[m]))
                / (PRIOR_DEVIATION * PRIOR_DEVIATION);
    }

    /** Subtracts each row's mean, since weights that sum to 1 can only move against each other. */
    private static Dense alongSimplex(Dense rows) {
        return rows.transpose().centred().transpose();
    }

    /** Returns the factor on the mixed standard deviations under which the intervals would have covered as they should. */
    private static double spread(Holdout.Step step, double[] weights) {
        int origins = step.origins();
        double[] sizes = Vectors.of(origins * step.errors().size(), k -> {
            double[] variances = step.variances().get(k / origins).row(k % origins);
            double deviation =
                    MemberWeights.mix(Arrays.stream(variances).map(Math::sqrt).toArray(), weights);
            double error = MemberWeights.mix(step.errors().get(k / origins).row(k % origins), weights);
            return deviation > 0 ? Math.abs(error) / deviation : Double.NaN;
        });
        double ratio = Vectors.quantile(Vectors.sorted(sizes), COVERAGE) / NORMAL_QUANTILE;
        double credibility = origins / (origins + CALIBRATION_ORIGINS);
        return ratio > 0 ? Math.pow(Math.max(LEAST_SPREAD, Math.min(MOST_SPREAD, ratio)), credibility) : 1;
    }
}
