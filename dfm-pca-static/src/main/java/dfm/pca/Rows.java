package dfm.pca;

import dfm.core.data.Extraction;
import dfm.numerics.Dense;

/**
 * Some periods as the model sees them.
 *
 * @param observed standardized, with NaN for gaps
 * @param values the same without gaps, and with monthly values in place of aggregates
 * @param factors those of the values, under PC1
 */
record Rows(Dense observed, Dense values, Dense factors) {
    static Rows of(Dense observed, Dense values, Extraction extraction) {
        return new Rows(observed, values, values.times(extraction.weights()));
    }
}
