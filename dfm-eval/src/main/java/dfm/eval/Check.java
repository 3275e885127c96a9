package dfm.eval;

import java.util.List;
import java.util.Optional;

/**
 * The result of a named check: of an estimator's conformance, or of a score against its baseline.
 *
 * @param name what was checked
 * @param failure what is wrong; empty if the check passed
 */
public record Check(String name, Optional<String> failure) {
    /** Tells whether the check passed. */
    public boolean passed() {
        return failure.isEmpty();
    }

    /** Throws an {@link AssertionError} that names every failed check, for use in any test framework. */
    public static void assertAll(List<Check> checks) {
        List<String> failed = checks.stream()
                .filter(check -> !check.passed())
                .map(Check::toString)
                .toList();
        if (!failed.isEmpty()) {
            throw new AssertionError(
                    failed.size() + " of " + checks.size() + " checks failed:\n" + String.join("\n", failed));
        }
    }

    @Override
    public String toString() {
        return name + ": " + failure.orElse("passed");
    }
}
