package dfm.pca;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.ShockResponder;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.StructuralModel;
import dfm.api.Timeline;
import dfm.api.Updatable;
import dfm.api.Warning;
import dfm.core.data.Aggregations;
import dfm.core.data.Backfill;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.SeriesForecast;
import dfm.core.forecast.Surprise;
import dfm.core.model.MovingCovariance;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fitted {@code pca} model. Immutable. */
public final class PcaModel
        implements FactorModel, StructuralModel, CovarianceForecaster, ShockResponder, Updatable, Storable {
    private final Parameters settings;
    private final PcaFit fit;
    private final Scaling scaling;
    private final Rows training;
    private final IteratedForecasts dynamics;
    private final Rows latest;
    private volatile @Nullable MovingCovariance moving;

    /** Takes the completed rows of the training window. */
    PcaModel(Parameters settings, PcaFit fit, Dense observed, Dense values) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation().scaling();
        this.training = Rows.of(observed, values, fit.extraction());
        this.dynamics = new IteratedForecasts(training, fit, settings);
        Rows rows = training;
        if (!fit.applied().isEmpty()) {
            Unbalanced other = fit.standardize(fit.rows());
            rows = Rows.of(other.observed(), other.complete(fit.preparation().filler()), fit.extraction());
        }
        this.latest = RaggedEdge.fill(rows, fit, dynamics);
    }

    static PcaModel of(Parameters settings, PcaFit fit) {
        Unbalanced window = fit.standardize(fit.training());
        return new PcaModel(
                settings,
                fit,
                window.observed(),
                window.complete(fit.preparation().filler()));
    }

    private boolean isDirect() {
        return settings.get(PcaSettings.METHOD) == PcaEstimator.Method.DIRECT;
    }

    /**
     * Forecasts every series. One of a lower frequency always gets the iterated forecast, and each row holds the period
     * that ends there. {@link Forecast#cumulative()} gives sums over the steps.
     */
    @Override
    public Forecast forecast(int horizon) {
        IntFunction<SeriesForecast> iterated = dynamics.forecasts(latest, Forecast.requireHorizon(horizon));
        if (!isDirect()) {
            return JointForecast.after(scaling, fit.rows(), horizon, iterated).withWarnings(warnings());
        }
        DiffusionIndex direct = new DiffusionIndex(training, fit, settings);
        Supplier<Dense> origins = Lazy.of(() -> dynamics.shocksByOrigin(horizon));
        return JointForecast.after(
                        scaling,
                        fit.rows(),
                        horizon,
                        i -> dynamics.isAggregate(i)
                                ? iterated.apply(i).withErrors(errors -> errors.restated(origins.get()))
                                : direct.forecast(latest, i, horizon))
                .withWarnings(direct.warnings(horizon))
                .withWarnings(warnings());
    }

    /** Returns the covariance about the window's mean at a step from 1, with variances that follow the latest periods. */
    @Override
    public Covariance covariance(int step) {
        MovingCovariance known = moving;
        if (known == null) {
            known = MovingCovariance.of(
                    measured(latest.values()),
                    latest.factors(),
                    MovingCovariance.loadings(measured(training.values()), training.factors()),
                    settings.get(MovingCovariance.SHORT_HALF_LIFE),
                    settings.get(MovingCovariance.LONG_HALF_LIFE));
            moving = known;
        }
        return known.at(step, scaling).withWarnings(Backfill.dilution(fit.rows()));
    }

    /** Returns the change in the forecasts after a surprise in a row that the series have. */
    @Override
    public Panel response(Map<String, Double> shock, int ago, int horizon) {
        return Surprise.response(this, fit.rows(), scaling, fit.preparation().outliers(), shock, ago, horizon);
    }

    /** Returns the VAR of the iterated forecasts, which is shrunk unless {@code shrinkage} is 0. */
    @Override
    public FactorVar factorVar() {
        Dense loadings = fit.extraction().loadings().times(fit.rotation().ofLoadings());
        double[][] weights = new double[loadings.rows()][];
        Arrays.fill(weights, new double[] {1});
        fit.aggregates().forEach(series -> weights[series.column()] = series.weights());
        List<Dense> byLag = IntStream.range(
                        0,
                        Arrays.stream(weights).mapToInt(own -> own.length).max().orElse(1))
                .mapToObj(lag -> loadings.scaledRows(
                        Vectors.of(weights.length, i -> lag < weights[i].length ? weights[i][lag] : 0)))
                .toList();
        double[] noise =
                Vectors.of(weights.length, i -> Vectors.variance(Vectors.observed(dynamics.residuals(training, i))));
        return dynamics.factors()
                .transformed(
                        fit.rotation().ofFactors().transpose(), fit.rotation().ofLoadings())
                .toFactorVar(scaling, byLag, noise);
    }

    @Override
    public Panel data() {
        return fit.rows();
    }

    @Override
    public PcaModel refit(Panel rows) {
        return new PcaEstimator(settings.with(
                        FactorSettings.FACTORS, Optional.of(latest.factors().columns())))
                .fit(rows);
    }

    /**
     * Returns the standard errors of Bai (2003).
     *
     * @throws InputException under the identifications PC2 and PC3, whose rotation has an error of its own
     */
    public StandardErrors standardErrors() {
        Identification rule = settings.get(PcaSettings.IDENTIFICATION);
        if (rule == Identification.PC2 || rule == Identification.PC3) {
            throw new InputException("Bai's standard errors hold for identification=pc1 or loadings, not for "
                    + PcaSettings.IDENTIFICATION.format(rule) + ".");
        }
        return StandardErrors.of(fit, training, latest, dynamics);
    }

    private Dense measured(Dense monthly) {
        return Aggregate.applyAll(fit.aggregates(), monthly);
    }

    /** Fits anew to the window moved on by the new rows. The window keeps its length, so memory stays bounded. */
    @Override
    public PcaModel update(Panel newRows) {
        int length = settings.get(FactorSettings.WINDOW).orElse(fit.rows().periods());
        return new PcaEstimator(settings.with(FactorSettings.WINDOW, Optional.of(length)))
                .fit(fit.rows().append(newRows));
    }

    @Override
    public Panel factors() {
        return FactorWindow.labelled(
                span(), latest.factors().times(fit.rotation().ofFactors()));
    }

    /** Returns the loadings in the series' units. Those of a quarterly series belong to its {@link #monthlyValues()}. */
    @Override
    public Matrix loadings() {
        return scaling.rowsToUnits(
                        fit.extraction().loadings().times(fit.rotation().ofLoadings()))
                .toMatrix();
    }

    @Override
    public Panel commonComponents() {
        return scaling.toUnits(
                span(),
                measured(latest.factors().timesTranspose(fit.extraction().loadings())));
    }

    /** Returns the data with its gaps filled. In a quarterly series, each month holds the three months that end there. */
    @Override
    public Panel filled() {
        return fit.preparation().filled(fit.rows(), measured(latest.values()));
    }

    /**
     * Returns the filled data with each series of a lower frequency broken down to the rows. Under the series'
     * {@link Aggregation}, these values add up to the observed ones, outliers included.
     */
    public Panel monthlyValues() {
        Panel filled = filled();
        double[][] columns = new double[filled.seriesCount()][];
        Arrays.setAll(columns, filled::column);
        int[] kept = scaling.kept();
        for (Aggregate series : fit.aggregates()) {
            int i = kept[series.column()];
            double mean = scaling.mean()[i];
            double[] deviations = series.distribute(
                    Vectors.of(filled.periods(), t -> fit.rows().get(t, i) - mean),
                    Vectors.scaled(latest.values().column(series.column()), scaling.scale()[i]));
            double level = mean / Vectors.sum(series.weights());
            columns[i] = Vectors.of(deviations.length, t -> level + deviations[t]);
        }
        return Panel.ofColumns(span(), filled.series(), columns);
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(fit.warnings());
        if (dynamics.wasExplosive() && (!isDirect() || !fit.aggregates().isEmpty())) {
            warnings.add(
                    new Warning(
                            "explosive",
                            "The VAR of the factors is explosive, and is shrunk to a unit root. Check that the series are stationary."));
        }
        return List.copyOf(warnings);
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put(
                "factors",
                FactorWindow.describe(
                        latest.factors().columns(),
                        settings,
                        FactorSettings.FACTORS,
                        "chosen by " + settings.get(PcaSettings.FACTOR_RULE).label()));
        PcaEstimator.LagRule select = settings.get(PcaSettings.LAG_RULE);
        String chosen =
                select == PcaEstimator.LagRule.NONE ? "" : " at most (chosen by " + select + " for each series)";
        details.put(
                "lags",
                isDirect()
                        ? settings.get(PcaSettings.LAGS) + chosen
                        : dynamics.factors().lags() + (chosen.isEmpty() ? "" : " (chosen by " + select + ")"));
        details.put("own lags", PcaSettings.ownLags(settings, fit.training().timeline()) + chosen);
        if (fit.iterations() > 0) {
            details.put("iterations", Integer.toString(fit.iterations()));
        }
        if (!fit.aggregates().isEmpty()) {
            List<String> names = scaling.keptSeries();
            details.put(
                    "aggregation",
                    Aggregations.write(fit.aggregates().stream()
                            .collect(Collectors.toMap(series -> names.get(series.column()), Aggregate::rule))));
        }
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Map<String, Panel> diagnostics() {
        double[] sums = fit.shares().clone();
        Arrays.parallelPrefix(sums, Double::sum);
        return Map.of(
                "Variance explained, by number of factors",
                Panel.ofColumns(Timeline.numbered(sums.length), List.of("share"), new double[][] {sums}));
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.PcaProvider());
    }

    @Override
    public Timeline span() {
        return fit.rows().timeline();
    }

    @Override
    public ModelState state() {
        return PcaSettings.CODEC.write(fit);
    }

    @Override
    public PcaModel applyTo(Panel history) {
        int fewest = Math.max(
                settings.get(PcaSettings.LAGS),
                PcaSettings.ownLags(settings, fit.training().timeline()));
        return new PcaModel(settings, fit.applyTo(history, fewest), training.observed(), training.values());
    }
}
