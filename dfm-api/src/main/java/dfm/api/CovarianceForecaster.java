package dfm.api;

/** A model that forecasts how its series vary together. */
public interface CovarianceForecaster extends Forecaster {
    /** Returns the covariance of the series {@code step} periods after the last row, in the panel's units. */
    Covariance covariance(int step);
}
