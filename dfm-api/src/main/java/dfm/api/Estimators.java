package dfm.api;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** Turns specs into estimators. Immutable. */
public final class Estimators {
    private final Map<String, EstimatorProvider> providers;

    private Estimators(Map<String, EstimatorProvider> providers) {
        this.providers = providers;
    }

    /** Returns the estimators on the module path or class path. */
    public static Estimators installed() {
        return of(ServiceLoader.load(EstimatorProvider.class).stream()
                .map(ServiceLoader.Provider::get)
                .toList());
    }

    /**
     * Returns the estimators of the given providers.
     *
     * @throws InputException if two have the same name
     */
    public static Estimators of(Collection<? extends EstimatorProvider> providers) {
        Map<String, EstimatorProvider> byName = new TreeMap<>();
        for (EstimatorProvider provider : providers) {
            EstimatorProvider rival = byName.put(provider.name(), provider);
            if (rival != null) {
                throw new InputException("The name \"" + provider.name() + "\" is taken by both "
                        + rival.getClass().getName() + " and "
                        + provider.getClass().getName() + ". Rename or remove one.");
            }
        }
        return new Estimators(byName);
    }

    /** Returns the providers, ordered by name. */
    public List<EstimatorProvider> providers() {
        return List.copyOf(providers.values());
    }

    /** Tells whether there is an estimator of this name. */
    public boolean has(String name) {
        return providers.containsKey(name);
    }

    /**
     * Returns the provider of a name.
     *
     * @throws InputException if there is none
     */
    public EstimatorProvider provider(String name) {
        EstimatorProvider provider = providers.get(name);
        if (provider == null) {
            throw InputException.unknown("estimator", name, providers.keySet());
        }
        return provider;
    }

    /** Creates the estimator of a spec such as {@code spectral(lags=6,factors=4)}. */
    public Estimator create(String spec) {
        return create(Spec.parse(spec));
    }

    /**
     * Creates the estimator of a spec.
     *
     * @throws InputException if a name or value is wrong, or the spec is a grid
     */
    public Estimator create(Spec spec) {
        EstimatorProvider provider = provider(spec.name());
        try {
            return provider.create(values(provider, spec));
        } catch (InputException e) {
            throw e.at(spec.toString());
        }
    }

    private Parameters values(EstimatorProvider provider, Spec spec) {
        if (spec.isGrid()) {
            throw new InputException(
                    "Values joined by | are a grid, which only a backtest can choose from. Give one value.");
        }
        if (!spec.members().isEmpty() && !provider.takesMembers()) {
            throw new InputException("\"" + spec.members().get(0) + "\" needs the form key=value. The parameters are "
                    + provider.parameters() + ".");
        }
        return Parameters.of(spec, provider.parameters(), () -> this);
    }
}
