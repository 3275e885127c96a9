package dfm.core.forecast;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.ShockResponder;
import dfm.api.Storable;
import dfm.api.Timeline;
import dfm.core.data.Outliers;
import dfm.core.data.Scaling;
import dfm.core.data.SeriesShock;
import java.util.Map;

/** The {@link ShockResponder#response} of a model whose forecasts are linear in its rows: how they change with one row. */
public final class Surprise {
    /** The rows are moved by this share of the shock, so that the outlier rule leaves them alone. */
    private static final double PROBE = 1e-3;

    private Surprise() {}

    public static Panel response(
            Storable model,
            Panel rows,
            Scaling scaling,
            Outliers outliers,
            Map<String, Double> shock,
            int ago,
            int horizon) {
        double[] sizes = SeriesShock.sizes(shock, scaling, ago, rows.periods() - 1);
        int row = rows.periods() - 1 - ago;
        for (String name : shock.keySet()) {
            if (Double.isNaN(rows.get(row, name))) {
                throw new InputException("Series \"" + name + "\" has no value at "
                        + rows.timeline().label(row) + " to be shocked. Let the shock come earlier.");
            }
        }
        // A value that is clipped would hide the shock, so it starts from its mean.
        Panel clipped = outliers.clip(rows);
        Panel calm = rows.withValues(
                (t, i) -> t == row && clipped.get(t, i) != rows.get(t, i) && !Double.isNaN(rows.get(t, i))
                        ? scaling.mean()[i]
                        : rows.get(t, i));
        Panel moved = calm.withValues((t, i) -> calm.get(t, i)
                + (t == row && scaling.position()[i] >= 0
                        ? PROBE * scaling.scale()[i] * sizes[scaling.position()[i]]
                        : 0));
        Panel before = model.applyTo(calm).forecast(horizon).mean();
        Panel after = model.applyTo(moved).forecast(horizon).mean();
        return Panel.of(
                Timeline.numbered(horizon),
                rows.series(),
                (step, i) -> scaling.position()[i] < 0 ? 0 : (after.get(step, i) - before.get(step, i)) / PROBE);
    }
}
