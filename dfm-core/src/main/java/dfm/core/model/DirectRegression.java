package dfm.core.model;

import dfm.api.Forecast;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.forecast.JointForecast;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;

/**
 * Direct forecasts: for each step and series, a ridge regression on common predictors and the series' own lags.
 *
 * @param values periods by series, standardized and without gaps
 * @param predictors the common predictors of the same periods, such as scores
 * @param penalties each common predictor's penalty, as a share of its second moment
 * @param ownLags the number of own lags, the current value included
 * @param ownPenalty own lag k is penalized by this times k^2 times its second moment
 */
public record DirectRegression(Dense values, Dense predictors, double[] penalties, int ownLags, double ownPenalty) {
    public static final double SCORE_PENALTY = 0.3;
    public static final double OWN_PENALTY = 0.002;

    /** Uses the standard penalties. */
    public static DirectRegression of(Dense values, Dense scores, int ownLags) {
        return new DirectRegression(
                values, scores, Vectors.of(scores.columns(), k -> SCORE_PENALTY), ownLags, OWN_PENALTY);
    }

    public DirectRegression withoutOwnLags() {
        return new DirectRegression(values, predictors, penalties, 0, ownPenalty);
    }

    /**
     * Forecasts from an origin, which need not be the last row of the fit. A step that the rows cannot reach gets the mean.
     *
     * @param rows the model's data, which ends at the origin
     * @param recent the last {@code ownLags} or more rows up to the origin
     * @param latest the common predictors at the origin
     */
    public Forecast forecast(Scaling scaling, Panel rows, Dense recent, double[] latest, int horizon) {
        DirectDesign design = new DirectDesign(this, 0, 0, DirectDesign.Search.NONE);
        return JointForecast.after(
                        scaling,
                        rows,
                        horizon,
                        i -> design.forecast(values.column(i), new int[0], latest, recent.column(i), horizon))
                .withWarnings(design.warnings(horizon));
    }
}
