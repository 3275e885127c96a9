package dfm.api;

import java.util.ServiceLoader;

/** A score of one series' point forecasts at one horizon. Found by {@link ServiceLoader}, like an estimator. */
public interface Metric {
    /** Returns the name in tables and files, such as {@code mean_squared_error}. */
    String name();

    /** Scores forecasts against outcomes: at least one pair, without gaps. Returns {@code NaN} where it is undefined. */
    double score(double[] actual, double[] forecast);
}
