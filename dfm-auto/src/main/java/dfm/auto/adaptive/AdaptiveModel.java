package dfm.auto.adaptive;

import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.JointForecast;
import dfm.core.forecast.Lazy;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import java.lang.invoke.MethodHandles;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fitted {@link AdaptiveEstimator}. */
public final class AdaptiveModel implements Storable {
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** A forecast looks back this many periods, or cycles if that is more. The slowest average keeps 3% of what is older. */
    private static final int RECALL = 120;

    private static final int RECALLED_CYCLES = 10;

    /** A shock to the panel has faded to a hundredth after this many rows. */
    private static final int TURBULENT_ROWS = 10;

    /** The series' shocks share this many principal components, which bounds the size of the joint forecast. */
    private static final int COMMON_SHOCKS = 12;

    /** What is stored. The rows are the window, over which the filters run. */
    record Fit(List<SeriesModel> series, PanelRegression effects, Panel rows, List<Warning> warnings) {
        /** Tells whether the model knows every cycle of its calendar, which one of release 1.0.0 does not. */
        boolean isByDate() {
            return series.stream().flatMap(model -> model.main().stream()).anyMatch(LinearFilter::robust);
        }
    }

    private final Fit fit;
    private final Supplier<Dense> exposures = Lazy.of(this::exposures);

    AdaptiveModel(Fit fit) {
        this.fit = fit;
    }

    static List<OwnPeriods> ownPeriods(List<SeriesModel> models, Panel rows, int count) {
        return IntStream.range(0, models.size())
                .mapToObj(i -> OwnPeriods.of(rows, i, models.get(i).stride()).recent(count))
                .toList();
    }

    @Override
    public Forecast forecast(int horizon) {
        Panel rows = fit.rows();
        Timeline future = rows.timeline().next(Forecast.requireHorizon(horizon));
        List<OwnPeriods> recent = ownPeriods(
                fit.series(),
                rows,
                Math.max(
                        RECALL,
                        RECALLED_CYCLES
                                * (fit.isByDate()
                                        ? StationaryForm.shortestCycle(span())
                                        : future.frequency().period())));
        List<FilterRuns> runs = IntStream.range(0, recent.size())
                .mapToObj(i -> FilterRuns.of(fit.series().get(i), recent.get(i)))
                .toList();
        PanelPredictors panel =
                PanelPredictors.ofRuns(fit.series(), i -> runs.get(i).main(), TURBULENT_ROWS);
        Dense expected = fit.effects().expected(panel.predictors().row(TURBULENT_ROWS - 1), rows.seriesCount());
        double turbulence = panel.turbulence();
        return JointForecast.of(future, rows.series(), i -> {
                    SeriesModel model = fit.series().get(i);
                    Supplier<double[]> shared =
                            () -> model.stride() == 1 ? exposures.get().row(i) : new double[0];
                    return FilterMixture.forecast(
                            runs.get(i), new PanelOutlook(expected.column(i), turbulence, shared), horizon);
                })
                .withStrides(i -> fit.series().get(i).stride())
                .withWarnings(warnings());
    }

    /** Returns each series' loadings on the leading principal components of the one-step errors' correlations. */
    private Dense exposures() {
        int periods = fit.rows().periods();
        Dense errors = PanelPredictors.of(fit.series(), ownPeriods(fit.series(), fit.rows(), periods), periods)
                .errors();
        double shared = 1 - ErrorResponses.unsharedShare(errors.columns(), periods);
        return Eigen.ofGram(errors.unitColumns(), Math.min(COMMON_SHOCKS, errors.columns()))
                .root()
                .scaled(Math.sqrt(shared));
    }

    /** Measures how much the recent one-step errors of some series lead those of others: 0 for not at all, and at most about 1. */
    public double leadStrength() {
        int periods = Math.min(RECALL, fit.rows().periods());
        return LeadStrength.of(PanelPredictors.of(fit.series(), ownPeriods(fit.series(), fit.rows(), periods), periods)
                .errors()
                .unitColumns());
    }

    /** Returns what the last rows' published values say of the series that lack them. */
    public SamePeriod samePeriod() {
        return new SamePeriod(fit.series(), fit.rows());
    }

    /** Returns the window that ends at the origin. */
    public Panel rows() {
        return fit.rows();
    }

    private Stream<StationaryForm> mainForms() {
        return fit.series().stream().flatMap(model -> model.main().stream()).map(LinearFilter::form);
    }

    /** Returns the transform with the most weight, for each series that varies. */
    public List<Transform> mainTransforms() {
        return mainForms().map(StationaryForm::transform).toList();
    }

    /** Returns the positions of the series that have seasonal means under their main transform. */
    public int[] seasonalSeries() {
        return having(StationaryForm::isSeasonal);
    }

    /** Returns those of the series that also follow a second, longer cycle. */
    public int[] doublySeasonalSeries() {
        return having(form -> form.longMeans().length > 0);
    }

    private int[] having(Predicate<StationaryForm> test) {
        return IntStream.range(0, fit.series().size())
                .filter(i -> fit.series()
                        .get(i)
                        .main()
                        .map(LinearFilter::form)
                        .filter(test)
                        .isPresent())
                .toArray();
    }

    /** Measures the shapes of the series' one-step errors. */
    public ErrorShapes errorShapes() {
        return ErrorShapes.of(fit.series(), ownPeriods(fit.series(), fit.rows(), ErrorShapes.RECENT));
    }

    @Override
    public List<Warning> warnings() {
        return fit.warnings();
    }

    @Override
    public Map<String, String> details() {
        List<Transform> transforms = mainTransforms();
        Map<String, String> details = new LinkedHashMap<>();
        details.put(
                "series",
                Collections.frequency(transforms, Transform.NONE) + " mainly as they are, "
                        + Collections.frequency(transforms, Transform.DIFF) + " in differences, "
                        + Collections.frequency(transforms, Transform.LOGDIFF)
                        + " in log differences, by their one-step likelihoods");
        details.put("seasonal means", seasonalSeries().length + " series, by an F-test");
        if (doublySeasonalSeries().length > 0) {
            details.put(
                    "second season",
                    span().cycles().get(1) + " in " + doublySeasonalSeries().length + " series, by cross-validation");
        }
        details.put(
                "panel",
                fit.effects().directions().columns() + " principal components, shrunk for each series and step");
        return details;
    }

    @Override
    public Spec spec() {
        return Spec.parse(AdaptiveEstimator.NAME);
    }

    @Override
    public Timeline span() {
        return fit.rows().timeline();
    }

    @Override
    public ModelState state() {
        return CODEC.write(fit);
    }

    @Override
    public AdaptiveModel applyTo(Panel history) {
        Panel rows = history.select(fit.rows().series())
                .withSeasonsOf(span())
                .last(fit.rows().periods());
        return new AdaptiveModel(new Fit(fit.series(), fit.effects(), rows, fit.warnings()));
    }
}
