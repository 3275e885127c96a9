package dfm.pca.core;

import dfm.api.Forecast;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Scaling;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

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

    private static final int FEWEST_PAIRS = 3;

    /** Uses the standard penalties. */
    public static DirectRegression of(Dense values, Dense scores, int ownLags) {
        return new DirectRegression(
                values, scores, Vectors.of(scores.columns(), k -> SCORE_PENALTY), ownLags, OWN_PENALTY);
    }

    /**
     * Forecasts from an origin, which need not be the last row of the fit. A step that the rows cannot reach gets the mean.
     *
     * @param recent the last {@code ownLags} or more rows up to the origin
     * @param latest the common predictors at the origin
     */
    public Forecast forecast(Scaling scaling, Timeline span, Dense recent, double[] latest, int horizon) {
        Design design = new Design(this);
        Dense means = new Dense(Forecast.requireHorizon(horizon), values.columns());
        Dense variances = Dense.of(horizon, values.columns(), (step, i) -> 1);
        int reach = Math.max(0, Math.min(horizon, design.rows - FEWEST_PAIRS));
        for (int i = 0; i < values.columns(); i++) {
            double[] origin = Arrays.copyOf(latest, latest.length + ownLags);
            for (int lag = 0; lag < ownLags; lag++) {
                origin[latest.length + lag] = recent.get(recent.rows() - 1 - lag, i);
            }
            List<Step> steps = design.fit(values.column(i), reach);
            for (int step = 0; step < reach; step++) {
                means.set(step, i, Vectors.dot(steps.get(step).slopes, origin));
                variances.set(step, i, steps.get(step).variance);
            }
        }
        Forecast forecast = scaling.forecast(
                span, means, variances, i -> design.stepCovariance(values.column(i), reach, variances.column(i)));
        return reach == horizon
                ? forecast
                : forecast.withWarnings(List.of(new Warning(
                        "horizon",
                        "The window is too short for direct forecasts beyond step " + reach
                                + ". Later steps get the mean.")));
    }

    private record Step(double[] slopes, double variance) {}

    /** The regressors that all series share. Row t stands for period {@code first + t}. */
    private static final class Design {
        private final int first;
        private final int rows;
        private final int ownLags;
        private final double[][] common;
        private final Dense commonGram;
        private final double[] penalties;

        Design(DirectRegression regression) {
            ownLags = regression.ownLags;
            first = Math.max(0, ownLags - 1);
            rows = regression.values.rows() - first;
            Dense shared = regression.predictors.rowRange(first, first + rows);
            common = shared.transpose().toArray();
            commonGram = shared.gram();
            double[] own = Regression.lagPenalties(1, ownLags, regression.ownPenalty);
            penalties = DoubleStream.concat(Arrays.stream(regression.penalties), Arrays.stream(own))
                    .toArray();
        }

        private double[][] columns(double[] series) {
            double[][] x = Arrays.copyOf(common, penalties.length);
            for (int lag = 0; lag < ownLags; lag++) {
                x[common.length + lag] = Arrays.copyOfRange(series, first - lag, series.length - lag);
            }
            return x;
        }

        /** Each further step loses the last row, which is taken off the Gram matrix. */
        List<Step> fit(double[] series, int reach) {
            double[][] x = columns(series);
            Dense gram = new Dense(x.length, x.length);
            gram.put(0, 0, commonGram);
            for (int a = common.length; a < x.length; a++) {
                for (int b = 0; b <= a; b++) {
                    gram.set(a, b, Vectors.dot(x[a], x[b]));
                    gram.set(b, a, gram.get(a, b));
                }
            }
            List<Step> steps = new ArrayList<>();
            for (int step = 1; step <= reach; step++) {
                int pairs = rows - step;
                int target = first + step;
                for (int a = 0; a < x.length; a++) {
                    for (int b = 0; b < x.length; b++) {
                        gram.add(a, b, -x[a][pairs] * x[b][pairs]);
                    }
                }
                double[] cross = Vectors.of(x.length, a -> Vectors.dot(x[a], 0, series, target, pairs));
                double[] slopes = Regression.ridge(gram, Dense.wrap(x.length, 1, cross), penalties)
                        .data();
                double squares = Vectors.dot(series, target, series, target, pairs)
                        - 2 * Vectors.dot(slopes, cross)
                        + Vectors.dot(slopes, gram.times(slopes));
                steps.add(new Step(slopes, Math.max(0, squares) / Math.max(pairs - x.length, pairs / 4.0)));
            }
            return steps;
        }

        /** Correlates the residuals of the steps by their origin. */
        Dense stepCovariance(double[] series, int reach, double[] variances) {
            List<Step> steps = fit(series, reach);
            Dense x = Dense.ofRows(columns(series));
            Dense residuals = new Dense(reach, rows);
            for (int step = 0; step < reach; step++) {
                double[] fitted = x.transposeTimes(steps.get(step).slopes);
                for (int t = 0; t < rows - step - 1; t++) {
                    residuals.set(step, t, series[first + t + step + 1] - fitted[t]);
                }
            }
            Dense products = residuals.rowGram();
            double[] scale =
                    Vectors.of(reach, a -> products.get(a, a) > 0 ? Math.sqrt(variances[a] / products.get(a, a)) : 0);
            Dense covariance = Dense.diagonal(variances);
            covariance.put(0, 0, products.scaledRows(scale).scaledColumns(scale));
            return covariance;
        }
    }
}
