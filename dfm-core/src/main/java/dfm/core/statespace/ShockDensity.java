package dfm.core.statespace;

import dfm.numerics.Dense;
import java.util.Optional;

/** The inverse of a covariance, and the log of the covariance's determinant. */
public record ShockDensity(Dense precision, double logDeterminant) {
    /** Returns nothing if the covariance is so nearly singular that work on precisions would lose too many digits. */
    public static Optional<ShockDensity> of(Dense covariance) {
        return Handover.first(covariance).map(start -> new ShockDensity(start.precision(), start.logDeterminant()));
    }
}
