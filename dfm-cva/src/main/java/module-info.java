/** CVA subspace estimation, singular autoregressions, and the structure theory of tall linear systems. */
@org.jspecify.annotations.NullMarked
module dfm.cva {
    requires transitive dfm.api;
    requires dfm.core;

    exports dfm.cva;

    provides dfm.api.EstimatorProvider with
            dfm.cva.Providers.CvaProvider,
            dfm.cva.Providers.SingularArProvider;
}
