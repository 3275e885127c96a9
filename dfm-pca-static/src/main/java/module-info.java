/** Principal components, factor counts, gap filling and diffusion indexes. */
@org.jspecify.annotations.NullMarked
module dfm.pca {
    requires transitive dfm.api;
    requires dfm.numerics;

    exports dfm.pca;
    exports dfm.pca.core to
            dfm.spectral,
            dfm.kalman,
            dfm.periodic,
            dfm.cva,
            dfm.papers;

    provides dfm.api.EstimatorProvider with
            dfm.pca.Providers.PcaProvider,
            dfm.pca.Providers.StaticCovarianceProvider;
}
