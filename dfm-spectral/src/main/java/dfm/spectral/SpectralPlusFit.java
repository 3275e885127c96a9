package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.Preparation;
import dfm.core.model.DirectRegression;
import dfm.numerics.Dense;
import java.util.List;

/**
 * What a {@link SpectralPlusModel} stores.
 *
 * @param preparation the way to standardized rows
 * @param filter the way from them to the one-sided scores
 * @param regression the rows and scores of the fit, on which each step's regression is run when it is asked for
 * @param rows the window and presample that end at the origin
 * @param scores those of that window
 * @param eigenvalues frequencies by factors
 * @param warnings those of the window
 */
record SpectralPlusFit(
        Preparation preparation,
        FrequencyFilter filter,
        DirectRegression regression,
        Panel rows,
        Dense scores,
        Dense eigenvalues,
        List<Warning> warnings) {
    /** Moves the window to the end of other data, with the same parameters. */
    SpectralPlusFit applyTo(Panel history) {
        int fewest = filter.presample() + Math.max(2, regression.ownLags());
        Panel latest = preparation.lastRows(history, fewest, rows);
        return new SpectralPlusFit(
                preparation,
                filter,
                regression,
                latest,
                filter.states(preparation.values(latest)),
                eigenvalues,
                warnings);
    }

    Panel window() {
        return rows.last(scores.rows());
    }
}
