package dfm.auto;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.InputException;
import dfm.api.Matrix;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.forecast.BadResult;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.store.StateCodec;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fitted members, and the way in which their forecasts are joined. */
class Combination implements Storable {
    /**
     * What is stored beside the members.
     *
     * @param median whether point forecasts are the members' median
     * @param riskMembers the number of first members that covariance forecasts come from
     * @param notes labels and texts in turn, for the details
     */
    record Recipe(
            Weights weights,
            boolean median,
            int riskMembers,
            List<String> series,
            Timeline span,
            List<String> notes,
            List<Warning> warnings) {}

    private record Stored(String label, String spec, ModelState state) {}

    private record State(Recipe recipe, List<Stored> members) {}

    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private final Spec spec;
    private final List<Member> members;
    private final Recipe recipe;

    /** A combination of which some member forecasts covariances. */
    static final class WithCovariance extends Combination implements CovarianceForecaster {
        private WithCovariance(Spec spec, List<Member> members, Recipe recipe) {
            super(spec, members, recipe);
        }

        @Override
        public Covariance covariance(int step) {
            return mixedCovariance(step);
        }
    }

    static Combination of(Spec spec, List<Member> members, Recipe recipe) {
        return members.stream().anyMatch(member -> member.model() instanceof CovarianceForecaster)
                ? new WithCovariance(spec, members, recipe)
                : new Combination(spec, members, recipe);
    }

    private Combination(Spec spec, List<Member> members, Recipe recipe) {
        if (members.isEmpty()) {
            throw new InputException("Every member failed. " + messages(recipe.warnings()));
        }
        this.spec = spec;
        this.members = members;
        this.recipe = recipe;
    }

    static Combination restore(Spec spec, ModelState state, Function<String, Estimator> estimators) {
        State stored = CODEC.read(state, State.class);
        return Combination.of(
                spec,
                stored.members().stream()
                        .map(member -> {
                            Estimator estimator = estimators.apply(member.spec());
                            if (!(estimator instanceof Storable.Restorer restorer)) {
                                throw new InputException(
                                        "The member " + member.spec() + " cannot restore a saved model.");
                            }
                            return new Member(member.label(), estimator, restorer.restore(member.state()), 1);
                        })
                        .toList(),
                stored.recipe());
    }

    private static String messages(List<Warning> warnings) {
        return warnings.stream().map(Warning::message).collect(Collectors.joining(" "));
    }

    /** Joins the members' means by the weights or the median, and their standard deviations by the weights. */
    @Override
    public Forecast forecast(int horizon) {
        Panel labels = Panel.of(
                recipe.span().slice(recipe.span().size() - 1, recipe.span().size()), recipe.series(), (t, i) -> 0);
        Forecast.requireHorizon(horizon);
        List<Warning> warnings = new ArrayList<>(recipe.warnings());
        List<Optional<Forecast>> parts = members.stream()
                .map(member -> Member.attempt(
                        member.label(),
                        () -> BadResult.requireShape(member.model().forecast(horizon), labels, horizon),
                        warnings))
                .toList();
        if (parts.stream().allMatch(Optional::isEmpty)) {
            throw new InputException("Every member failed. " + messages(warnings));
        }
        parts.stream()
                .flatMap(Optional::stream)
                .limit(recipe.riskMembers())
                .forEach(part -> warnings.addAll(part.warnings()));
        List<Optional<Panel>> means =
                parts.stream().map(part -> part.map(Forecast::mean)).toList();
        List<Optional<Panel>> variances =
                parts.stream().map(part -> part.flatMap(Forecast::variance)).toList();
        Weights weights = recipe.weights();
        Forecast joined = Forecast.of(Panel.of(
                        recipe.span().next(horizon),
                        recipe.series(),
                        (step, i) -> recipe.median()
                                ? Vectors.median(cell(means, step, i))
                                : Weights.mix(cell(means, step, i), weights.at(step))))
                .withWarnings(warnings);
        if (variances.stream().allMatch(Optional::isEmpty)) {
            return joined;
        }
        Matrix.Cells deviation = (step, i) -> weights.spread()
                * Weights.mix(
                        Arrays.stream(cell(variances, step, i)).map(Math::sqrt).toArray(), weights.at(step));
        Forecast withVariance = joined.withVariance((step, i) -> Math.pow(deviation.at(step, i), 2));
        // The steps are correlated as in the member with the most weight, among those that say how.
        return IntStream.range(0, parts.size())
                .boxed()
                .sorted(Comparator.comparingDouble(m -> -weights.later()[m]))
                .flatMap(m -> parts.get(m).stream())
                .filter(part -> part.hasStepCovariance())
                .findFirst()
                .map(part -> withVariance.withStepCovariance(i -> rescaled(
                        part.stepCovariance(i).orElseThrow(), Vectors.of(horizon, step -> deviation.at(step, i)))))
                .orElse(withVariance);
    }

