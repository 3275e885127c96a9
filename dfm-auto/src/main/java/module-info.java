/** The estimators that combine others: {@code auto} and {@code combine}. */
@org.jspecify.annotations.NullMarked
module dfm.auto {
    requires transitive dfm.api;
    requires commons.math3;
    requires dfm.baselines;
    requires dfm.core;
    requires transitive dfm.kalman;
    requires dfm.pca;
    requires dfm.periodic;
    requires dfm.spectral;

    exports dfm.auto;

    uses dfm.api.EstimatorProvider;

    provides dfm.api.EstimatorProvider with
            dfm.auto.Providers.AutoProvider,
            dfm.auto.combination.CombineProvider;
}
