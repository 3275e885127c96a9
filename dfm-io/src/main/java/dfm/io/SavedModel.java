package dfm.io;

import dfm.api.Growth;
import dfm.api.Storable;
import dfm.api.Transform;
import dfm.api.Transforms;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The contents of a model file.
 *
 * @param model the fitted model
 * @param transforms what was done to each series before the fit, and so must be done to newer data; empty if unknown
 * @param growth the series among them that were turned into growth rates
 * @param specification the cells of the nowcast specification that prepared the data in place of the transforms; empty if none did
 */
public record SavedModel(
        Storable model,
        Map<String, Transform> transforms,
        Map<String, Growth> growth,
        List<List<String>> specification) {
    /** Copies the transforms, in their order. */
    public SavedModel {
        transforms = Collections.unmodifiableMap(new LinkedHashMap<>(transforms));
        growth = Map.copyOf(growth);
        specification = specification.stream().map(List::copyOf).toList();
    }

    /** Takes a model of data that no specification prepared. */
    public SavedModel(Storable model, Map<String, Transform> transforms, Map<String, Growth> growth) {
        this(model, transforms, growth, List.of());
    }

    /** Takes a model of data without growth rates. */
    public SavedModel(Storable model, Map<String, Transform> transforms) {
        this(model, transforms, Map.of());
    }

    /** Takes a model with the series that it was fitted to, and their transforms. */
    public static SavedModel of(Storable model, List<String> series, Transforms used) {
        Map<String, Transform> transforms = new LinkedHashMap<>();
        Map<String, Growth> growth = new HashMap<>();
        for (String name : series) {
            transforms.put(name, used.of(name));
            used.growth(name).ifPresent(rate -> growth.put(name, rate));
        }
        return new SavedModel(model, transforms, growth);
    }

    /** Returns the transforms and growth rates together, ready for newer data. */
    public Transforms allTransforms() {
        Transforms all = Transforms.byName(transforms);
        for (Map.Entry<String, Growth> rate : growth.entrySet()) {
            all = all.with(rate.getKey(), rate.getValue());
        }
        return all;
    }
}
