package dfm.kalman;

import java.util.Locale;

/** Why an estimation ended. */
public enum StopReason {
    /** The likelihood changed by less than the tolerance. */
    CONVERGED,
    /** The iterations ran out first. */
    ITERATION_LIMIT,
    /** A step lowered the likelihood by more than rounding explains. The estimates are those before it. */
    LOST_PRECISION,
    /** The estimator does not iterate. */
    NOT_ITERATED;

    /** Returns the reason in plain words, such as {@code iteration limit}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
