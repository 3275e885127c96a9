/** Periodic factor models and periodic VARs, for panels whose dynamics change with the season. */
@org.jspecify.annotations.NullMarked
module dfm.periodic {
    requires transitive dfm.api;
    requires transitive dfm.kalman;
    requires dfm.core;
    requires commons.math3;
    requires JTransforms;

    exports dfm.periodic;

    provides dfm.api.EstimatorProvider with
            dfm.periodic.Providers.PeriodicProvider,
            dfm.periodic.Providers.PeriodicEmProvider,
            dfm.periodic.Providers.BlockDfmProvider,
            dfm.periodic.Providers.PvarProvider,
            dfm.periodic.Providers.ParProvider;
}
