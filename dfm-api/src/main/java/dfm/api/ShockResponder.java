package dfm.api;

import java.util.Map;

/** A model that traces a surprise in some series through all of them. */
public interface ShockResponder extends Forecaster {
    /**
     * Returns the change in the forecasts of steps 1 to {@code horizon}, in the panel's units, on numbered rows.
     *
     * @param shock the size of the shock to each named series, in its standard deviations
     * @param ago how many periods before the last row the shock came; 0 for the last row
     */
    Panel response(Map<String, Double> shock, int ago, int horizon);
}
