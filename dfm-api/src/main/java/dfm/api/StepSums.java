package dfm.api;

import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * How one series' steps add up, in its running sum or in its level. A level also sums the periods before the origin in
 * which it is unpublished: those are simply more steps.
 *
 * @param order how often the steps are summed: 0, 1 or 2
 * @param stride the rows from one value of the series to the next
 * @param missing for the last rows before the origin, whether the level is unpublished
 * @param bridge how the changes in those rows vary, for where the model does not estimate them
 */
record StepSums(int order, int stride, boolean[] missing, Bridge bridge) {
    private static final Warning INDEPENDENT = new Warning(
            "independent-steps",
            "The estimator does not say how its errors at different steps are related. Intervals of sums and levels take them as independent.");

    /** Changes about their mean as a first-order autoregression, with their standard deviation and autocorrelation. */
    record Bridge(double mean, double deviation, double persistence) {
        static final Bridge NONE = new Bridge(0, 0, 0);

        /** Measures changes with gaps. An autocorrelation within two standard errors of zero counts as zero. */
        static Bridge of(double[] changes, int stride) {
            double[] seen = Arrays.stream(changes).filter(Double::isFinite).toArray();
            double mean = Arrays.stream(seen).average().orElse(0);
            double squares =
                    Arrays.stream(seen).map(x -> (x - mean) * (x - mean)).sum();
            double products = IntStream.range(stride, changes.length)
                    .mapToDouble(t -> (changes[t] - mean) * (changes[t - stride] - mean))
                    .filter(Double::isFinite)
                    .sum();
            double correlation = products / squares;
            return new Bridge(
                    mean,
                    Math.sqrt(squares / Math.max(1, seen.length - 1)),
                    Math.abs(correlation) > 2 / Math.sqrt(seen.length) ? correlation : 0);
        }
    }

    static StepSums running(int stride) {
        return new StepSums(1, stride, new boolean[0], Bridge.NONE);
    }

    /** Sums the values of the steps. */
    double[] of(double[] steps) {
        double[][] sums = summed(steps.length, 1, row -> new double[] {row < 0 ? 0 : steps[row]});
        return Arrays.stream(sums).mapToDouble(row -> row[0]).toArray();
    }

    /**
     * Returns the sums at each step of vectors that are given for each row: 0 for step 1, and -1 for the last row of the
     * data. It asks for the missing rows and the steps, in order.
     */
    private double[][] summed(int horizon, int width, IntFunction<double[]> terms) {
        double[] zero = new double[width];
        double[][] recent = new double[2 * stride][];
        Arrays.fill(recent, zero);
        double[][] sums = new double[horizon][];
        for (int row = -missing.length; row < horizon; row++) {
            double[] sum = zero;
            if (row >= 0 || missing[missing.length + row]) {
                double[] before = recent[Math.floorMod(row - stride, recent.length)];
                double[] earlier = recent[Math.floorMod(row, recent.length)];
                sum = Arrays.copyOf(terms.apply(row), width);
                for (int k = 0; k < width && order > 0; k++) {
                    sum[k] += order == 1 ? before[k] : 2 * before[k] - earlier[k];
                }
            }
            recent[Math.floorMod(row, recent.length)] = sum;
            if (row >= 0) {
                sums[row] = sum;
            }
        }
        return sums;
    }

    /** Sums the rows of a matrix whose first rows are those of {@code unpublished} values. */
    private Matrix summed(Matrix rows, int unpublished) {
        return Matrix.copyOf(summed(
                rows.rows() - unpublished,
                rows.columns(),
                row -> row < -unpublished ? new double[0] : rows.row(unpublished + row)));
    }

    /** Returns the responses of the sums to the shocks of the missing rows before the last {@code estimated}. */
    private Matrix bridged(int horizon, int estimated) {
        int shocks = (int) IntStream.range(0, missing.length - estimated)
                .filter(t -> missing[t])
                .count();
        double[] change = new double[shocks];
        double innovation = bridge.deviation * Math.sqrt(1 - bridge.persistence * bridge.persistence);
        PrimitiveIterator.OfInt next = IntStream.range(0, shocks).iterator();
        return Matrix.copyOf(summed(horizon, shocks, row -> {
            if (row >= -estimated) {
                return new double[0];
            }
            int shock = next.nextInt();
            Arrays.setAll(
                    change, k -> k != shock ? bridge.persistence * change[k] : k == 0 ? bridge.deviation : innovation);
            return change;
        }));
    }

    private Responses of(Responses steps) {
        int unpublished = steps.unpublished().size();
        Matrix own = summed(steps.own(), unpublished);
        Matrix bridged = bridged(own.rows(), unpublished);
        return new Responses(
                summed(steps.common(), unpublished),
                Matrix.of(
                        own.rows(),
                        own.columns() + bridged.columns(),
                        (row, k) -> k < own.columns() ? own.get(row, k) : bridged.get(row, k - own.columns())),
                List.of());
    }

    /** Returns L C L' plus what the missing rows add, where L is the matrix that sums. */
    private Matrix of(Matrix covariance) {
        int horizon = covariance.rows();
        Matrix half = summed(covariance, 0);
        Matrix whole = summed(Matrix.of(horizon, horizon, (a, b) -> half.get(b, a)), 0);
        Matrix bridged = bridged(horizon, 0);
        return Matrix.of(horizon, horizon, (a, b) -> whole.get(a, b) + bridged.rowProduct(a, b));
    }

    /** Gives {@code summed} the errors of {@code steps}, each series' summed in its way. */
    static Forecast withErrors(Forecast summed, Forecast steps, List<StepSums> sums) {
        if (steps.variance().isEmpty()) {
            return summed;
        }
        Panel variance = steps.variance().orElseThrow();
        int horizon = steps.horizon();
        IntFunction<Responses> responses =
                i -> sums.get(i).of(steps.responses(i).orElseThrow());
        IntFunction<Matrix> covariances = i -> sums.get(i)
                .of(steps.stepCovariance(i)
                        .orElseGet(() -> Matrix.of(horizon, horizon, (a, b) -> a == b ? variance.get(a, i) : 0)));
        double[][] variances = new double[sums.size()][horizon];
        for (int i = 0; i < variances.length; i++) {
            int series = i;
            Matrix.Cells errors = sums.get(i).order == 0
                    ? (step, same) -> variance.get(step, series)
                    : steps.isJoint() ? responses.apply(i)::covariance : covariances.apply(i)::get;
            Arrays.setAll(variances[i], step -> Transforms.finite(Math.max(0, errors.at(step, step))));
        }
        boolean assumed =
                horizon > 1 && !steps.hasStepCovariance() && sums.stream().anyMatch(sum -> sum.order > 0);
        Forecast spread = summed.withVariance((row, i) -> variances[i][row])
                .withWarnings(assumed ? List.of(INDEPENDENT) : List.of());
        return steps.isJoint() ? spread.withResponses(responses) : spread.withStepCovariance(covariances);
    }
}
