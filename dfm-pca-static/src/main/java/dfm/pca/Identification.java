package dfm.pca;

/**
 * The rotations in which factors and loadings are reported (Bai and Ng, 2013). No forecast depends on the choice.
 *
 * <p>The leading series are the anchors, and then the others in the panel's order.
 */
public enum Identification {
    /** F'F / T is the identity, and the standardized loadings are orthogonal. */
    PC1,
    /** F'F / T is the identity, and the loadings of the leading series are lower triangular with a positive diagonal. */
    PC2,
    /** The loadings of the leading series are the identity, so each factor is the common part of one series. */
    PC3,
    /** The standardized loadings have L'L / n as the identity, and F'F is diagonal. */
    LOADINGS
}
