package dfm.eval.backtest;

import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some estimators' errors for one series and horizon, at the origins where it has an outcome and a forecast from each.
 *
 * @param origins their positions among all origins
 * @param errors one array for each estimator
 * @param rounding the squared error that rounding alone could give
 */
record SeriesErrors(int[] origins, List<double[]> errors, double rounding) {
    /** An error below this share of the outcomes' size is none. */
    private static final double ROUNDING = 1e-12;

    /** Takes the j-th target at the k-th horizon. */
    static SeriesErrors of(Forecasts forecasts, List<String> labels, int k, int j) {
        double[] actual = forecasts.actual(k, j);
        List<double[]> means =
                labels.stream().map(label -> forecasts.mean(label, k, j)).toList();
        int[] origins = shared(actual, means);
        double[] seen = Vectors.of(origins.length, t -> actual[origins[t]]);
        return new SeriesErrors(
                origins,
                means.stream()
                        .map(mean -> Vectors.of(origins.length, t -> seen[t] - mean[origins[t]]))
                        .toList(),
                ROUNDING * ROUNDING * Vectors.dot(seen, seen) / seen.length);
    }

    /** Returns the positions at which neither the outcome nor any forecast is a gap. */
    static int[] shared(double[] actual, List<double[]> means) {
        int[] origins = new int[actual.length];
        int count = 0;
        for (int t = 0; t < actual.length; t++) {
            boolean gap = Double.isNaN(actual[t]);
            for (double[] mean : means) {
                gap |= Double.isNaN(mean[t]);
            }
            if (!gap) {
                origins[count++] = t;
            }
        }
        return Arrays.copyOf(origins, count);
    }

    double[] squares(int estimator) {
        double[] error = errors.get(estimator);
        return Vectors.of(error.length, t -> error[t] * error[t]);
    }

    double mse(int estimator) {
        return Vectors.dot(errors.get(estimator), errors.get(estimator)) / origins.length;
    }

    /** Tells whether each estimator's MSE has a logarithm that means something. */
    boolean isComparable() {
        return IntStream.range(0, errors.size())
                .mapToDouble(this::mse)
                .allMatch(mse -> mse > rounding && Double.isFinite(mse));
    }

    /** Counts the outcomes that tell the estimators apart: those at which any of them errs. */
    int informative() {
        int count = 0;
        for (int t = 0; t < origins.length; t++) {
            boolean errs = false;
            for (double[] error : errors) {
                errs |= error[t] * error[t] > rounding;
            }
            count += errs ? 1 : 0;
        }
        return count;
    }
}
