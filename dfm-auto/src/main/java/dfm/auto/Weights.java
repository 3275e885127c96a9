package dfm.auto;

import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The members' weights, the same for all series.
 *
 * @param next those of step 1
 * @param later those of the other steps
 * @param spread the factor on the standard deviations that made the 90% intervals cover as much in the holdout
 */
record Weights(double[] next, double[] later, double spread) {
    private static final double COVERAGE = 0.9;
    private static final double NORMAL_QUANTILE = 1.6448536269514722;
    private static final int SWEEPS = 200;

    /** The prior standard deviation of a weight. */
    private static final double DOUBT = 0.35;

    /** The holdout's coverage counts for half once it has this many origins. */
    private static final double CALIBRATION_ORIGINS = 20;

    static Weights prior(List<Member> members) {
        double[] priors = members.stream().mapToDouble(Member::prior).toArray();
        double[] weights = Vectors.scaled(priors, 1 / Vectors.sum(priors));
        return new Weights(weights, weights, 1);
    }

    /** Finds the mix with the least holdout error, shrunk toward the priors by as much as the holdout is noisy. */
    static Weights fromErrors(List<Member> members, Holdout holdout) {
        Weights prior = prior(members);
        if (holdout.steps().isEmpty()) {
            return prior;
        }
        List<Holdout.Errors> steps = holdout.steps();
        double[] next = stack(List.of(steps.get(0)), prior.next);
        return new Weights(next, stack(steps.subList(1, steps.size()), prior.next), calibrate(steps.get(0), next));
    }

    double[] at(int step) {
        return step == 0 ? next : later;
    }

    /** A member without holdout errors keeps its prior weight, and the others share the rest. */
    private static double[] stack(List<Holdout.Errors> steps, double[] prior) {
        Holdout.Errors sample = steps.get(0);
        int[] seen = IntStream.range(0, prior.length)
                .filter(m -> IntStream.range(0, sample.series())
                        .anyMatch(i -> !Double.isNaN(
                                sample.errors().get(sample.errors().rows() - 1, i * prior.length + m))))
                .toArray();
        double mass = Arrays.stream(seen).mapToDouble(m -> prior[m]).sum();
        double[] start = Vectors.of(seen.length, m -> prior[seen[m]] / mass);
        List<Dense> byOrigin = products(steps, seen, start);
        double[] weights = prior.clone();
        if (seen.length > 1) {
            double[] found = minimize(byOrigin, start);
            IntStream.range(0, seen.length).forEach(m -> weights[seen[m]] = mass * found[m]);
        }
        return weights;
    }

    /** Returns each origin's products of the members' errors, in units of each series' MSE under the prior mix. */
    private static List<Dense> products(List<Holdout.Errors> steps, int[] seen, double[] start) {
        List<Dense> byOrigin = IntStream.range(0, steps.get(0).errors().rows())
                .mapToObj(t -> new Dense(seen.length, seen.length))
                .toList();
        for (Holdout.Errors step : steps) {
            for (int i = 0; i < step.series(); i++) {
                int first = i * step.members();
                Dense errors = Dense.of(step.errors().rows(), seen.length, (t, m) -> step.errors()
                        .get(t, first + seen[m]));
                double[] mixed = errors.times(start);
                double[] known = Vectors.observed(mixed);
                double mse = Vectors.dot(known, known) / known.length;
                for (int t = 0; t < mixed.length && mse > 0 && Double.isFinite(mse); t++) {
                    for (int a = 0; a < seen.length && !Double.isNaN(mixed[t]); a++) {
                        for (int b = 0; b < seen.length; b++) {
                            byOrigin.get(t).add(a, b, errors.get(t, a) * errors.get(t, b) / mse);
                        }
                    }
                }
            }
        }
        return byOrigin;
    }

    /**
     * Minimizes w'Sw plus a penalty on the distance from the start, over weights that are nonnegative and sum to 1, by
     * moving weight between pairs. The penalty is Bayes's for a gradient as noisy over the origins as this one.
     */
    private static double[] minimize(List<Dense> byOrigin, double[] start) {
        int size = start.length;
        Dense total = byOrigin.stream().reduce(new Dense(size, size), Dense::plus);
        Dense gradients = Dense.ofRows(
                byOrigin.stream().map(products -> products.times(start)).toArray(double[][]::new));
        double[] noise = gradients.transpose().centred().transpose().centred().columnSquares();
        Dense differences = total.centred().transpose().centred();
        double penalty = Vectors.median(Vectors.of(size, m -> noise[m] / differences.get(m, m))) / (DOUBT * DOUBT);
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
                    double move = Math.max(
                            -weights[a],
                            Math.min(
                                    weights[b],
                                    -slope / (hessian.get(a, a) + hessian.get(b, b) - 2 * hessian.get(a, b))));
                    weights[a] += move;
                    weights[b] -= move;
                }
            }
        }
        return weights;
    }

    private static double calibrate(Holdout.Errors step, double[] weights) {
        double[] sizes = new double[step.errors().rows() * step.series()];
        for (int k = 0; k < sizes.length; k++) {
            double[] errors = Arrays.copyOfRange(step.errors().data(), k * weights.length, (k + 1) * weights.length);
            double[] variances =
                    Arrays.copyOfRange(step.variances().data(), k * weights.length, (k + 1) * weights.length);
            double deviation = mix(Arrays.stream(variances).map(Math::sqrt).toArray(), weights);
            sizes[k] = deviation > 0 ? Math.abs(mix(errors, weights)) / deviation : Double.NaN;
        }
        double ratio = Vectors.quantile(Vectors.sorted(sizes), COVERAGE) / NORMAL_QUANTILE;
        double trust = step.errors().rows() / (step.errors().rows() + CALIBRATION_ORIGINS);
        return ratio > 0 ? Math.pow(Math.max(0.7, Math.min(1.5, ratio)), trust) : 1;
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
