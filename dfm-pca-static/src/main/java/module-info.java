/** Principal components, factor counts, gap filling and diffusion indexes. */
@org.jspecify.annotations.NullMarked
module dfm.pca {
    requires transitive dfm.api;
    requires dfm.core;

    exports dfm.pca;

    provides dfm.api.EstimatorProvider with
            dfm.pca.Providers.PcaProvider,
            dfm.pca.Providers.FavarProvider,
            dfm.pca.Providers.StaticCovarianceProvider;
}
