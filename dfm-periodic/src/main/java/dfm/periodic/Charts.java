package dfm.periodic;

import dfm.api.Matrix;
import dfm.api.Panel;
import dfm.api.Timeline;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Curves over the seasons, for a model's diagnostics. */
final class Charts {
    private static final int MOST_CURVES = 8;

    private Charts() {}

    /** Returns a curve for each of the first few names, from a function of season and position. */
    static Panel bySeason(int period, List<String> names, Matrix.Cells values) {
        return Panel.of(Timeline.numbered(period), names.subList(0, Math.min(names.size(), MOST_CURVES)), values);
    }

    /** Returns the seasonal means and scales, relative to each series' standard deviation. */
    static Map<String, Panel> of(Deseasonalizer seasons) {
        List<String> names = seasons.scaling().keptSeries();
        Map<String, Panel> charts = new LinkedHashMap<>();
        charts.put("Standardized mean, by season", bySeason(seasons.period(), names, seasons.means()::get));
        charts.put("Standardized scale, by season", bySeason(seasons.period(), names, seasons.scales()::get));
        return charts;
    }
}
