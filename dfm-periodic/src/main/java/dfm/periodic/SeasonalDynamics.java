package dfm.periodic;

/** How the coefficients of an autoregression depend on the season, and how they are estimated. */
public enum SeasonalDynamics {
    /** Each season's coefficients, pulled toward those of all seasons as far as the data allows. */
    SHRUNK,
    /** The same in every season, by least squares. */
    VAR,
    /** The same in every season, by the adaptive lasso. */
    SPARSE_VAR,
    /** Free in every season, by least squares. */
    PVAR,
    /** Free in every season, by the adaptive lasso. */
    SPARSE_PVAR,
    /** A few harmonics of the cycle (Eq. 2.22), by least squares. */
    FOURIER,
    /** A few harmonics of the cycle, by the adaptive lasso: the paper's FPVAR. */
    SPARSE_FOURIER;

    boolean isSparse() {
        return this == SPARSE_VAR || this == SPARSE_PVAR || this == SPARSE_FOURIER;
    }

    boolean isConstant() {
        return this == VAR || this == SPARSE_VAR;
    }

    boolean isFourier() {
        return this == FOURIER || this == SPARSE_FOURIER;
    }
}
