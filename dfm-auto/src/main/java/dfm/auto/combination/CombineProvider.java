package dfm.auto.combination;

import dfm.api.Estimator;
import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.api.Forecaster;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Spec;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.data.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Offers {@code combine}: the mean, the median or a weighted mean of other estimators' forecasts. */
public final class CombineProvider extends EstimatorProvider.Declared {
    private enum Method {
        MEAN,
        MEDIAN,
        ERRORS
    }

    private static final Parameter<Method> METHOD = Parameter.choice(
            "weights",
            Method.MEAN,
            "Equal weights, the median, or weights from errors out of sample, shrunk toward equal ones.");
    private static final Parameter<Integer> HOLDOUT = Parameter.integer(
            "holdout",
            24,
            6,
            100_000,
            "The last origins of the window whose errors give the weights; a third of it at most.");

    public CombineProvider() {
        super(
                "combine",
                "Combines estimators, as in combine(pca,ar). Without members: ar, pca and spectral-plus.",
                Combination.WithCovariance.class,
                METHOD,
                HOLDOUT,
                FactorSettings.WINDOW);
    }

    @Override
    public boolean takesMembers() {
        return true;
    }

    @Override
    public Estimator create(Parameters settings) {
        Estimators available = settings.estimators();
        List<Spec> specs = settings.members().isEmpty()
                ? Stream.of("ar", "pca", "spectral-plus")
                        .filter(available::has)
                        .map(Spec::parse)
                        .toList()
                : settings.members();
        List<Estimator> estimators = specs.stream().map(available::create).toList();
        Spec spec = settings.toSpec(this);
        return new Storable.Restorer() {
            @Override
            public Forecaster fit(Panel history) {
                Panel window = Windows.window(history, settings, 2);
                List<Warning> warnings = new ArrayList<>();
                List<FittedMember> members = new ArrayList<>();
                for (int m = 0; m < specs.size(); m++) {
                    FittedMember.fit(specs.get(m).toString(), estimators.get(m), 1, window, warnings)
                            .ifPresent(members::add);
                }
                MemberWeights weights = settings.get(METHOD) == Method.ERRORS && !members.isEmpty()
                        ? Stacking.weights(members, Holdout.of(members, window, settings.get(HOLDOUT), member -> true))
                        : MemberWeights.prior(members);
                return Combination.of(
                        spec,
                        members,
                        Combination.Recipe.of(
                                weights,
                                settings.get(METHOD) == Method.MEDIAN,
                                members.size(),
                                window,
                                List.of(),
                                warnings));
            }

            @Override
            public Storable restore(ModelState state) {
                return Combination.restore(spec, state, available::create);
            }
        };
    }
}
