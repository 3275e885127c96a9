package dfm.auto.adaptive;

import dfm.core.data.OwnPeriods;
import java.util.List;
import java.util.Optional;

/** A series with each of its filters run over it. The panel's predictors and the series' own forecasts share these. */
record FilterRuns(SeriesModel model, OwnPeriods series, List<LinearFilter.Run> runs) {
    static FilterRuns of(SeriesModel model, OwnPeriods series) {
        return new FilterRuns(
                model,
                series,
                model.filters().stream().map(filter -> filter.new Run(series)).toList());
    }

    /** Returns the run of the filter with the most weight. */
    Optional<LinearFilter.Run> main() {
        return model.main().map(filter -> runs.get(model.filters().indexOf(filter)));
    }
}
