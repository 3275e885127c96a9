package dfm.core.model;

import dfm.api.InputException;

/** The check of a lag that a user asks a model for. */
public final class Lags {
    private Lags() {}

    /** Returns its argument, or refuses a lag that the model does not have. */
    public static int require(int lag, int least, int most) {
        if (lag < least || lag > most) {
            throw new InputException("There is no lag " + lag + ": "
                    + (most < least ? "the model has none." : "they run from " + least + " to " + most + "."));
        }
        return lag;
    }
}
