package dfm.core.known;

import dfm.api.Parameters;

/**
 * How an estimator regresses on the series known in advance.
 *
 * @param lags those of the known series
 * @param period the seasons whose means are taken off first; 1 for none
 * @param errorLags the order of the errors' autoregression
 * @param shrunk whether each slope is shrunk by its sampling noise
 */
public record KnownDesign(int lags, int period, int errorLags, boolean shrunk) {
    /** Enough lags to take most persistence out of the errors, as in the benchmark {@code ar}. */
    private static final int ERROR_LAGS = 4;

    public static KnownDesign of(Parameters settings, int period) {
        return new KnownDesign(settings.get(KnownSeries.LAGS), period, ERROR_LAGS, false);
    }

    public KnownDesign withErrorLags(int order) {
        return new KnownDesign(lags, period, order, shrunk);
    }

    public KnownDesign withShrinkage() {
        return new KnownDesign(lags, period, errorLags, true);
    }
}
