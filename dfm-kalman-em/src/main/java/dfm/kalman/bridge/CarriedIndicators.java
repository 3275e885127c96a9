package dfm.kalman.bridge;

import dfm.api.Panel;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The standardized indicators of one vintage, carried over their last gaps and some steps. Earlier gaps hold the mean. Not thread-safe. */
final class CarriedIndicators {
    /** Gaps in this many last rows are estimated: the two years that a yearly change sums. */
    private static final int RECENT = 24;

    private final IndicatorDynamics dynamics;
    private final int size;
    private final double[] lower;
    private final double[] upper;
    private final Dense values;

    /** The values as lags: an extreme one fades the more the further out it lies, since such moves do not go on. */
    private final Dense calm;

    /** The first row after all values. */
    private final int end;

    /** For each indicator, the first row after its values. */
    private final int[] ends;

    /** The standard deviations of the shocks in the rows before the end, given the other indicators. */
    private final Dense doubts;

    private final Supplier<List<Dense>> responses;

    CarriedIndicators(IndicatorDynamics dynamics, Panel data, int steps) {
        this.dynamics = dynamics;
        size = dynamics.size();
        Scaling scaling = dynamics.scaling();
        int[] kept = scaling.kept();
        lower = Vectors.of(
                size, i -> (dynamics.bounds().lower()[kept[i]] - scaling.mean()[kept[i]]) / scaling.scale()[kept[i]]);
        upper = Vectors.of(
                size, i -> (dynamics.bounds().upper()[kept[i]] - scaling.mean()[kept[i]]) / scaling.scale()[kept[i]]);
        Dense z = scaling.standardize(data);
        ends = IntStream.range(0, size)
                .map(i -> OwnPeriods.lastObserved(z.column(i)) + 1)
                .toArray();
        end = Arrays.stream(ends).max().orElse(0);
        int rows = z.rows() + steps;
        values = Dense.of(rows, size, (t, i) -> t < z.rows() ? z.get(t, i) : Double.NaN);
        calm = new Dense(rows, size);
        doubts = Dense.of(end, size, (t, i) -> dynamics.deviations()[i]);
        Dense factors = new Dense(rows, dynamics.directions().columns());
        int first = Math.max(IndicatorDynamics.LAGS, end - RECENT);
        for (int t = 0; t < rows && size > 0; t++) {
            if (t >= first) {
                carry(t, factors);
            }
            for (int i = 0; i < size; i++) {
                double value = Double.isNaN(values.get(t, i)) ? 0 : values.get(t, i);
                double bound = clip(value, i);
                values.set(t, i, value);
                calm.set(t, i, bound == value ? value : bound * bound / value);
            }
            if (t >= first - IndicatorDynamics.LAGS) {
                factors.put(t, 0, Dense.ofRows(dynamics.directions().transposeTimes(calm.row(t))));
            }
        }
        responses = Lazy.of(() -> dynamics.responses(Math.max(1, rows - end)));
    }

    /** Fills a row's gaps with what the lags predict, plus the shocks that its published values imply. */
    private void carry(int t, Dense factors) {
        double[] row = values.row(t);
        int[] gaps = IntStream.range(0, size).filter(i -> Double.isNaN(row[i])).toArray();
        if (gaps.length == 0) {
            return;
        }
        double[] predicted = Vectors.of(
                size,
                i -> Vectors.dot(
                        dynamics.slopes().row(i),
                        Vectors.of(
                                dynamics.slopes().columns(),
                                j -> IndicatorDynamics.regressor(calm, factors, t, i, j))));
        Arrays.stream(gaps).forEach(i -> values.set(t, i, predicted[i]));
        if (gaps.length == size) {
            return;
        }
        double[] roots = Vectors.of(size, i -> Double.isNaN(row[i]) ? 0 : 1 / Math.sqrt(dynamics.unshared(i)));
        Dense seen = dynamics.correlations().scaledRows(roots);
        Dense covariance = Cholesky.of(seen.gram().plus(Dense.identity(seen.columns())))
                .orElseThrow()
                .inverse();
        double[] shared = covariance.times(seen.transposeTimes(Vectors.of(
                size, i -> roots[i] == 0 ? 0 : roots[i] * (row[i] - predicted[i]) / dynamics.deviations()[i])));
        for (int i : gaps) {
            double[] loadings = dynamics.correlations().row(i);
            values.add(t, i, dynamics.deviations()[i] * Vectors.dot(loadings, shared));
            doubts.set(
                    t,
                    i,
                    dynamics.deviations()[i]
                            * Math.sqrt(dynamics.unshared(i) + Vectors.dot(loadings, covariance.times(loadings))));
        }
    }

    private double clip(double value, int i) {
        return Math.max(lower[i], Math.min(upper[i], value));
    }

    Scaling scaling() {
        return dynamics.scaling();
    }

    Dense values() {
        return values;
    }

    Dense calm() {
        return calm;
    }

    Dense clipped() {
        return Dense.of(values.rows(), size, (t, i) -> clip(values.get(t, i), i));
    }

    /** Returns the errors, in some rows, of a sum of indicators that each have weights for lags 0, 1 and so on. */
    SeriesForecast errors(Map<Integer, double[]> filter, int[] rows) {
        int last = Arrays.stream(rows).max().orElse(0);
        int steps = Math.max(0, last + 1 - end);
        Dense shared = new Dense(steps, dynamics.correlations().columns());
        List<Dense> own = new ArrayList<>(List.of(new Dense(rows.length, 0)));
        filter.forEach((i, weights) -> {
            for (int lag = 0; lag < steps; lag++) {
                double[] sum = shared.row(lag);
                for (int k = 0; k < Math.min(weights.length, lag + 1); k++) {
                    Vectors.addScaled(
                            sum, weights[k], responses.get().get(lag - k).row(i));
                }
                shared.put(lag, 0, Dense.ofRows(sum));
            }
            own.add(ownErrors(i, weights, rows, last));
        });
        Dense alone = Dense.beside(own);
        double[] accumulated = MovingAverage.variances(shared);
        int[] ahead = Arrays.stream(rows).map(row -> row - end).toArray();
        return new SeriesForecast(
                new double[rows.length],
                Vectors.of(
                        rows.length,
                        r -> (ahead[r] < 0 ? 0 : accumulated[ahead[r]]) + Vectors.dot(alone.row(r), alone.row(r))),
                () -> new ErrorResponses(MovingAverage.responses(shared, ahead), alone));
    }

    private Dense ownErrors(int i, double[] weights, int[] rows, int last) {
        int first = Math.max(ends[i], end - RECENT);
        int shocks = Math.max(0, last + 1 - first);
        double[] impulse = dynamics.ownResponses(i, shocks);
        double[] filtered = Vectors.of(
                shocks,
                lag -> Vectors.sum(Vectors.of(Math.min(weights.length, lag + 1), k -> weights[k] * impulse[lag - k])));
        double later = dynamics.deviations()[i] * Math.sqrt(dynamics.unshared(i));
        Dense errors = Dense.of(
                rows.length,
                shocks,
                (r, s) -> rows[r] < first + s
                        ? 0
                        : filtered[rows[r] - first - s] * (first + s < end ? doubts.get(first + s, i) : later));
        // A gap that is not carried has the series' whole variance.
        return weights.length == 1 && rows[0] < first
                ? Dense.beside(List.of(
                        errors,
                        Dense.of(rows.length, first - rows[0], (r, s) -> rows[r] == rows[0] + s ? weights[0] : 0)))
                : errors;
    }
}
