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
import java.util.List;
import java.util.Map;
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

    private final Combination combination;
    private final Supplier<CovarianceMix> risk;

    AutoModel(Combination combination) {
        this.combination = combination;
        Panel rows = ((AdaptiveModel) combination.members().get(0).model()).rows();
        this.risk = Lazy.of(() -> CovarianceMix.of(rows, Families.estimators()));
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
        return combination.forecast(horizon);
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
        return combination.state();
    }

    @Override
    public AutoModel applyTo(Panel history) {
        return new AutoModel(combination.applyTo(history));
    }
}
