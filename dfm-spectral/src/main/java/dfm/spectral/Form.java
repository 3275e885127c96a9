package dfm.spectral;

import dfm.api.InputException;
import dfm.api.Parameters;

/**
 * The orders of the two equations (Section 3).
 *
 * @param lags p
 * @param loadingLags p1, the order of the measurement equation
 * @param varLags p2, the order of the state equation
 */
record Form(int lags, int loadingLags, int varLags) {
    /** The paper's forms, in which the two orders share p. */
    static Form shared(Parameters values) {
        int lags = values.get(SpectralSettings.LAGS);
        int loadingLags = values.get(SpectralSettings.LOADING_LAGS);
        Form form = new Form(
                lags, loadingLags, values.get(SpectralSettings.VAR_LAGS).orElse(Math.max(0, lags - loadingLags)));
        return form.require(loadingLags + form.varLags <= lags, "Their sum may be at most lags");
    }

    /** The forms of lmdfm, in which each order may be p. */
    static Form separate(Parameters values) {
        int lags = values.get(SpectralSettings.LAGS);
        Form form = new Form(
                lags,
                values.get(SpectralSettings.LOADING_LAGS),
                values.get(SpectralSettings.VAR_LAGS).orElse(lags));
        return form.require(Math.max(form.loadingLags, form.varLags) <= lags, "Each may be at most lags");
    }

    private Form require(boolean holds, String rule) {
        if (!holds) {
            throw new InputException("loading-lags=" + loadingLags + " and var-lags=" + varLags + " do not fit lags="
                    + lags + ". " + rule + ".");
        }
        return this;
    }

    String describe() {
        return (varLags == 0 ? "measurement only" : loadingLags == 0 ? "static loadings" : "general")
                + " (loading lags " + loadingLags + ", VAR lags " + varLags + ")";
    }
}
