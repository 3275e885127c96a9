package dfm.api;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The checked settings from which a provider creates an estimator. Immutable. */
public final class Parameters {
    private static final Parameters DEFAULTS = new Parameters(Map.of(), List.of(), Estimators::installed);

    private final Map<String, String> given;
    private final List<Spec> members;
    private final Supplier<Estimators> estimators;

    Parameters(Map<String, String> given, List<Spec> members, Supplier<Estimators> estimators) {
        this.given = Map.copyOf(given);
        this.members = List.copyOf(members);
        this.estimators = estimators;
    }

    /** Returns the settings in which every parameter has its default. */
    public static Parameters defaults() {
        return DEFAULTS;
    }

    /**
     * Reads the arguments of a spec, such as that of a {@link Design}.
     *
     * @throws InputException if a key is not declared, or has several values or one that is not allowed
     */
    public static Parameters of(Spec spec, List<Parameter<?>> parameters) {
        if (spec.isGrid() || !spec.members().isEmpty()) {
            throw new InputException(spec + ": write each argument as key=value, with one value.");
        }
        return of(spec, parameters, Estimators::installed);
    }

    static Parameters of(Spec spec, List<Parameter<?>> parameters, Supplier<Estimators> estimators) {
        Map<String, Parameter<?>> declared = new LinkedHashMap<>();
        parameters.forEach(parameter -> declared.put(parameter.name(), parameter));
        Map<String, String> given = new HashMap<>();
        spec.arguments().forEach((key, values) -> {
            Parameter<?> parameter = declared.get(key);
            if (parameter == null) {
                throw InputException.unknown("parameter", key, declared.keySet());
            }
            parameter.parse(values.get(0));
            given.put(key, values.get(0));
        });
        return new Parameters(given, spec.members(), estimators);
    }

    /**
     * Sets one value.
     *
     * @throws InputException if it is out of range
     */
    public <T> Parameters with(Parameter<T> parameter, T value) {
        Map<String, String> more = new HashMap<>(given);
        more.put(parameter.name(), parameter.format(parameter.parse(parameter.format(value))));
        return new Parameters(more, members, estimators);
    }

    /** Returns the value given, or else the default. */
    public <T> T get(Parameter<T> parameter) {
        String text = given.get(parameter.name());
        return text == null ? parameter.defaultValue() : parameter.parse(text);
    }

    /** Tells whether a value was given. */
    public boolean isGiven(Parameter<?> parameter) {
        return given.containsKey(parameter.name());
    }

    /** Returns the specs among the arguments, as in {@code combine(ar,pca)}. */
    public List<Spec> members() {
        return members;
    }

    /** Returns the estimators that members can name, plug-ins included. */
    public Estimators estimators() {
        return estimators.get();
    }

    /** Writes the spec with every parameter spelled out, so that it means the same if a default changes. */
    public Spec toSpec(EstimatorProvider provider) {
        Map<String, List<String>> arguments = new LinkedHashMap<>();
        provider.parameters().forEach(parameter -> arguments.put(parameter.name(), List.of(text(parameter))));
        return Spec.of(provider.name(), arguments, members);
    }

    private <T> String text(Parameter<T> parameter) {
        return parameter.format(get(parameter));
    }
}
