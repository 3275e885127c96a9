package dfm.kalman;

/**
 * One standardized series: x[t] = loadings . factors + e[t], with e[t] = persistence e[t-1] + a shock.
 *
 * <p>A flow is observed as a weighted sum of x. With white noise the sum is over the factors alone, and one shock is
 * added to it.
 *
 * @param loadings the weights of the elements that {@link Structure#loaded} names
 * @param variance the variance of the shock
 */
record Equation(double[] loadings, double persistence, double variance) {

    /** The largest size of the persistence. */
    static final double MOST_PERSISTENT = 0.999;

    double stationaryVariance() {
        return variance / (1 - persistence * persistence);
    }
}
