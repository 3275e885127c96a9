package dfm.auto.combination;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.api.support.SeriesRange;
import dfm.core.forecast.BadResult;
import dfm.core.forecast.HistoryOutline;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import dfm.core.store.StoredAs;
import dfm.numerics.Vectors;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fitted members, and the way in which their forecasts are joined. */
public class Combination implements Storable {
    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** A member with less weight moves no forecast by much. */
    private static final double NOTABLE_WEIGHT = 0.1;

    /**
     * What is stored beside the members.
     *
     * @param median whether point forecasts are the members' median
     * @param leading the number of first members whose covariances and warnings count as the combination's own
     * @param notes labels and texts in turn, for the details
     */
    public record Recipe(
            MemberWeights weights,
            boolean median,
            @StoredAs("riskMembers") int leading,
            List<String> series,
            Timeline span,
            List<String> notes,
            List<Warning> warnings,
            @IfAbsent HistoryOutline outline) {
        public static Recipe of(
                MemberWeights weights,
                boolean median,
                int leading,
                Panel window,
                List<String> notes,
                List<Warning> warnings) {
            return new Recipe(
                    weights,
                    median,
                    leading,
                    window.series(),
                    window.timeline(),
                    List.copyOf(notes),
                    List.copyOf(warnings),
                    HistoryOutline.of(window));
        }
    }

    private record State(Recipe recipe, List<StoredMember> members) {}

    private final Spec spec;
    private final List<FittedMember> members;
    private final Recipe recipe;

    /** A combination of which some member forecasts covariances. */
    static final class WithCovariance extends Combination implements CovarianceForecaster {
        private WithCovariance(Spec spec, List<FittedMember> members, Recipe recipe) {
            super(spec, members, recipe);
        }

        @Override
        public Covariance covariance(int step) {
            return mixedCovariance(step);
        }
    }

    public static Combination of(Spec spec, List<FittedMember> members, Recipe recipe) {
        return members.stream().anyMatch(member -> member.model() instanceof CovarianceForecaster)
                ? new WithCovariance(spec, members, recipe)
                : new Combination(spec, members, recipe);
    }

    private Combination(Spec spec, List<FittedMember> members, Recipe recipe) {
        if (members.isEmpty()) {
            throw new InputException("Every member failed. " + messages(recipe.warnings()));
        }
        this.spec = spec;
        this.members = List.copyOf(members);
        this.recipe = recipe;
    }

    public static Combination restore(Spec spec, ModelState state, Function<String, Estimator> estimators) {
        State stored = CODEC.read(state, State.class);
        return of(
                spec,
                stored.members().stream()
                        .map(member -> member.restore(estimators))
                        .toList(),
                stored.recipe());
    }

    private static String messages(List<Warning> warnings) {
        return warnings.stream().map(Warning::message).collect(Collectors.joining(" "));
    }

    public final List<FittedMember> members() {
        return members;
    }

    public final List<String> series() {
        return recipe.series();
    }

    public final MemberWeights weights() {
        return recipe.weights();
    }

    @Override
    public Forecast forecast(int horizon) {
        return forecast(span().next(Forecast.requireHorizon(horizon)), model -> model.forecast(horizon));
    }

    /** Joins what each member answers for some future periods. */
    public final Forecast forecast(Timeline future, Function<Forecaster, Forecast> question) {
        int horizon = future.size();
        Panel labels = Panel.of(span().slice(0, 0), recipe.series(), (t, i) -> 0);
        List<Warning> warnings = new ArrayList<>(recipe.warnings());
        List<Optional<Forecast>> parts = members.stream()
                .map(member -> FittedMember.attempt(
                        member.label(),
                        () -> BadResult.requireShape(question.apply(member.model()), labels, horizon),
                        warnings))
                .toList();
        if (parts.stream().allMatch(Optional::isEmpty)) {
            throw new InputException("Every member failed. " + messages(warnings));
        }
        warnings.addAll(passedOn(m -> parts.get(m).map(Forecast::warnings).orElse(List.of())));
        Forecast joined = new ForecastPool(
                        parts, recipe.weights(), horizon, recipe.series().size())
                .join(future, recipe.series(), recipe.median());
        return recipe.outline().check(joined.withWarnings(warnings));
    }

    /**
     * Returns the leading members' warnings, and under their names the further ones of members that carry weight. An absurd
     * forecast of those has lost its weight, and the combination's own is checked.
     */
    private List<Warning> passedOn(IntFunction<List<Warning>> ofMember) {
        List<Warning> warnings = new ArrayList<>();
        for (int m = 0; m < members.size(); m++) {
            boolean weighty = Math.max(weights().next()[m], weights().later()[m]) >= NOTABLE_WEIGHT;
            for (Warning warning : ofMember.apply(m)) {
                if (m < recipe.leading()) {
                    warnings.add(warning);
                } else if (weighty
                        && !warnings.contains(warning)
                        && !warning.kind().equals(SeriesRange.KIND)) {
                    warnings.add(new Warning(
                            warning.kind(), "The member " + members.get(m).label() + ": " + warning.message()));
                }
            }
        }
        return warnings;
    }

    /** Takes the weighted mean of the covariances of the members that give one. */
    final Covariance mixedCovariance(int step) {
        double[] weights = recipe.weights().at(Forecast.requireHorizon(step) - 1);
        List<Warning> warnings = new ArrayList<>();
        List<Covariance> parts = new ArrayList<>();
        List<Double> shares = new ArrayList<>();
        for (int m = 0; m < recipe.leading(); m++) {
            double weight = weights[m] + Double.MIN_NORMAL;
            if (members.get(m).model() instanceof CovarianceForecaster able) {
                FittedMember.attempt(members.get(m).label(), () -> able.covariance(step), warnings)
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
                        passedOn(m -> members.get(m).model().warnings()).stream())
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
        return CODEC.write(
                new State(recipe, members.stream().map(StoredMember::of).toList()));
    }

    @Override
    public Combination applyTo(Panel history) {
        Panel matched = history.select(recipe.series());
        return of(
                spec,
                members.stream().map(member -> member.applyTo(matched)).toList(),
                Recipe.of(
                        recipe.weights(),
                        recipe.median(),
                        recipe.leading(),
                        matched,
                        recipe.notes(),
                        recipe.warnings()));
    }
}
