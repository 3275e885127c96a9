package dfm.cva;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.Extraction;
import dfm.core.data.Preparation;
import dfm.core.model.OwnAutoregression;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * What both models store.
 *
 * @param preparation the way to standardized rows
 * @param extraction the way from them to the factors, and back
 * @param predictor the factors' dynamics
 * @param shocks the dynamic shocks
 * @param own the autoregression of each kept series' idiosyncratic part
 * @param rows the periods that end at the origin
 * @param warnings those of the fit
 */
record SingularFit(
        Preparation preparation,
        Extraction extraction,
        Predictor predictor,
        Shocks shocks,
        List<Idiosyncratic> own,
        Panel rows,
        List<Warning> warnings) {
    /** The stored form of an autoregression of mean zero. */
    record Idiosyncratic(double[] coefficients, double variance, int stride) {
        static Idiosyncratic of(OwnAutoregression process) {
            return new Idiosyncratic(process.slopes(), process.variances()[0], process.stride());
        }
    }

    OwnAutoregression own(int series) {
        Idiosyncratic part = own.get(series);
        return OwnAutoregression.centred(part.coefficients, part.variance, part.stride);
    }

    Dense loadings() {
        return extraction.loadings();
    }

    /** Forecasts from a standardized past that is zero but for one row: steps by series. */
    Dense response(double[] shock, int ago, int horizon) {
        double[] scores = extraction.weights().transposeTimes(shock);
        double[] common = loadings().times(scores);
        int lags = predictor.lags();
        Dense past = Dense.of(lags, scores.length, (t, k) -> t == lags - 1 - ago ? scores[k] : 0);
        double[][] parts = new double[shock.length][];
        Arrays.setAll(parts, i -> own(i).forecast(Vectors.of(ago + 1, t -> t == 0 ? shock[i] - common[i] : 0), horizon)
                .means());
        return predictor
                .forecast(past, horizon)
                .timesTranspose(loadings())
                .plus(Dense.ofRows(parts).transpose());
    }

    SingularFit applyTo(Panel history) {
        Panel latest = preparation.lastRows(history, predictor.lags() + 1, rows);
        return new SingularFit(preparation, extraction, predictor, shocks, own, latest, warnings);
    }
}
