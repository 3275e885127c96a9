package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.Preparation;
import dfm.numerics.Dense;
import java.util.List;

/**
 * What a {@link SpectralModel} stores beside its filter.
 *
 * @param preparation the way to standardized rows
 * @param rows the window and its presample, which an update needs
 * @param states the scores f_t ... f_t-p of each period in the window
 * @param dynamics the two equations
 * @param eigenvalues frequencies by factors
 * @param effectivePeriods the number of equally weighted periods that the moments are worth
 * @param warnings those of the window
 */
record SpectralFit(
        Preparation preparation,
        Panel rows,
        Dense states,
        FactorDynamics dynamics,
        Dense eigenvalues,
        double effectivePeriods,
        List<Warning> warnings) {
    /** Moves the window to the end of other data, with the same parameters. */
    SpectralFit applyTo(Panel history, ScoreFilter filter) {
        Panel latest = preparation.lastRows(history, filter.presample() + 1, rows);
        return new SpectralFit(
                preparation,
                latest,
                filter.states(preparation.values(latest)),
                dynamics,
                eigenvalues,
                effectivePeriods,
                warnings);
    }

    Timeline window() {
        return rows.last(states.rows()).timeline();
    }
}
