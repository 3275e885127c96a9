package dfm.pca;

import dfm.api.Parameters;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.OwnAutoregression;
import dfm.core.model.OwnLagRegression;
import dfm.core.model.VectorAutoregression;
import dfm.numerics.Cholesky;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** A VAR of the factors, and an autoregression of what they leave of each series. It gives the iterated forecasts. */
final class IteratedForecasts {
    private final Rows training;
    private final Dense loadings;
    private final Map<Integer, Aggregate> aggregates;
    private final int ownLags;
    private final double shrinkage;
    private final PcaEstimator.LagRule select;
    private final VectorAutoregression factors;
    private final boolean explosive;
    private final Map<Integer, OwnAutoregression> own = new ConcurrentHashMap<>();

    IteratedForecasts(Rows training, PcaFit fit, Parameters settings) {
        this.training = training;
        this.loadings = fit.extraction().loadings();
        this.aggregates = fit.aggregates().stream().collect(Collectors.toMap(Aggregate::column, series -> series));
        this.ownLags = PcaSettings.ownLags(settings, fit.training().timeline());
        this.shrinkage = PcaSettings.lagPenalty(settings, training.values().rows());
        this.select = settings.get(PcaSettings.LAG_RULE);
        VectorAutoregression fitted = VectorAutoregression.fit(
                training.factors(), order(training.factors(), 1, settings.get(PcaSettings.LAGS)), shrinkage);
        this.explosive = fitted.hasRootAbove(1);
        this.factors = explosive ? fitted.withRootsAtMost(1) : fitted;
    }

    /** Chooses an order on the rows that the longest leaves. */
    private int order(Dense series, int least, int most) {
        if (select == PcaEstimator.LagRule.NONE || most <= least) {
            return most;
        }
        int width = series.columns();
        int pairs = series.rows() - most;
        Dense past = series.rowRange(0, series.rows() - 1).lagged(most);
        Dense present = series.rowRange(most, series.rows());
        return least
                + Vectors.argMin(Vectors.of(most - least + 1, k -> {
                    Dense x = past.columnRange(0, (least + k) * width);
                    Dense errors =
                            x.columns() == 0 ? present : present.minus(x.times(Regression.leastSquares(x, present)));
                    return Cholesky.of(errors.gram())
                            .map(root -> pairs * root.logDeterminant() + select.price(pairs) * x.columns() * width)
                            .orElse(Double.NaN);
                }));
    }

    VectorAutoregression factors() {
        return factors;
    }

    boolean wasExplosive() {
        return explosive;
    }

    boolean isAggregate(int series) {
        return aggregates.containsKey(series);
    }

    OwnAutoregression own(int series) {
        return own.computeIfAbsent(series, i -> {
            int stride = Optional.ofNullable(aggregates.get(i))
                    .map(Aggregate::stride)
                    .orElse(1);
            double[] seen = Vectors.observed(residuals(training, i));
            int most = Math.min((ownLags + stride - 1) / stride, OwnLagRegression.mostLags(seen.length));
            return OwnLagRegression.closingGaps(
                    seen,
                    stride,
                    order(Dense.wrap(seen.length, 1, seen), 0, most),
                    shrinkage * training.values().rows() / seen.length);
        });
    }

    /** Returns a series' common component as it is observed, so aggregated if the series is. */
    double[] common(Dense path, int series) {
        return measured(path.times(loadings.row(series)), series);
    }

    private double[] measured(double[] values, int series) {
        Aggregate aggregate = aggregates.get(series);
        return aggregate == null ? values : aggregate.of(values);
    }

    /** Returns what the factors leave of a series, with NaN for its gaps. */
    double[] residuals(Rows rows, int series) {
        double[] common = common(rows.factors(), series);
        return Vectors.of(common.length, t -> rows.observed().get(t, series) - common[t]);
    }

    /**
     * Returns the factors' shocks of each step as combinations of the window's origins, by the residuals that followed each.
     * That relates an iterated forecast to the direct ones, whose shocks are those origins.
     */
    Dense shocksByOrigin(int horizon) {
        Dense residuals = factors.residuals(training.factors());
        Dense shocks = Regression.leastSquares(factors.shockResponses(1).get(0), residuals.transpose());
        int count = shocks.rows();
        Dense followed = Dense.of(horizon * count, training.factors().rows(), (k, origin) -> {
            int row = origin + 1 + k / count - factors.lags();
            return row >= 0 && row < shocks.columns() ? shocks.get(k % count, row) : 0;
        });
        return followed.times(Eigen.of(followed.gram()).power(-0.5));
    }

    /** Returns the forecasts of each series after some rows. */
    IntFunction<SeriesForecast> forecasts(Rows rows, int horizon) {
        Dense path = Dense.stacked(List.of(rows.factors(), factors.forecast(factors.state(rows.factors()), horizon)));
        List<Dense> responses = factors.shockResponses(horizon);
        return i -> {
            Dense monthly = MovingAverage.weights(responses, loadings.row(i));
            double[][] byShock = new double[monthly.columns()][];
            Arrays.setAll(byShock, k -> measured(monthly.column(k), i));
            return SeriesForecast.movingAverage(
                            Arrays.copyOfRange(common(path, i), rows.factors().rows(), path.rows()),
                            Dense.of(horizon, byShock.length, (step, k) -> byShock[k][step]))
                    .plus(own(i).forecast(residuals(rows, i), horizon));
        };
    }
}
