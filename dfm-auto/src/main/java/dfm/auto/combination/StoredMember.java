package dfm.auto.combination;

import dfm.api.Estimator;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Storable;
import java.util.function.Function;

/** A member as a model file holds it. */
public record StoredMember(String label, String spec, ModelState state) {
    public static StoredMember of(FittedMember member) {
        return new StoredMember(
                member.label(),
                member.storable().spec().toString(),
                member.storable().state());
    }

    public FittedMember restore(Function<String, Estimator> estimators) {
        if (!(estimators.apply(spec) instanceof Storable.Restorer restorer)) {
            throw new InputException("The member " + spec + " cannot restore a saved model.");
        }
        return new FittedMember(label, restorer, restorer.restore(state), 1);
    }
}
