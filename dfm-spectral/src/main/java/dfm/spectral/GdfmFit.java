package dfm.spectral;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.Preparation;
import dfm.numerics.Dense;
import java.util.List;

/**
 * What a {@link GdfmModel} stores.
 *
 * @param preparation the way to standardized rows
 * @param spectrum the common spectrum
 * @param weights series by factors: they give uncorrelated factors of unit variance
 * @param training the standardized rows of the fit if direct forecasts need them, and otherwise none
 * @param rows the window that ends at the origin
 * @param warnings those of the window
 */
record GdfmFit(
        Preparation preparation,
        CommonSpectrum spectrum,
        Dense weights,
        Dense training,
        Panel rows,
        List<Warning> warnings) {}
