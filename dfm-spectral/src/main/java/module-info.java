/** The conjugate 2D-DFT, and the factor models that work in the frequency domain. */
@org.jspecify.annotations.NullMarked
module dfm.spectral {
    requires transitive dfm.api;
    requires dfm.core;
    requires JTransforms;

    exports dfm.spectral;

    provides dfm.api.EstimatorProvider with
            dfm.spectral.Providers.SpectralProvider,
            dfm.spectral.Providers.LmdfmProvider,
            dfm.spectral.Providers.SpectralPlusProvider,
            dfm.spectral.Providers.SpectralFilterProvider,
            dfm.spectral.Providers.GdfmProvider;
}
