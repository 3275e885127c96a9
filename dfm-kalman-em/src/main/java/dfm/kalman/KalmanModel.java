package dfm.kalman;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.StructuralModel;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.Surprise;
import dfm.core.model.Lags;
import dfm.core.statespace.Ascent;
import dfm.core.statespace.HipparchusKalman;
import dfm.core.statespace.Kalman;
import dfm.core.store.StateCodec;
import dfm.kalman.StateLayout.Reach;
import dfm.kalman.calendar.Quarters;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A factor model in state-space form, with the rows that it is conditioned on. Immutable.
 *
 * <p>Factors, filled values and forecasts are expectations given all the rows, and their variances take the parameters
 * as known. A quarterly series has its quarter's value in the third month. In the other months it has the value of a
 * quarter that would end there.
 */
public final class KalmanModel
        implements FactorModel, StructuralModel, ShockResponder, CovarianceForecaster, Updatable, Storable, Nowcaster {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private final Spec spec;
    private final KalmanFit fit;
    private final Panel data;
    private final double[][] rows;
    private final Supplier<Posterior> posterior;
    private volatile @Nullable Posterior everywhere;

    /** The stored format. */
    private record Saved(KalmanFit fit, Panel data) {}

    KalmanModel(Spec spec, KalmanFit fit, Panel data) {
        this.spec = spec;
        this.fit = fit;
        this.data = data;
        rows = fit.standardize(data);
        posterior = Lazy.of(() -> Posterior.of(
                fit.estimates(),
                rows,
                fit.adaptation().settle(fit.estimates(), rows),
                Reach.END,
                spec.name().equals(TwoStepEstimator.NAME) ? HipparchusKalman::smooth : Kalman::smooth));
    }

    static KalmanModel restore(Spec spec, ModelState state) {
        Saved saved = CODEC.read(state, Saved.class);
        try {
            KalmanModel model = new KalmanModel(spec, saved.fit(), saved.data());
            model.posterior(); // Damage shows now, and not at the first forecast.
            return model;
        } catch (RuntimeException e) {
            throw new InputException("The saved model is damaged: its parts do not fit together. Fit it again.", e);
        }
    }

    /** A nowcast smooths the rows of its own vintage, so the model's are smoothed only when asked for. */
    private Posterior posterior() {
        return posterior.get();
    }

    KalmanFit fit() {
        return fit;
    }

    @Override
    public Forecast forecast(int horizon) {
        return JointForecast.after(
                        fit.scaling(),
                        data,
                        horizon,
                        new Projection(posterior()).forecasts(Forecast.requireHorizon(horizon)))
                .withWarnings(warnings());
    }

    @Override
    public Covariance covariance(int step) {
        return new Projection(posterior())
                .covariance(fit.scaling(), Forecast.requireHorizon(step))
                .withWarnings(warnings());
    }

    /** Returns the change in the forecasts after a surprise in a row that the series have. */
    @Override
    public Panel response(Map<String, Double> shock, int ago, int horizon) {
        return Surprise.response(this, data, fit.scaling(), fit.outliers(), shock, ago, horizon);
    }

    @Override
    public FactorVar factorVar() {
        return KalmanStructure.factorVar(fit.estimates(), fit.scaling());
    }

    @Override
    public Panel data() {
        return data;
    }

    @Override
    public KalmanModel refit(Panel rows) {
        return KalmanStructure.refit(spec, structure(), rows);
    }

    /** Returns the smoothed factors, block after block. */
    @Override
    public Panel factors() {
        return byFactor((t, k) -> posterior().state(t)[k]);
    }

    /** Returns the variances of the errors of {@link #factors()}. */
    public Panel factorVariances() {
        return byFactor((t, k) -> Math.max(0, posterior().stateCovariance(t).get(k, k)));
    }

    private Panel byFactor(Matrix.Cells cells) {
        return FactorWindow.labelled(span(), Dense.of(rows.length, structure().factors(), cells));
    }

    /** Returns the loadings on the same period's factors. Those of a quarterly series are for its monthly values. */
    @Override
    public Matrix loadings() {
        return loadings(0);
    }

    /** Returns the loadings on the factors at a lag from 0 to {@code loading-lags}, series by factors. */
    public Matrix loadings(int lag) {
        return fit.scaling()
                .rowsToUnits(fit.estimates()
                        .loadingsAt(Lags.require(lag, 0, structure().loadingLags())))
                .toMatrix();
    }

    /** Returns the order of the factors' autoregression. */
    public int lags() {
        return structure().lags();
    }

    /** Returns the response of the factors to the factors at a lag from 1 to {@link #lags()}. */
    public Matrix factorCoefficients(int lag) {
        return fit.estimates()
                .dynamics()
                .process()
                .coefficient(Lags.require(lag, 1, lags()))
                .toMatrix();
    }

    /** Returns the covariance of the factors' innovations. */
    public Matrix innovationCovariance() {
        return fit.estimates().dynamics().innovations().toMatrix();
    }

    /** Returns the variance of the shock to a series' noise, in its own units. */
    public double noiseVariance(String series) {
        double scale = fit.scaling().scale()[data.indexOf(series)];
        return ofSeries(series, i -> fit.estimates().equations().get(i).variance() * scale * scale);
    }

    /** Returns the AR(1) coefficient of a series' noise, which is 0 for white noise. */
    public double noisePersistence(String series) {
        return ofSeries(series, i -> fit.estimates().equations().get(i).persistence());
    }

    /** Returns the share of a series' variance that its common component explains. AR(1) noise explains none of it. */
    public double rSquared(String series) {
        return ofSeries(series, this::rSquared);
    }

    private double rSquared(int i) {
        double residual = 0;
        double total = 0;
        for (int t = 0; t < rows.length; t++) {
            if (!Double.isNaN(rows[t][i])) {
                double error = rows[t][i] - posterior().common(t, i);
                residual += error * error;
                total += rows[t][i] * rows[t][i];
            }
        }
        return total > 0 ? 1 - residual / total : 0;
    }

    /** A series that was left out of the fit gets 0. */
    private double ofSeries(String series, IntToDoubleFunction value) {
        int position = fit.scaling().positionOf(series);
        return position < 0 ? 0 : value.applyAsDouble(position);
    }

    @Override
    public Panel commonComponents() {
        return fit.scaling().toUnits(span(), Dense.of(rows.length, structure().series(), posterior()::common));
    }

    @Override
    public Panel filled() {
        Panel expected =
                fit.scaling().toUnits(span(), Dense.of(rows.length, structure().series(), everywhere()::mean));
        return data.withValues((t, i) -> Double.isNaN(data.get(t, i)) ? expected.get(t, i) : data.get(t, i));
    }

    /** Returns the variances of the errors of {@link #filled()}, which are 0 for observed values. */
    public Panel filledVariances() {
        Posterior all = everywhere();
        double[][] variances = new double[rows.length][];
        Arrays.setAll(variances, t -> fit.scaling()
                .variancesToUnits(Vectors.of(structure().series(), i -> all.variance(t, i))));
        return Panel.ofRows(span(), data.series(), variances);
    }

    /** AR(1) noise before a series' first value enlarges the state, so it is smoothed only when asked for. */
    private Posterior everywhere() {
        Posterior result = everywhere;
        if (result == null) {
            result = structure().isAutoregressive()
                    ? Posterior.of(fit.estimates(), rows, posterior().system().moments(), Reach.ALL, Kalman::smooth)
                    : posterior();
            everywhere = result;
        }
        return result;
    }

    /** Returns the exact Gaussian log-likelihood of the standardized rows. */
    public double logLikelihood() {
        return posterior().states().logLikelihood();
    }

    /** Returns the log-likelihood at the start values and after each iteration of EM. Empty for the two-step estimator. */
    public List<Double> likelihoodPath() {
        return Arrays.stream(fit.path()).boxed().toList();
    }

    /** Returns why the estimation ended. */
    public StopReason stopReason() {
        return fit.stop();
    }

    /** Returns the model after further rows, with the same parameters and scaling. */
    @Override
    public KalmanModel update(Panel newRows) {
        return new KalmanModel(spec, fit, data.append(newRows));
    }

    /** Conditions on other data, such as a later vintage. Rows before the model's own first period are left out. */
    @Override
    public KalmanModel applyTo(Panel history) {
        return new KalmanModel(spec, fit, NowcastProblem.rowsOf(this, history));
    }

    @Override
    public List<String> series() {
        return data.series();
    }

    @Override
    public Expectations given(Panel vintage, String target) {
        double[][] standardized = fit.standardize(vintage.select(series()));
        return new SmoothedValues(fit, standardized, fit.adaptation().settle(fit.estimates(), standardized));
    }

    /** Returns a name for each of the {@link #factors()}: that of its block, numbered if the block has several. */
    public List<String> factorNames() {
        List<Block> blocks =
                Block.parse(String.join("", spec.arguments().getOrDefault(EmEstimator.BLOCKS.name(), List.of())));
        int[] sizes = structure().blockSizes();
        return blocks.size() != sizes.length
                ? factors().series()
                : IntStream.range(0, sizes.length)
                        .boxed()
                        .flatMap(b -> IntStream.rangeClosed(1, sizes[b])
                                .mapToObj(k -> blocks.get(b).name() + (sizes[b] > 1 ? " " + k : "")))
                        .toList();
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings());
    }

    @Override
    public Map<String, String> details() {
        Structure structure = structure();
        Map<String, String> details = new LinkedHashMap<>();
        boolean chosen = List.of("auto").equals(spec.arguments().get(FactorSettings.FACTORS.name()))
                && String.join("", spec.arguments().getOrDefault(EmEstimator.BLOCKS.name(), List.of()))
                        .isBlank();
        details.put("factors", structure.factors() + (chosen ? " (chosen by Bai and Ng's IC_p2)" : ""));
        details.put("lags", Integer.toString(structure.lags()));
        details.put("noise", structure.noise().name().toLowerCase(Locale.ROOT));
        structure.members().stream()
                .map(Structure.Member::sampling)
                .filter(Sampling::isSlower)
                .collect(Collectors.groupingBy(
                        sampling -> sampling.stride() == Quarters.MONTHS ? "quarterly series" : "yearly series",
                        TreeMap::new,
                        Collectors.counting()))
                .forEach((kind, count) -> details.put(kind, count.toString()));
        details.put("initial state", fit.estimates().dynamics().diffuse() ? "diffuse" : "stationary");
        details.put("log-likelihood", Double.toString(logLikelihood()));
        if (fit.path().length > 0) {
            details.put("iterations", Integer.toString(fit.path().length - 1));
            details.put("stopped", fit.stop().toString());
        }
        details.put(
                "mean R2 of the common components",
                Double.toString(Vectors.mean(Vectors.of(structure.series(), this::rSquared))));
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Map<String, Panel> diagnostics() {
        return Ascent.chart(fit.path());
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Timeline span() {
        return data.timeline();
    }

    @Override
    public ModelState state() {
        return CODEC.write(new Saved(fit, data));
    }

    private Structure structure() {
        return fit.estimates().structure();
    }
}
