package dfm.periodic;

/** Which seasons share their loadings. */
public enum SeasonalLoadings {
    /** All of them: the paper's DFM. */
    COMMON,
    /** None: the paper's DFMS. */
    SEASONAL,
    /** Those of one group: the paper's DFMG. */
    GROUPED
}
