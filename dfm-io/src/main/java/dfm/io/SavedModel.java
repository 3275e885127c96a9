package dfm.io;

import dfm.api.Storable;
import dfm.api.Transform;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The contents of a model file.
 *
 * @param model the fitted model
 * @param transforms what was done to each series before the fit, and so must be done to newer data; empty if unknown
 */
public record SavedModel(Storable model, Map<String, Transform> transforms) {
    /** Copies the transforms, in their order. */
    public SavedModel {
        transforms = Collections.unmodifiableMap(new LinkedHashMap<>(transforms));
    }
}
