package dfm.auto;

import dfm.api.EstimatorProvider;
import dfm.api.Estimators;
import dfm.core.forecast.Lazy;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Supplier;

/** The families that {@code auto} draws on. Naming them makes its results the same whichever other jars are present. */
final class Families {
    private static final Set<String> PACKAGES =
            Set.of("dfm.baselines", "dfm.kalman", "dfm.pca", "dfm.periodic", "dfm.spectral");

    private static final Supplier<Estimators> ESTIMATORS = Lazy.of(
            () -> Estimators.of(ServiceLoader.load(EstimatorProvider.class, Families.class.getClassLoader()).stream()
                    .filter(provider -> PACKAGES.contains(provider.type().getPackageName()))
                    .map(ServiceLoader.Provider::get)
                    .toList()));

    private Families() {}

    static Estimators estimators() {
        return ESTIMATORS.get();
    }
}
