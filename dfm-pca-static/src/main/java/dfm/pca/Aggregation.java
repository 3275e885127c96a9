package dfm.pca;

/** How a quarterly value arises from unobserved monthly ones (Stock and Watson, 2002, JBES). Yearly values arise alike. */
public enum Aggregation {
    /** An I(0) stock: the value of the last month. */
    STOCK,
    /** An I(0) flow: the mean of the months. */
    FLOW,
    /** The change of an I(1) stock: the sum of the monthly changes. */
    STOCK_CHANGE,
    /** The change of an I(1) flow, such as GDP growth: the monthly changes weighted by (1, 2, 3, 2, 1) / 3. */
    FLOW_CHANGE
}
