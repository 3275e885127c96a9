package dfm.auto;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimators;
import dfm.api.Forecast;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.data.Scaling;
import dfm.core.store.StateCodec;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The main member of {@code auto}: each series' own past, in levels, differences and log differences, corrected by what
 * the panel says about its next errors.
 */
final class Adaptive implements Storable, CovarianceForecaster {
    static final String NAME = "adaptive";

    /** What is stored. The rows are the window, over which the rules' memories run. */
    record Fit(List<OwnPast> series, PanelEffects effects, Panel rows, List<Warning> warnings) {}

    /** A forecast looks back this many periods, or cycles if that is more. The memories have forgotten the rest. */
    private static final int RECALL = 120;

    private static final int RECALLED_CYCLES = 10;
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private final Fit fit;
    private final Estimators available;
    private volatile @Nullable RiskMix risk;

    private Adaptive(Fit fit, Estimators available) {
        this.fit = fit;
        this.available = available;
    }

    /** The estimator, which clips values this many interquartile ranges from the median. */
    record Fitter(double ranges, Estimators available) implements Storable.Restorer {
        @Override
        public Adaptive fit(Panel window) {
            List<Warning> warnings = Scaling.of(window).warnings();
            Evidence pool = Evidence.of(window);
            List<OwnPast> series = OwnPast.fit(window, ranges, pool);
            Signals signals = Signals.of(series, ownPeriods(series, window, window.periods()), window.periods());
            return new Adaptive(
                    new Fit(series, PanelEffects.fit(signals.predictors(), signals.errors(), pool), window, warnings),
                    available);
        }

        @Override
        public Adaptive restore(ModelState state) {
            return new Adaptive(CODEC.read(state, Fit.class), available);
        }
    }

    private static List<OwnPeriods> ownPeriods(List<OwnPast> models, Panel rows, int count) {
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
                Math.max(RECALL, RECALLED_CYCLES * future.frequency().period()));
        Dense expected = fit.effects()
                .expected(Signals.of(fit.series(), recent, 1).predictors().row(0), rows.seriesCount());
        List<Mixture> mixtures = IntStream.range(0, rows.seriesCount())
                .mapToObj(i -> new Mixture(fit.series().get(i), recent.get(i), expected.column(i), horizon))
                .toList();
        List<double[]> variances = mixtures.stream().map(Mixture::variances).toList();
        return Forecast.of(Panel.of(future, rows.series(), (step, i) -> mixtures.get(i).means[step]))
                .withVariance((step, i) -> variances.get(i)[step])
                .withStepCovariance(i -> mixtures.get(i).stepCovariance())
                .withWarnings(warnings());
    }

    /** The rules' forecasts of one series, mixed by their weights. */
    private static final class Mixture {
        private final OwnPast model;
        private final OwnPeriods series;
        private final List<Rule.Outlook> paths;
        private final double[] means;

        Mixture(OwnPast model, OwnPeriods series, double[] expected, int horizon) {
            int known = series.values().length;
            this.model = model;
            this.series = series;
            this.paths = known == 0
                    ? List.of()
                    : model.rules().stream()
                            .map(rule -> rule.new Run(series, horizon + 1)
                                    .forecast(
                                            series.indexAfter(horizon),
                                            t -> t >= known && t - known < expected.length ? expected[t - known] : 0))
                            .toList();
            this.means = Vectors.of(
                    horizon,
                    step -> paths.isEmpty()
                            ? model.mean()
                            : Vectors.sum(Vectors.of(
                                    paths.size(),
                                    r -> weight(r) * at(r, paths.get(r).levels(), step))));
        }

        private double weight(int rule) {
            return model.rules().get(rule).weight();
        }

        private double at(int rule, double[] byOwnPeriod, int step) {
            return byOwnPeriod[series.indexAfter(step + 1) - paths.get(rule).first()];
        }

        /** Hands over each independent source of error, as its effect on every step: the shocks, and the choice of rule. */
        private void sources(Consumer<double[]> sink) {
            for (int r = 0; r < paths.size(); r++) {
                int rule = r;
                Rule.Outlook path = paths.get(r);
                double root = Math.sqrt(weight(r));
                sink.accept(Vectors.of(means.length, step -> root * (at(rule, path.levels(), step) - means[step])));
                for (int shock = 0; shock < path.levels().length; shock++) {
                    double[] effects = path.effects().apply(shock);
                    sink.accept(Vectors.of(means.length, step -> root * at(rule, effects, step)));
                }
            }
        }

        double[] variances() {
            double[] sums = Vectors.of(means.length, step -> paths.isEmpty() ? model.variance() : 0);
            sources(effects -> Arrays.setAll(
                    sums, step -> Math.min(Double.MAX_VALUE / 64, sums[step] + effects[step] * effects[step])));
            return sums;
        }

        Matrix stepCovariance() {
            List<double[]> all = new ArrayList<>();
            sources(all::add);
            return (all.isEmpty()
                            ? Dense.diagonal(variances())
                            : Dense.ofRows(all.toArray(double[][]::new)).gram())
                    .toMatrix();
        }
    }

    @Override
    public Covariance covariance(int step) {
        RiskMix known = risk;
        if (known == null) {
            known = RiskMix.of(fit.rows(), available);
            risk = known;
        }
        return known.at(Forecast.requireHorizon(step));
    }

    /** Returns the share of the series whose main rule passes a test. */
    double share(Predicate<View> test) {
        return (double) count(test) / Math.max(1, count(view -> true));
    }

    long count(Predicate<View> test) {
        return fit.series().stream()
                .flatMap(model -> model.main().stream())
                .map(Rule::view)
                .filter(test)
                .count();
    }

    @Override
    public List<Warning> warnings() {
        return fit.warnings();
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        details.put(
                "series",
                count(view -> view.transform() == Transform.NONE) + " mainly as they are, "
                        + count(view -> view.transform() == Transform.DIFF) + " in differences, "
                        + count(view -> view.transform() == Transform.LOGDIFF)
                        + " in log differences, by their one-step likelihoods");
        details.put("seasonal means", count(View::isSeasonal) + " series, by an F-test");
        details.put(
                "panel",
                fit.effects().directions().columns() + " principal components, shrunk for each series and step");
        return details;
    }

    @Override
    public Spec spec() {
        return Spec.parse(NAME);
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
    public Adaptive applyTo(Panel history) {
        return new Adaptive(
                new Fit(
                        fit.series(),
                        fit.effects(),
                        history.select(fit.rows().series()).last(fit.rows().periods()),
                        fit.warnings()),
                available);
    }
}
