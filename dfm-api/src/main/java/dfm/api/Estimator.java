package dfm.api;

import java.util.List;
import java.util.Optional;

/** A method with its settings. Implementations are immutable and may be used from several threads. */
@FunctionalInterface
public interface Estimator {
    /**
     * Fits a model to the past. Scaling, gap filling and outlier rules see these rows and nothing else.
     *
     * @throws InputException if the panel does not suit the settings
     */
    Forecaster fit(Panel history);

    /**
     * Tells whether the estimator finds its own logarithms and differences. Where forecasts in levels are wanted, it is
     * then handed the levels, and not transformed series whose forecasts are mapped back.
     */
    default boolean takesLevels() {
        return false;
    }

    /**
     * Returns this estimator with some series of the panel as regressors whose future is known, or nothing if it cannot use
     * them. The models of the returned estimator are {@link RegressionForecaster}s.
     */
    default Optional<Estimator> withKnown(List<String> series) {
        return Optional.empty();
    }
}
