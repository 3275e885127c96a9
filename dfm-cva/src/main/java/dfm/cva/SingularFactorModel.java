package dfm.cva;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Parameters;
import dfm.api.ShockResponder;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.Backfill;
import dfm.core.data.FactorWindow;
import dfm.core.data.Scaling;
import dfm.core.data.SeriesShock;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fitted model in which q dynamic shocks drive r static factors. Immutable. */
public abstract sealed class SingularFactorModel implements FactorModel, CovarianceForecaster, ShockResponder, Storable
        permits CvaModel, SingularArModel {
    private static final int STEPS_DRAWN = 24;

    private final Parameters settings;
    private final SingularFit fit;
    private final Scaling scaling;
    private final Dense observed;
    private final Dense scores;

    SingularFactorModel(Parameters settings, SingularFit fit) {
        this.settings = settings;
        this.fit = fit;
        this.scaling = fit.preparation().scaling();
        this.observed = fit.preparation().observed(fit.rows());
        this.scores =
                fit.preparation().filler().fill(observed).times(fit.extraction().weights());
    }

    final Parameters settings() {
        return settings;
    }

    /** Returns the number r of static factors. */
    public final int factorCount() {
        return scores.columns();
    }

    /** Returns the number q of dynamic shocks. */
    public final int shockCount() {
        return fit.shocks().count();
    }

    /** Returns the number p of past periods. */
    public final int lags() {
        return fit.predictor().lags();
    }

    /** Returns the system from the dynamic shocks to {@link #factors()}, minimal and in echelon form. */
    public final LinearSystem system() {
        return new LinearSystem(driven()).minimal();
    }

    private Realization driven() {
        return fit.predictor().drivenBy(fit.shocks().impact());
    }

    /**
     * Returns the dynamic shocks {@code u1}, {@code u2} and so on, from the first period that has a full past. They are
     * the principal components of the common components' innovations, with unit variance, and have no economic label.
     */
    public final Panel shocks() {
        Dense shocks =
                fit.predictor().residuals(scores).timesTranspose(fit.shocks().recovery());
        return Panel.of(span().slice(lags(), scores.rows()), shockNames(), shocks::get);
    }

    private List<String> shockNames() {
        return IntStream.rangeClosed(1, shockCount()).mapToObj(k -> "u" + k).toList();
    }

    /**
     * Returns every series' response, in its units, to one standard deviation of a shock, on rows numbered from 0.
     *
     * @param shock from 1 to {@link #shockCount()}
     * @param horizon the last period after the shock
     */
    public final Panel impulseResponses(int shock, int horizon) {
        if (shock < 1 || shock > shockCount()) {
            throw new InputException("The shock must be from 1 to " + shockCount() + ", not " + shock + ".");
        }
        return scaling.changesToUnits(
                Timeline.numbered(0, Forecast.requireHorizon(horizon) + 1),
                factorResponses(shock, horizon).timesTranspose(fit.loadings()));
    }

    /**
     * Returns the change in the forecasts after a surprise in some series, or after dynamic shocks.
     *
     * <p>A name such as {@code u1} that is no series' stands for a dynamic shock. Step s is then row {@code ago} + s of
     * {@link #impulseResponses}.
     */
    @Override
    public final Panel response(Map<String, Double> shock, int ago, int horizon) {
        List<String> dynamic = shockNames();
        Map<String, Double> ofSeries = new LinkedHashMap<>(shock);
        ofSeries.keySet().removeIf(name -> !scaling.series().contains(name));
        Dense changes = fit.response(
                SeriesShock.sizes(ofSeries, scaling, ago, scores.rows() - 1), ago, Forecast.requireHorizon(horizon));
        for (Map.Entry<String, Double> entry : shock.entrySet()) {
            String name = entry.getKey();
            if (ofSeries.containsKey(name)) {
                continue;
            }
            if (!dynamic.contains(name)) {
                throw InputException.unknown(
                        "shock",
                        name,
                        Stream.concat(dynamic.stream(), scaling.series().stream())
                                .toList());
            }
            Dense factors =
                    factorResponses(dynamic.indexOf(name) + 1, ago + horizon).rowRange(ago + 1, ago + horizon + 1);
            changes = changes.plusScaled(
                    SeriesShock.requireFinite(name, entry.getValue()), factors.timesTranspose(fit.loadings()));
        }
        return scaling.changesToUnits(Timeline.numbered(horizon), changes);
    }

    private Dense factorResponses(int shock, int horizon) {
        return Dense.ofRows(driven().responses(horizon + 1).stream()
                .map(response -> response.column(shock - 1))
                .toArray(double[][]::new));
    }

    /** The errors keep all of the innovations, since what the q shocks leave out is also an error of the forecast. */
    private List<Dense> errorResponses(int horizon) {
        return fit.predictor()
                .drivenBy(Eigen.of(fit.predictor().innovations()).root())
                .responses(Forecast.requireHorizon(horizon));
    }

    private double[] residuals(int series) {
        double[] residuals = observed.column(series);
        Vectors.addScaled(residuals, -1, scores.times(fit.loadings().row(series)));
        return residuals;
    }

    @Override
    public final Forecast forecast(int horizon) {
        List<Dense> responses = errorResponses(horizon);
        Dense path = fit.predictor().forecast(scores, horizon);
        return JointForecast.after(scaling, fit.rows(), horizon, i -> SeriesForecast.movingAverage(
                                path.times(fit.loadings().row(i)),
                                MovingAverage.weights(responses, fit.loadings().row(i)))
                        .plus(fit.own(i).forecast(residuals(i), horizon)))
                .withWarnings(warnings());
    }

    /** Returns the covariance of the forecast errors at a step from 1. */
    @Override
    public final Covariance covariance(int step) {
        return LowRankCovariance.inUnits(
                        scaling,
                        fit.loadings(),
                        Dense.beside(errorResponses(step)).rowGram(),
                        Vectors.of(observed.columns(), i -> fit.own(i)
                                .forecast(observed.column(i), step)
                                .variances()[step - 1]))
                .withWarnings(Backfill.dilution(fit.rows()));
    }

    @Override
    public final Panel factors() {
        return FactorWindow.labelled(span(), scores);
    }

    @Override
    public final Matrix loadings() {
        return scaling.rowsToUnits(fit.loadings()).toMatrix();
    }

    @Override
    public final Panel commonComponents() {
        return scaling.toUnits(span(), scores.timesTranspose(fit.loadings()));
    }

    /** Fills each gap with the common component and the idiosyncratic part that the rows before it lead one to expect. */
    @Override
    public final Panel filled() {
        Dense own = Dense.ofRows(IntStream.range(0, observed.columns())
                .mapToObj(i -> fit.own(i).fill(residuals(i)))
                .toArray(double[][]::new));
        return fit.preparation()
                .filled(fit.rows(), scores.timesTranspose(fit.loadings()).plus(own.transpose()));
    }

    @Override
    public final List<Warning> warnings() {
        return List.copyOf(fit.warnings());
    }

    @Override
    public final Timeline span() {
        return fit.rows().timeline();
    }

    @Override
    public final Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put(
                "factors",
                FactorWindow.describe(
                        factorCount(), settings, SingularSettings.FACTORS, "chosen by Bai and Ng's IC_p1"));
        details.put(
                "shocks",
                FactorWindow.describe(
                        shockCount(), settings, SingularSettings.SHOCKS, "chosen by the eigenvalue ratio"));
        details.put(
                "lags",
                FactorWindow.describe(
                        lags(),
                        settings,
                        SingularSettings.LAGS,
                        "chosen by the " + SingularSettings.LAG_RULE.format(settings.get(SingularSettings.LAG_RULE))
                                + " rule"));
        addDetails(details);
        details.put(
                "largest root",
                String.format(
                        Locale.ROOT,
                        "%.3f",
                        Eigen.spectralRadius(fit.predictor().transition())));
        return Collections.unmodifiableMap(details);
    }

    abstract void addDetails(Map<String, String> details);

    @Override
    public Map<String, Panel> diagnostics() {
        Map<String, Panel> curves = new LinkedHashMap<>();
        curves.put(
                "Eigenvalues of the common innovations, then the mean idiosyncratic variance",
                curve("eigenvalue", fit.shocks().eigenvalues()));
        curves.put("Dynamic shocks", shocks());
        for (int shock = 1; shock <= shockCount(); shock++) {
            curves.put(
                    "The factors' responses to u" + shock,
                    FactorWindow.labelled(Timeline.numbered(0, STEPS_DRAWN + 1), factorResponses(shock, STEPS_DRAWN)));
        }
        return Collections.unmodifiableMap(curves);
    }

    static Panel curve(String name, double[] values) {
        return Panel.ofColumns(Timeline.numbered(values.length), List.of(name), new double[][] {values});
    }
}
