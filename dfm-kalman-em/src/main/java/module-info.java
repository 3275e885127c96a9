import org.jspecify.annotations.NullMarked;

/** Factor models in state-space form: the two-step estimator, EM with mixed frequencies, nowcasts and news. */
@NullMarked
module dfm.kalman {
    requires transitive dfm.api;
    requires static transitive org.jspecify;
    requires dfm.core;
    requires transitive dfm.pca;

    exports dfm.kalman;
    exports dfm.kalman.bridge to
            dfm.auto;
    exports dfm.kalman.calendar to
            dfm.cli,
            dfm.eval;

    provides dfm.api.EstimatorProvider with
            dfm.kalman.Providers.TwoStepProvider,
            dfm.kalman.Providers.EmProvider,
            dfm.kalman.Providers.BridgeProvider;
}
