package dfm.auto;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Forecast;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.auto.adaptive.AdaptiveModel;
import dfm.auto.combination.Combination;
import dfm.auto.combination.MemberWeights;
import dfm.auto.ragged.LaggingSeries;
import dfm.auto.ragged.SlowSeries;
import dfm.auto.risk.CovarianceMix;
import dfm.core.forecast.Lazy;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import dfm.kalman.Nowcaster;
import java.lang.invoke.MethodHandles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A fitted {@code auto}. Immutable. */
public final class AutoModel implements CovarianceForecaster, Storable, Nowcaster {
    /**
     * A member of the combination.
     *
     * @param spec its estimator
     * @param firstWeight its share in the forecasts of step 1
     * @param laterWeight its share in those of the other steps
     */
    public record Member(String spec, double firstWeight, double laterWeight) {}

    /**
     * What is stored beside the combination.
     *
     * @param covariance the covariance model; none in a file of release 1.0.0
     * @param ragged whether the series that lag use what the others have published
     * @param slow the members for the quarterly and yearly series
     */
    private record Additions(
            @IfAbsent Marginal marginal,
            Optional<ModelState> covariance,
            @IfAbsent boolean ragged,
            Optional<ModelState> slow) {}

    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());
    private static final String ADDITIONS = "auto";

    private final Combination combination;
    private final Marginal marginal;
    private final Supplier<CovarianceMix> risk;
    /** Whether the model was fitted by release 1.0.0, whose covariances it then keeps giving. */
    private final boolean older;

    private final boolean ragged;
    private final Optional<SlowSeries> slow;

    private AutoModel(Combination combination, Marginal marginal, Supplier<CovarianceMix> risk, boolean older) {
        this(combination, marginal, risk, older, false, Optional.empty());
    }

    private AutoModel(
            Combination combination,
            Marginal marginal,
            Supplier<CovarianceMix> risk,
            boolean older,
            boolean ragged,
            Optional<SlowSeries> slow) {
        this.ragged = ragged;
        this.slow = slow;
        this.combination = combination;
        this.marginal = marginal;
        this.risk = risk;
        this.older = older;
    }

    /** The covariance model is fitted when it is first needed, since most uses need none. */
    static AutoModel of(Combination combination, Marginal marginal, boolean older) {
        Panel rows = rows(combination);
        return new AutoModel(
                combination,
                marginal,
                Lazy.of(() -> older
                        ? CovarianceMix.asIn100(rows, Families.estimators())
                        : CovarianceMix.of(rows, Families.estimators())),
                older);
    }

    static AutoModel restore(Combination combination, ModelState state) {
        Additions stored =
                CODEC.read(state.has(ADDITIONS) ? state.child(ADDITIONS) : ModelState.empty(), Additions.class);
        return stored.covariance
                .map(covariance -> CovarianceMix.restore(covariance, Families.estimators()))
                .map(risk -> new AutoModel(combination, stored.marginal, () -> risk, false))
                .orElseGet(() -> of(combination, stored.marginal, true))
                .withEdge(
                        stored.ragged, stored.slow.map(members -> SlowSeries.restore(members, Families.estimators())));
    }

    /** Sets whether the series that lag use what is published, and the members for the slower ones. */
    AutoModel withEdge(boolean on, Optional<SlowSeries> members) {
        return new AutoModel(combination, marginal, risk, older, on, members);
    }

    Optional<SlowSeries> slow() {
        return slow;
    }

    @Override
    public List<String> series() {
        return combination.series();
    }

    @Override
    public Expectations given(Panel data, String target) {
        Panel rows = data.select(series());
        return AutoExpectations.of(
                this,
                rows,
                target,
                slow.filter(members -> members.targets().contains(target)).map(members -> members.given(rows, target)));
    }

    private static Panel rows(Combination combination) {
        return main(combination).rows();
    }

    private static AdaptiveModel main(Combination combination) {
        return (AdaptiveModel) combination.members().get(0).model();
    }

    AdaptiveModel main() {
        return main(combination);
    }

    /** Returns the members with their weights. The first is {@code adaptive}, the model of each series' own past. */
    public List<Member> members() {
        MemberWeights weights = combination.weights();
        return IntStream.range(0, combination.members().size())
                .mapToObj(m -> new Member(combination.members().get(m).label(), weights.next()[m], weights.later()[m]))
                .toList();
    }

    @Override
    public Forecast forecast(int horizon) {
        Forecast combined = combination.forecast(horizon);
        return marginal.apply(ragged ? LaggingSeries.apply(combined, main(), slow) : combined);
    }

    /** Returns the covariance about the window's mean. It needs stationary data, such as returns. */
    @Override
    public Covariance covariance(int step) {
        return risk.get().at(Forecast.requireHorizon(step));
    }

    @Override
    public List<Warning> warnings() {
        return combination.warnings();
    }

    @Override
    public Map<String, String> details() {
        Map<String, String> details = new LinkedHashMap<>(combination.details());
        slow.ifPresent(members -> details.put("nowcasts", members.describe()));
        return details;
    }

    @Override
    public Spec spec() {
        return combination.spec();
    }

    @Override
    public Timeline span() {
        return combination.span();
    }

    @Override
    public ModelState state() {
        Optional<ModelState> covariance =
                older ? Optional.empty() : Optional.of(risk.get().state());
        return combination
                .state()
                .with(ADDITIONS, CODEC.write(new Additions(marginal, covariance, ragged, slow.map(SlowSeries::state))));
    }

    /** Forecasts from the end of other data. The covariances are moving averages, and follow its rows. */
    @Override
    public AutoModel applyTo(Panel history) {
        Combination moved = combination.applyTo(history);
        return of(moved, marginal.on(rows(moved)), older).withEdge(ragged, slow);
    }
}
