package dfm.pca;

/** The rules for the number of lags. */
public enum LagCriterion {
    /** The lags are as set. */
    NONE,
    /** Akaike's criterion. */
    AIC,
    /** Schwarz's criterion. */
    BIC;

    /** Returns the penalty for one coefficient. */
    double price(int observations) {
        return this == BIC ? Math.log(observations) : 2;
    }
}
