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
import dfm.auto.risk.CovarianceMix;
import dfm.core.forecast.Lazy;
import dfm.core.store.IfAbsent;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A fitted {@code auto}. Immutable. */
public final class AutoModel implements CovarianceForecaster, Storable {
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
     */
    private record Additions(@IfAbsent Marginal marginal, Optional<ModelState> covariance) {}

    private static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());
    private static final String ADDITIONS = "auto";

    private final Combination combination;
    private final Marginal marginal;
    private final Supplier<CovarianceMix> risk;
    /** Whether the model was fitted by release 1.0.0, whose covariances it then keeps giving. */
    private final boolean older;

    private AutoModel(Combination combination, Marginal marginal, Supplier<CovarianceMix> risk, boolean older) {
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
                .orElseGet(() -> of(combination, stored.marginal, true));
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
        return marginal.apply(combination.forecast(horizon));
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
        return combination.details();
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
        return combination.state().with(ADDITIONS, CODEC.write(new Additions(marginal, covariance)));
    }

    /** Forecasts from the end of other data. The covariances are moving averages, and follow its rows. */
    @Override
    public AutoModel applyTo(Panel history) {
        Combination moved = combination.applyTo(history);
        return of(moved, marginal.on(rows(moved)), older);
    }
}
