package dfm.kalman.bridge;

import dfm.api.Panel;
import dfm.core.data.GapFiller;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.MovingVariance;
import dfm.core.model.TargetedRidge;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;

/** What the bridge equations and the carried indicators say of each cell of one vintage. Not thread-safe. */
public final class BridgedValues {
    /** The errors' moving mean and variance forget half in this many periods, four years of quarters. */
    private static final double HALF_LIFE = 16;

    /** The sample's mean and variance of the errors count as this many periods in them. */
    private static final double PRIOR_PERIODS = 8;

    /** An error counts in them up to this many standard deviations. */
    private static final double LARGEST_ERROR = 3;

    /** The slopes come from ordinary times. What lies beyond those is taken to be uncertain by this share. */
    private static final double EXTRAPOLATION = 0.3;

    /** The most slower series whose errors in the same period are regressors. */
    private static final int PEERS = 10;

    private final Panel data;
    private final CarriedIndicators carried;
    private final Supplier<Dense> clipped;
    private final Map<String, BridgeEquation> equations = new LinkedHashMap<>();
    private final Map<String, Errors> errors = new HashMap<>();

    /**
     * An equation's errors in this vintage.
     *
     * @param byRow clipped, with NaN where the target has no value
     * @param last the row of the last one
     * @param level their moving mean
     * @param variance that of their next shock
     */
    private record Errors(double[] byRow, int last, double level, double variance) {}

    /** The expected error of a period, and the share of its shock's variance that the other targets leave. */
    private record Correction(double mean, double unexplained) {}

    BridgedValues(Panel data, CarriedIndicators carried, List<BridgeEquation> all) {
        this.data = data;
        this.carried = carried;
        clipped = Lazy.of(carried::clipped);
        all.forEach(equation -> equations.put(equation.target(), equation));
    }

    /** Returns a value, or else its estimate. A row takes the value of the period that holds it. */
    public double mean(int row, String series) {
        if (isPublished(row, series)) {
            return data.get(row, series);
        }
        BridgeEquation equation = equations.get(series);
        if (equation != null) {
            int end = periodEnd(equation, row);
            return equation.fitted(carried.values(), carried.calm(), end) + correction(equation, end).mean;
        }
        Scaling scaling = carried.scaling();
        int column = scaling.series().indexOf(series);
        int i = scaling.position()[column];
        return scaling.mean()[column]
                + (i < 0 ? 0 : scaling.changeToUnits(column, carried.values().get(row, i)));
    }

    public double variance(int row, String series) {
        return isPublished(row, series) ? 0 : forecast(series, new int[] {row}).variances()[0];
    }

    private boolean isPublished(int row, String series) {
        return row < data.periods() && !Double.isNaN(data.get(row, series));
    }

    /** Forecasts some rising rows that a series lacks. */
    public SeriesForecast forecast(String series, int[] rows) {
        double[] means = Vectors.of(rows.length, r -> mean(rows[r], series));
        BridgeEquation equation = equations.get(series);
        if (equation == null) {
            Scaling scaling = carried.scaling();
            int i = scaling.positionOf(series);
            double scale = Math.sqrt(scaling.varianceToUnits(scaling.series().indexOf(series), 1));
            return (i < 0
                            ? SeriesForecast.noise(new double[rows.length])
                            : carried.errors(Map.of(i, new double[] {1}), rows))
                    .affine(means, Vectors.of(rows.length, r -> scale));
        }
        int[] ends = Arrays.stream(rows).map(row -> periodEnd(equation, row)).toArray();
        Dense own = ownErrors(equation, ends);
        return carried.errors(equation.filter(), ends)
                .plus(new SeriesForecast(means, own.transpose().columnSquares(), () -> ErrorResponses.ofOwn(own)));
    }

    /** Returns the responses to the equation's shock in each unpublished period, and to the error of its slopes in extreme ones. */
    private Dense ownErrors(BridgeEquation equation, int[] ends) {
        Errors past = errors(equation);
        int stride = equation.stride();
        int first = Math.min(ends[0], past.last + stride);
        int shocks = (ends[ends.length - 1] - first) / stride + 1;
        double[] deviations = Vectors.of(
                shocks, k -> Math.sqrt(past.variance * correction(equation, first + k * stride).unexplained));
        return Dense.of(ends.length, shocks + 1, (r, k) -> {
            int lag = (ends[r] - first) / stride - k;
            return k == shocks
                    ? EXTRAPOLATION
                            * (equation.fitted(carried.values(), carried.calm(), ends[r])
                                    - equation.fitted(clipped.get(), carried.calm(), ends[r]))
                    : lag < 0 ? 0 : deviations[k] * Math.pow(equation.persistence(), lag);
        });
    }

    private int periodEnd(BridgeEquation equation, int row) {
        return row + Math.floorMod(errors(equation).last - row, equation.stride());
    }

    private Errors errors(BridgeEquation equation) {
        return errors.computeIfAbsent(equation.target(), name -> {
            double[] y = data.column(name);
            double limit = LARGEST_ERROR * Math.sqrt(equation.variance());
            double[] byRow = Vectors.of(
                    y.length,
                    t -> Double.isNaN(y[t])
                            ? Double.NaN
                            : Vectors.clipped(y[t] - equation.fitted(carried.values(), carried.calm(), t), limit));
            MovingVariance level = MovingVariance.empty(MovingVariance.decay(HALF_LIFE));
            MovingVariance square = MovingVariance.empty(MovingVariance.decay(HALF_LIFE));
            double before = 0;
            for (double error : Vectors.observed(byRow)) {
                square.add(equation.optimism() * Math.pow(error - equation.persistence() * before, 2));
                level.add(error);
                before = error;
            }
            double shock = equation.variance() * (1 - equation.persistence() * equation.persistence());
            return new Errors(
                    byRow,
                    OwnPeriods.lastObserved(y),
                    level.shrunkTo(0, PRIOR_PERIODS),
                    square.shrunkTo(shock, PRIOR_PERIODS));
        });
    }

    /** Carries the last error forward, and regresses what that leaves on the errors of the targets that are already out. */
    private Correction correction(BridgeEquation equation, int end) {
        Errors own = errors(equation);
        int stride = equation.stride();
        double carriedOver = own.last < 0 || end < own.last
                ? 0
                : Math.pow(equation.persistence(), (double) (end - own.last) / stride)
                        * (own.byRow[own.last] - own.level);
        List<Errors> peers = equations.values().stream()
                .filter(other -> other.stride() == stride && isPublished(end, other.target()))
                .map(this::errors)
                .toList();
        int periods = end / stride;
        if (peers.isEmpty() || periods == 0) {
            return new Correction(own.level + carriedOver, 1);
        }
        IntUnaryOperator rowOf = k -> end % stride + (k + 1) * stride;
        Dense x = GapFiller.withZeros(
                Dense.of(periods, peers.size(), (k, j) -> shock(peers.get(j), equation, rowOf.applyAsInt(k))));
        TargetedRidge ridge =
                TargetedRidge.fit(x, Vectors.of(periods, k -> shock(own, equation, rowOf.applyAsInt(k))), PEERS);
        return new Correction(
                own.level
                        + carriedOver
                        + (ridge.chosen().length == 0
                                ? 0
                                : ridge.predict(j -> x.get(periods - 1, j)) - ridge.intercept()),
                ridge.unexplained());
    }

    private static double shock(Errors errors, BridgeEquation equation, int row) {
        return errors.byRow[row] - equation.persistence() * errors.byRow[row - equation.stride()];
    }
}
