package dfm.auto.combination;

import dfm.api.Estimator;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.core.forecast.BadResult;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A fitted member of a combination.
 *
 * @param prior its weight before any error is seen
 */
public record FittedMember(String label, Estimator estimator, Forecaster model, double prior) {
    /** Fits a member, or adds a warning that says why it is left out. */
    public static Optional<FittedMember> fit(
            String label, Estimator estimator, double prior, Panel window, List<Warning> warnings) {
        return attempt(label, () -> new FittedMember(label, estimator, estimator.fit(window), prior), warnings);
    }

    /** Runs a member's code, whose failure must not end the combination. */
    static <T> Optional<T> attempt(String label, Supplier<T> work, List<Warning> warnings) {
        try {
            return Optional.of(work.get());
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            warnings.add(new Warning(
                    "member",
                    label + " is left out: "
                            + (e instanceof InputException || e instanceof BadResult ? e.getMessage() : e)));
            return Optional.empty();
        }
    }

    /** Returns the member with its parameters at the end of other data. */
    FittedMember applyTo(Panel history) {
        return new FittedMember(label, estimator, storable().applyTo(history), prior);
    }

    Storable storable() {
        if (!(model instanceof Storable storable)) {
            throw new InputException("The member " + label + " cannot be saved, so neither can the combination.");
        }
        return storable;
    }
}
