/** Panels, forecasts, and the interfaces that estimators and plug-ins implement. */
@org.jspecify.annotations.NullMarked
module dfm.api {
    requires static transitive org.jspecify;

    exports dfm.api;
    exports dfm.api.support to
            dfm.io,
            dfm.eval,
            dfm.core,
            dfm.auto;

    uses dfm.api.EstimatorProvider;
}
