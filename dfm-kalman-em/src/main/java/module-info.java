import org.jspecify.annotations.NullMarked;

/** Factor models in state-space form: the two-step estimator, EM with mixed frequencies, nowcasts and news. */
@NullMarked
module dfm.kalman {
    requires transitive dfm.api;
    requires static transitive org.jspecify;
    requires dfm.numerics;
    requires transitive dfm.pca;
    requires hipparchus.core;
    requires hipparchus.filtering;

    exports dfm.kalman;
    exports dfm.kalman.calendar to
            dfm.cli;
    exports dfm.kalman.em to
            dfm.periodic;
    exports dfm.kalman.statespace to
            dfm.periodic;

    provides dfm.api.EstimatorProvider with
            dfm.kalman.Providers.TwoStepProvider,
            dfm.kalman.Providers.EmProvider;
}
