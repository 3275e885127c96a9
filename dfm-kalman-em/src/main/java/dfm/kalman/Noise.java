package dfm.kalman;

/** How the part of a series that the factors leave unexplained moves over time. */
public enum Noise {
    /** Independent from one of the series' own periods to the next. */
    WHITE,
    /** A first-order autoregression, which is monthly also for a quarterly series. */
    AR1
}
