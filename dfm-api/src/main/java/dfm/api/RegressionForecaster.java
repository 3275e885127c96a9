package dfm.api;

import java.util.List;

/** A model that forecasts given the future of some series that are known in advance. See {@link Estimator#withKnown}. */
public interface RegressionForecaster extends Forecaster {
    /** Returns the series that are known in advance. */
    List<String> known();

    /**
     * Forecasts every series of the history. The known ones get their given values, with no error.
     *
     * @param future the known series in the periods after the last row, a row for each step and without gaps
     * @throws InputException if a series is absent or has a gap
     */
    Forecast forecast(Panel future);

    /** Refuses, since the model needs the future of the known series. */
    @Override
    default Forecast forecast(int horizon) {
        throw new InputException(
                "The model needs the future values of " + String.join(", ", known()) + ", which are known in advance.");
    }

    /** Returns the effects in the panel's units, series by known series, at lags 0, 1 and so on. It may have none to show. */
    default List<Matrix> coefficients() {
        return List.of();
    }
}
