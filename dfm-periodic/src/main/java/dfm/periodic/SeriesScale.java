package dfm.periodic;

/** What a series is divided by, once its seasonal means are gone. */
public enum SeriesScale {
    /** Its standard deviation in each season. */
    SEASONAL,
    /** Its standard deviation over all seasons. */
    OVERALL,
    /** Nothing, as in the paper. The largest series then decide the factors. */
    NONE
}
