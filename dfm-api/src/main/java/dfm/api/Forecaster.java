package dfm.api;

import java.util.List;
import java.util.Map;

/**
 * A fitted model. Immutable.
 *
 * <p>It may have further abilities: {@link FactorModel}, {@link CovarianceForecaster}, {@link ShockResponder},
 * {@link Updatable} and {@link Storable}.
 */
@FunctionalInterface
public interface Forecaster {
    /** Forecasts every series for the {@code horizon} periods after the last row, in the panel's units. */
    Forecast forecast(int horizon);

    /** Returns what the fit had to warn of. Each forecast repeats these. */
    default List<Warning> warnings() {
        return List.of();
    }

    /** Returns what the fit chose and found, as labelled values in reading order, such as {@code log-likelihood}. */
    default Map<String, String> details() {
        return Map.of();
    }

    /** Returns titled curves that describe the fit, such as "Eigenvalues by frequency". A report draws each, with axes from a title of that form. */
    default Map<String, Panel> diagnostics() {
        return Map.of();
    }
}