    private static double[] cell(List<Optional<Panel>> panels, int step, int series) {
        return Vectors.of(
                panels.size(),
                m -> panels.get(m).isPresent() ? panels.get(m).get().get(step, series) : Double.NaN);
    }

    private static Matrix rescaled(Matrix covariance, double[] deviations) {
        double[] scale = Vectors.of(
                deviations.length, a -> covariance.get(a, a) > 0 ? deviations[a] / Math.sqrt(covariance.get(a, a)) : 0);
        return Matrix.of(
                scale.length,
                scale.length,
                (a, b) -> a == b ? deviations[a] * deviations[a] : scale[a] * scale[b] * covariance.get(a, b));
    }

    /** Takes the weighted mean of the covariances of the members that give one. */
    final Covariance mixedCovariance(int step) {
        double[] weights = recipe.weights().at(Forecast.requireHorizon(step) - 1);
        List<Warning> warnings = new ArrayList<>();
        List<Covariance> parts = new ArrayList<>();
        List<Double> shares = new ArrayList<>();
        for (int m = 0; m < recipe.riskMembers(); m++) {
            double weight = weights[m] + Double.MIN_NORMAL;
            if (members.get(m).model() instanceof CovarianceForecaster able) {
                Member.attempt(members.get(m).label(), () -> able.covariance(step), warnings)
                        .filter(part -> part.series().equals(recipe.series()))
                        .ifPresent(part -> {
                            parts.add(part);
                            shares.add(weight);
                        });
            }
        }
        if (parts.isEmpty()) {
            throw new InputException("No member of the combination gives a covariance forecast. " + messages(warnings));
        }
        double total = shares.stream().mapToDouble(Double::doubleValue).sum();
        return LowRankCovariance.mixture(parts, Vectors.of(shares.size(), m -> shares.get(m) / total));
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(
                        recipe.warnings().stream(),
                        members.stream()
                                .limit(recipe.riskMembers())
                                .flatMap(member -> member.model().warnings().stream()))
                .distinct()
                .toList();
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>();
        for (int k = 0; k + 1 < recipe.notes().size(); k += 2) {
            details.put(recipe.notes().get(k), recipe.notes().get(k + 1));
        }
        for (int m = 0; m < members.size(); m++) {
            details.put(
                    "weight of " + members.get(m).label(),
                    String.format(
                            Locale.ROOT,
                            "%.2f at step 1, %.2f later",
                            recipe.weights().next()[m],
                            recipe.weights().later()[m]));
        }
        details.put(
                "intervals",
                String.format(
                        Locale.ROOT,
                        "%.2f times as wide as the members'",
                        recipe.weights().spread()));
        return details;
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Timeline span() {
        return recipe.span();
    }

    @Override
    public ModelState state() {
        return CODEC.write(new State(
                recipe,
                members.stream()
                        .map(member -> new Stored(
                                member.label(),
                                member.storable().spec().toString(),
                                member.storable().state()))
                        .toList()));
    }

    @Override
    public Storable applyTo(Panel history) {
        Panel matched = history.select(recipe.series());
        return Combination.of(
                spec,
                members.stream().map(member -> member.applyTo(matched)).toList(),
                new Recipe(
                        recipe.weights(),
                        recipe.median(),
                        recipe.riskMembers(),
                        recipe.series(),
                        matched.timeline(),
                        recipe.notes(),
                        recipe.warnings()));
    }
}
