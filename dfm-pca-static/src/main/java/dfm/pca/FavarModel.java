package dfm.pca;

import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.ShockResponder;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.StructuralModel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.FactorWindow;
import dfm.core.data.Preparation;
import dfm.core.data.Scaling;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.core.forecast.Surprise;
import dfm.core.model.OwnAutoregression;
import dfm.core.model.OwnLagRegression;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A fitted {@code favar} model. Immutable. */
public final class FavarModel implements StructuralModel, ShockResponder, Storable {
    /**
     * What is stored.
     *
     * @param weights series by factors, the observed ones last: they turn standardized rows into factors
     * @param own the autoregression of what the factors leave of each series
     */
    record Fit(
            Preparation preparation,
            Dense weights,
            Dense loadings,
            VectorAutoregression process,
            double[] intercept,
            List<OwnAutoregression> own,
            Panel rows,
            List<Warning> warnings) {
        Dense factors() {
            return preparation.values(rows).times(weights);
        }

        Dense residuals() {
            return preparation.observed(rows).minus(factors().timesTranspose(loadings));
        }

        Fit withOwnParts(int lags) {
            Dense residuals = residuals();
            int[] kept = preparation.scaling().kept();
            return new Fit(
                    preparation,
                    weights,
                    loadings,
                    process,
                    intercept,
                    IntStream.range(0, kept.length)
                            .mapToObj(i -> OwnLagRegression.closingGaps(
                                    residuals.column(i), rows.stride(kept[i]), lags, 1.0 / rows.periods()))
                            .toList(),
                    rows,
                    warnings);
        }
    }

    private final Parameters settings;
    private final Fit fit;
    private final Scaling scaling;
    private final List<String> observed;
    private final Dense factors;

    FavarModel(Parameters settings, Fit fit) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation.scaling();
        this.observed = FavarEstimator.names(settings, FavarEstimator.OBSERVED);
        this.factors = fit.factors();
    }

    /** Iterates the VAR, and each series' own autoregression. */
    @Override
    public Forecast forecast(int horizon) {
        Dense drift = Dense.of(Forecast.requireHorizon(horizon), factors.columns(), (step, k) -> fit.intercept[k]);
        Dense path = fit.process.driven(fit.process.state(factors), drift);
        List<Dense> responses = fit.process.shockResponses(horizon);
        Dense residuals = fit.residuals();
        return JointForecast.after(scaling, fit.rows, horizon, i -> SeriesForecast.movingAverage(
                                path.times(fit.loadings.row(i)), MovingAverage.weights(responses, fit.loadings.row(i)))
                        .plus(fit.own.get(i).forecast(residuals.column(i), horizon)))
                .withWarnings(warnings());
    }

    /** Returns the series that are factors too. */
    public List<String> observed() {
        return observed;
    }

    private int components() {
        return factors.columns() - observed.size();
    }

    /** Returns the components {@code f1}, {@code f2} and so on, and then the observed factors, standardized, under their own names. */
    @Override
    public Panel factors() {
        List<String> names =
                new ArrayList<>(FactorWindow.labelled(span(), factors).series().subList(0, components()));
        observed.forEach(name -> names.add(names.contains(name) ? name + " (observed)" : name));
        return Panel.of(span(), names, factors::get);
    }

    @Override
    public Matrix loadings() {
        return scaling.rowsToUnits(fit.loadings).toMatrix();
    }

    @Override
    public Panel commonComponents() {
        return scaling.toUnits(span(), factors.timesTranspose(fit.loadings));
    }

    @Override
    public Panel filled() {
        return fit.preparation.filled(fit.rows, fit.preparation.values(fit.rows));
    }

    @Override
    public FactorVar factorVar() {
        Dense residuals = fit.residuals();
        return fit.process.toFactorVar(
                scaling,
                List.of(fit.loadings),
                Vectors.of(residuals.columns(), i -> Vectors.variance(Vectors.observed(residuals.column(i)))));
    }

    @Override
    public Panel data() {
        return fit.rows;
    }

    @Override
    public FavarModel refit(Panel rows) {
        return new FavarEstimator(settings.with(FactorSettings.FACTORS, Optional.of(components()))).fit(rows);
    }

    /** Returns the change in the forecasts after a surprise in a row that the series have. */
    @Override
    public Panel response(Map<String, Double> shock, int ago, int horizon) {
        return Surprise.response(this, fit.rows, scaling, fit.preparation.outliers(), shock, ago, horizon);
    }

    @Override
    public List<Warning> warnings() {
        return List.copyOf(fit.warnings);
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put("factors", FactorWindow.describe(components(), settings));
        details.put("observed factors", observed.isEmpty() ? "none" : String.join(", ", observed));
        details.put("lags", Integer.toString(fit.process.lags()));
        return Collections.unmodifiableMap(details);
    }

    @Override
    public Spec spec() {
        return settings.toSpec(new Providers.FavarProvider());
    }

    @Override
    public Timeline span() {
        return fit.rows.timeline();
    }

    @Override
    public ModelState state() {
        return PcaSettings.CODEC.write(fit);
    }

    @Override
    public FavarModel applyTo(Panel history) {
        Panel rows = fit.preparation.lastRows(history, fit.process.lags() + 1, fit.rows);
        return new FavarModel(
                settings,
                new Fit(
                        fit.preparation,
                        fit.weights,
                        fit.loadings,
                        fit.process,
                        fit.intercept,
                        fit.own,
                        rows,
                        fit.warnings));
    }
}
