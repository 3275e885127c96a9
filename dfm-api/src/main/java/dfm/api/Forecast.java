package dfm.api;

import dfm.api.support.SeriesRange;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts of every series for steps 1 to a horizon, labelled by date, with their uncertainty. Immutable.
 *
 * <p>Methods that take a {@code step} count from 1. Panels count rows from 0, so {@code lower(0.9).get(0, s)} and {@code
 * lower(1, s, 0.9)} both belong to {@code get(1, s)}. A series of which the model knows nothing is {@code NaN}.
 */
public final class Forecast {
    private final Panel mean;
    private final Uncertainty errors;
    private final Periods periods;
    private final List<Warning> warnings;

    private Forecast(Panel mean, Uncertainty errors, Periods periods, List<Warning> warnings) {
        this.mean = mean;
        this.errors = errors;
        this.periods = periods;
        this.warnings = warnings;
    }

    /** What the model has said of the errors. Each part may be absent. */
    private record Uncertainty(
            @Nullable Panel variance,
            @Nullable IntFunction<Matrix> stepCovariance,
            @Nullable IntFunction<Responses> responses,
            @Nullable DoubleFunction<Panel> quantiles) {}

    /**
     * The series' own periods.
     *
     * @param ends gives, for a series and a step from 0, the step at which that period ends
     */
    private record Periods(IntUnaryOperator strides, IntBinaryOperator ends) {
        static Periods of(Panel history) {
            return new Periods(history::stride, (i, step) -> {
                int last = history.periods() - 1;
                while (last > 0 && Double.isNaN(history.get(last, i))) {
                    last--;
                }
                return step + Math.floorMod(last - history.periods() - step, history.stride(i));
            });
        }
    }

    Forecast after(Panel history) {
        return new Forecast(mean, errors, Periods.of(history), warnings);
    }

    private Forecast with(Uncertainty other) {
        return new Forecast(mean, other, periods, warnings);
    }

    /** Creates point forecasts from a panel on the future periods. */
    public static Forecast of(Panel mean) {
        requireHorizon(mean.periods());
        return new Forecast(
                mean, new Uncertainty(null, null, null, null), new Periods(i -> 1, (i, step) -> step), List.of());
    }

    /** Creates point forecasts for the periods after a panel, from a function of row (0 for step 1) and series. */
    public static Forecast after(Panel history, int horizon, Matrix.Cells mean) {
        return of(Panel.of(history.timeline().next(requireHorizon(horizon)), history.series(), mean))
                .after(history);
    }

    /**
     * Returns its argument.
     *
     * @throws InputException unless it is from 1 to 100,000
     */
    public static int requireHorizon(int horizon) {
        if (horizon < 1 || horizon > 100_000) {
            throw new InputException("A horizon must be from 1 to 100000 periods, not " + horizon + ".");
        }
        return horizon;
    }

    /** Replaces the point forecasts by a function of row and series, and keeps all else. */
    public Forecast withMean(Matrix.Cells means) {
        return new Forecast(mean.withValues(means), errors, periods, warnings);
    }

    /** Adds the variances of the forecast errors, from a function of row and series. */
    public Forecast withVariance(Matrix.Cells variances) {
        return with(
                new Uncertainty(mean.withValues(variances), errors.stepCovariance, errors.responses, errors.quantiles));
    }

    /** Adds, for each series, the covariance of its errors between steps. It is asked for only when steps are summed. */
    public Forecast withStepCovariance(IntFunction<Matrix> ofSeries) {
        return with(new Uncertainty(errors.variance, ofSeries, null, errors.quantiles));
    }

