package dfm.pca;

/** The rules for the number of factors: the six of Bai and Ng (2002), and Ahn and Horenstein's (2013) ratio. */
public enum FactorRule {
    /** PC_p1: the residual variance plus the first penalty, scaled by the residual variance of the most factors. */
    PC1,
    /** PC_p2: the same with the second penalty. */
    PC2,
    /** PC_p3: the same with the third penalty. */
    PC3,
    /** IC_p1: the logarithm of the residual variance plus the first penalty. */
    IC1,
    /** IC_p2: the same with the second penalty, which is the strictest. */
    IC2,
    /** IC_p3: the same with the third penalty, which is the mildest. */
    IC3,
    /** The ratio of an eigenvalue to the next, which is to be large. */
    RATIO;

    /** Returns the name in the literature, such as {@code IC_p2}. */
    public String label() {
        return this == RATIO ? "eigenvalue ratio" : name().substring(0, 2) + "_p" + name().substring(2);
    }
}
