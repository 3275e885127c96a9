package dfm.auto.adaptive;

import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Warning;
import dfm.core.data.Scaling;
import java.util.List;

/**
 * The main member of {@code auto}: each series' own past, corrected by what the panel says about its next errors.
 *
 * @param ranges the interquartile ranges from the median at which values are clipped
 */
public record AdaptiveEstimator(double ranges) implements Storable.Restorer {
    public static final String NAME = "adaptive";

    @Override
    public AdaptiveModel fit(Panel window) {
        List<Warning> warnings = Scaling.of(window).warnings();
        ModelAveraging pool = ModelAveraging.of(window);
        List<SeriesModel> series = SeriesModel.fit(window, ranges, pool);
        PanelPredictors panel = PanelPredictors.of(
                series, AdaptiveModel.ownPeriods(series, window, window.periods()), window.periods());
        PanelRegression effects = PanelRegression.fit(panel.predictors(), panel.errors(), pool);
        return new AdaptiveModel(new AdaptiveModel.Fit(series, effects, window, warnings));
    }

    @Override
    public AdaptiveModel restore(ModelState state) {
        return new AdaptiveModel(AdaptiveModel.CODEC.read(state, AdaptiveModel.Fit.class));
    }
}
