package dfm.core.data;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.numerics.Dense;

/**
 * The steps from a panel to the standardized rows of a fit. A model keeps them, to treat newer data alike.
 *
 * @param outliers the bounds at which values are clipped
 * @param scaling the means and scales of the clipped window
 * @param filler the model that fills gaps
 */
public record Preparation(Outliers outliers, Scaling scaling, GapFiller filler) {
    /** Returns periods by kept series, clipped and standardized, with NaN for gaps. Series are matched by name. */
    public Dense observed(Panel panel) {
        return scaling.standardize(outliers.clip(panel.select(scaling.series())));
    }

    /** Returns the same with the gaps filled. */
    public Dense values(Panel panel) {
        Dense observed = observed(panel);
        return GapFiller.hasGaps(observed) ? filler.fill(observed) : observed;
    }

    /**
     * Returns the last rows of the model's series: as many as it has now, or all if there are fewer.
     *
     * @throws InputException if there are not even {@code fewest}, or a series is absent
     */
    public Panel lastRows(Panel history, int fewest, Panel now) {
        if (history.periods() < fewest) {
            throw new InputException(
                    "The model needs the last " + fewest + " periods, and the data has " + history.periods() + ".");
        }
        return history.select(scaling.series()).last(Math.max(fewest, Math.min(history.periods(), now.periods())));
    }

    /** Returns a panel with each gap replaced by the standardized value in the same place. */
    public Panel filled(Panel data, Dense values) {
        Panel model = scaling.toUnits(data.timeline(), values);
        return data.withValues((t, i) -> Double.isNaN(data.get(t, i)) ? model.get(t, i) : data.get(t, i));
    }
}
