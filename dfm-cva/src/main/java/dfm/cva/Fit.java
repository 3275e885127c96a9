package dfm.cva;

import dfm.pca.core.Extraction;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.pca.core.OwnAutoregression;
import dfm.pca.core.Preparation;
import java.util.List;

/**
 * What both models store.
 *
 * @param preparation the way to standardized rows
 * @param extraction the way from them to the factors, and back
 * @param predictor the factors' dynamics
 * @param shocks the dynamic shocks
 * @param own the autoregression of each kept series' idiosyncratic part
 * @param rows the periods that end at the origin
 * @param warnings those of the fit
 */
record Fit(
        Preparation preparation,
        Extraction extraction,
        Predictor predictor,
        Shocks shocks,
        List<OwnAutoregression> own,
        Panel rows,
        List<Warning> warnings) {
    Dense loadings() { return extraction.loadings(); }

Fit applyTo(Panel history) {
        Panel latest = preparation.lastRows(
                history, Math.max(predictor.lags() + 1, Math.min(history.periods(), rows.periods())));
        return new Fit(preparation, extraction, predictor, shocks, own, latest, warnings);
    }
}
