package dfm.api;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts of every series for steps 1 to a horizon, labelled by date, with their uncertainty. Immutable.
 *
 * <p>Row 0 of each panel is step 1. A series of which the model knows nothing is {@code NaN}.
 */
public final class Forecast {
    private final Panel mean;
    private final @Nullable Panel variance;
    private final @Nullable IntFunction<Matrix> stepCovariance;
    private final @Nullable DoubleFunction<Panel> quantiles;
    private final List<Warning> warnings;

    private Forecast(
            Panel mean,
            @Nullable Panel variance,
            @Nullable IntFunction<Matrix> stepCovariance,
            @Nullable DoubleFunction<Panel> quantiles,
            List<Warning> warnings) {
        this.mean = mean;
        this.variance = variance;
        this.stepCovariance = stepCovariance;
        this.quantiles = quantiles;
        this.warnings = warnings;
    }

    /** Creates point forecasts from a panel on the future periods. */
    public static Forecast of(Panel mean) {
        requireHorizon(mean.periods());
        return new Forecast(mean, null, null, null, List.of());
    }

    /** Creates point forecasts for the periods after a panel, from a function of row (0 for step 1) and series. */
    public static Forecast after(Panel history, int horizon, Matrix.Cells mean) {
        return of(Panel.of(history.timeline().next(requireHorizon(horizon)), history.series(), mean));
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

    /** Adds the variances of the forecast errors, from a function of row and series. */
    public Forecast withVariance(Matrix.Cells variances) {
        return new Forecast(mean, mean.withValues(variances), stepCovariance, quantiles, warnings);
    }

    /** Adds, for each series, the covariance of its errors between steps. It is asked for only when steps are summed. */
    public Forecast withStepCovariance(IntFunction<Matrix> ofSeries) {
        return new Forecast(mean, variance, ofSeries, quantiles, warnings);
    }

    /** Replaces the Gaussian quantiles by a function from a probability to a panel. */
    public Forecast withQuantiles(DoubleFunction<Panel> ofProbability) {
        return new Forecast(mean, variance, stepCovariance, ofProbability, warnings);
    }

    /** Adds warnings after those already present. */
    public Forecast withWarnings(List<Warning> more) {
        return new Forecast(
                mean,
                variance,
                stepCovariance,
                quantiles,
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

    /** Returns the variances of the errors, if the model gives them. */
    public Optional<Panel> variance() {
        return Optional.ofNullable(variance);
    }

    /** Tells whether there are quantiles and intervals, from variances or of the forecast's own. */
    public boolean hasQuantiles() {
        return variance().isPresent() || quantiles != null;
    }

    /** Tells whether the quantiles follow from the mean and the variance, as those of a normal distribution. */
    public boolean isGaussian() {
        return variance != null && quantiles == null;
    }

    /** Returns the covariance of one series' errors between steps, if the model gives it. */
    public Optional<Matrix> stepCovariance(int series) {
        return Optional.ofNullable(stepCovariance).map(function -> function.apply(series));
    }

    /**
     * Returns the values that the outcomes stay below with a given probability.
     *
     * @throws InputException if the model gives no variances
     */
    public Panel quantile(double probability) {
        requireProbability(probability, "A probability");
        if (quantiles != null) {
            return quantiles.apply(probability);
        }
        Panel spread =
                variance().orElseThrow(() -> new InputException("This estimator gives no variances, so no intervals."));
        double z = Gaussian.quantile(probability);
        return mean.withValues((row, i) -> mean.get(row, i) + z * Math.sqrt(spread.get(row, i)));
    }

    /** Returns the lower bounds of central intervals with a coverage such as 0.9. */
    public Panel lower(double coverage) {
        return quantile((1 - requireProbability(coverage, "An interval's coverage")) / 2);
    }

    /** Returns the upper bounds of central intervals with a coverage such as 0.9. */
    public Panel upper(double coverage) {
        return quantile((1 + requireProbability(coverage, "An interval's coverage")) / 2);
    }

    private static double requireProbability(double value, String what) {
        if (!(value > 0 && value < 1)) {
            throw new InputException(what + " must lie between 0 and 1, such as 0.9, not " + value + ".");
        }
        return value;
    }

    /** Returns the running sums over the steps, such as growth over 12 months, with Gaussian intervals. */
    public Forecast cumulative() {
        double[][] sums = new double[mean.seriesCount()][];
        Arrays.setAll(sums, i -> StepSums.running(mean.column(i), 1));
        Forecast summed =
                of(Panel.ofColumns(mean.timeline(), mean.series(), sums)).withWarnings(warnings);
        return StepSums.withErrors(summed, this, i -> new StepSums.Order(1, 1));
    }

    boolean hasStepCovariance() {
        return stepCovariance != null;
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