    /**
     * Makes the forecast joint over series and steps, from a function that is asked for one series at a time. The covariances
     * between steps follow from it, and so do the variances unless they were given.
     */
    public Forecast withResponses(IntFunction<Responses> ofSeries) {
        IntFunction<Matrix> betweenSteps = i -> Matrix.of(horizon(), horizon(), ofSeries.apply(i)::covariance);
        Panel variance = errors.variance;
        if (variance == null) {
            double[][] columns = new double[mean.seriesCount()][horizon()];
            for (int i = 0; i < columns.length; i++) {
                Responses responses = ofSeries.apply(i);
                Arrays.setAll(columns[i], step -> Transforms.finite(responses.covariance(step, step)));
            }
            variance = Panel.ofColumns(mean.timeline(), mean.series(), columns);
        }
        return with(new Uncertainty(variance, betweenSteps, ofSeries, errors.quantiles));
    }

    /** Says that the model does not know how its steps are related. Sums then take them as independent, with a warning. */
    public Forecast withoutStepCovariance() {
        return with(new Uncertainty(errors.variance, null, errors.responses, errors.quantiles));
    }

    /** Adds each series' {@link Panel#stride stride}, so that sums count a quarter once. {@link #after} has done so. */
    public Forecast withStrides(IntUnaryOperator ofSeries) {
        return new Forecast(mean, errors, new Periods(ofSeries, periods.ends), warnings);
    }

    /**
     * Adds a warning if some series' forecasts lie absurdly far from their history, and takes the strides from it. The
     * built-in estimators, backtests and the command line all do so.
     */
    public Forecast checkedAgainst(Panel history) {
        Panel past = history.select(mean.series());
        boolean warned = warnings.stream().anyMatch(warning -> warning.kind().equals(SeriesRange.KIND));
        return after(past).withWarnings(warned ? List.of() : Plausibility.of(mean, past, i -> false));
    }

    /** Replaces the Gaussian quantiles by a function from a probability to a panel. */
    public Forecast withQuantiles(DoubleFunction<Panel> ofProbability) {
        return with(new Uncertainty(errors.variance, errors.stepCovariance, errors.responses, ofProbability));
    }

    /** Adds warnings after those already present. */
    public Forecast withWarnings(List<Warning> more) {
        return new Forecast(
                mean,
                errors,
                periods,
                Stream.concat(warnings.stream(), more.stream()).distinct().toList());
    }

    /** Returns the number of steps. */
    public int horizon() {
        return mean.periods();
    }

    /** Returns the point forecasts. */
    public Panel mean() {
        return mean;
    }

    /** Returns the point forecast of a series at a step from 1. */
    public double get(int step, String series) {
        return mean.get(step - 1, series);
    }

    /** Returns the lower bound of a series' central interval at a step from 1, for a coverage such as 0.9. */
    public double lower(int step, String series, double coverage) {
        return lower(coverage).get(step - 1, series);
    }

    /** Returns the upper bound of a series' central interval at a step from 1, for a coverage such as 0.9. */
    public double upper(int step, String series, double coverage) {
        return upper(coverage).get(step - 1, series);
    }

    /** Returns the value that a series stays below with a given probability, at a step from 1. */
    public double quantile(int step, String series, double probability) {
        return quantile(probability).get(step - 1, series);
    }

    /** Returns the variances of the errors, if the model gives them. */
    public Optional<Panel> variance() {
        return Optional.ofNullable(errors.variance);
    }

    /** Tells whether the quantiles follow from the mean and the variance, as those of a normal distribution. */
    public boolean isGaussian() {
        return errors.variance != null && errors.quantiles == null;
    }

    /** Tells whether there are quantiles and intervals: the model's own, or those that its variances imply. */
    public boolean hasQuantiles() {
        return errors.variance != null || errors.quantiles != null;
    }

    /** Returns the covariance of one series' errors between steps, if the model gives it. */
    public Optional<Matrix> stepCovariance(int series) {
        return Optional.ofNullable(errors.stepCovariance).map(function -> function.apply(series));
    }

    /** Returns one series' part in the joint forecast, if the model gives one. */
    public Optional<Responses> responses(int series) {
        return Optional.ofNullable(errors.responses).map(function -> function.apply(series));
    }

