package dfm.core.statespace;

/** The exact filter and smoother. Time and memory are linear in the number of periods. */
public final class Kalman {
    /** How many periods back or ahead to look for the same matrices, which may repeat with the seasons. */
    static final int LONGEST_CYCLE = 60;

    private Kalman() {}

    /** Filters and smooths in the information form where the system allows it, and else in the covariance form. */
    public static Smoothed smooth(StateSpace system) {
        return InformationForm.smooth(system).orElseGet(() -> CovarianceForm.smooth(system));
    }
}