    /**
     * Returns the values that the outcomes stay below with a given probability. Row 0 is step 1.
     *
     * @throws InputException if the model gives no variances
     */
    public Panel quantile(double probability) {
        requireProbability(probability, "A probability");
        if (errors.quantiles != null) {
            return errors.quantiles.apply(probability);
        }
        Panel spread =
                variance().orElseThrow(() -> new InputException("This estimator gives no variances, so no intervals."));
        double z = Gaussian.quantile(probability);
        return mean.withValues((row, i) -> mean.get(row, i) + z * Math.sqrt(spread.get(row, i)));
    }

    /** Returns the lower bounds of central intervals with a coverage such as 0.9. Row 0 is step 1. */
    public Panel lower(double coverage) {
        return quantile((1 - requireProbability(coverage, "An interval's coverage")) / 2);
    }

    /** Returns the upper bounds of central intervals with a coverage such as 0.9. Row 0 is step 1. */
    public Panel upper(double coverage) {
        return quantile((1 + requireProbability(coverage, "An interval's coverage")) / 2);
    }

    private static double requireProbability(double value, String what) {
        if (!(value > 0 && value < 1)) {
            throw new InputException(what + " must lie between 0 and 1, such as 0.9, not " + value + ".");
        }
        return value;
    }

    /**
     * Returns the running sums over the steps, such as growth over 12 months, with Gaussian intervals. A quarterly series in
     * a monthly panel is summed over its quarters.
     */
    public Forecast cumulative() {
        Marginals marginals = new Marginals(this);
        List<StepSums> sums = IntStream.range(0, mean.seriesCount())
                .mapToObj(i -> StepSums.running(periods.strides.applyAsInt(i)))
                .toList();
        double[][] totals = new double[sums.size()][];
        Arrays.setAll(totals, i -> sums.get(i).of(mean.column(i)));
        Forecast summed = new Forecast(
                Panel.ofColumns(mean.timeline(), mean.series(), totals),
                new Uncertainty(null, null, null, null),
                periods,
                warnings);
        return StepSums.withErrors(summed, marginals.withVariance(), sums)
                .withWarnings(
                        marginals.warning(
                                i -> true,
                                "The intervals of sums are Gaussian, and do not keep the skew or the tails of the single steps, in"));
    }

    /**
     * Returns the forecast given some future values of some series.
     *
     * @param assumed future periods by some series, in this forecast's units, with gaps where nothing is assumed. A quarterly
     *     series in a monthly panel may stand in any month of its quarter, or on a quarterly calendar.
     * @throws InputException if the forecast is not {@linkplain #isJoint() joint}, a series is unknown, a date lies outside the
     *     forecast, or the values contradict each other
     */
    public Scenario given(Panel assumed) {
        return Scenario.of(requireJoint(), Assumption.in(assumed, mean, periods.strides, periods.ends));
    }

    /**
     * Draws paths that are joint over series and steps. The share of them in which an event happens is its probability.
     *
     * @throws InputException if the forecast is not {@linkplain #isJoint() joint}
     */
    public List<Panel> paths(int count, long seed) {
        return SamplePaths.draw(requireJoint(), count, seed);
    }

    private Forecast requireJoint() {
        if (!isJoint()) {
            throw new InputException(
                    "Scenarios and paths need a forecast that is joint over series and steps, and this estimator gives none."
                            + " Every built-in one does, such as auto, pca, em and var.");
        }
        return this;
    }

    /** Tells whether the model says how its errors at different steps are related. */
    public boolean hasStepCovariance() {
        return errors.stepCovariance != null;
    }

    /** Tells whether the model says how the errors of all series arise from shared shocks. */
    public boolean isJoint() {
        return errors.responses != null;
    }

    /** Returns the warnings of the fit and of this forecast. */
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        return "Forecast of " + mean;
    }
}
