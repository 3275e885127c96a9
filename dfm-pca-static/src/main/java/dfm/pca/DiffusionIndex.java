package dfm.pca;

import dfm.api.Parameters;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.core.forecast.SeriesForecast;
import dfm.core.model.DirectDesign;
import dfm.core.model.DirectRegression;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The direct regressions of each series on a constant, lags of the factors and its own lags. */
final class DiffusionIndex {
    /** A factor that explains nothing is penalized as one with this share of the average strength. */
    private static final double WEAKEST = 1e-6;

    /** A series that lacks more than this share of the window at its end is regressed on the factors alone. */
    private static final double MOST_DELAY = 0.125;

    private final Rows training;
    private final int lags;
    private final DirectRegression regression;
    private final DirectDesign.Search search;
    private final Map<Integer, DirectDesign> byDelay = new ConcurrentHashMap<>();

    DiffusionIndex(Rows training, PcaFit fit, Parameters settings) {
        this.training = training;
        this.lags = settings.get(PcaSettings.LAGS);
        double[] strengths = fit.extraction().loadings().columnSquares();
        int count = strengths.length;
        int periods = training.values().rows();
        double[] penalties = Vectors.of(1 + count * lags, column -> {
            int lag = (column - 1) / count + 1;
            double strength = column == 0 ? 1 : strengths[(column - 1) % count] / Vectors.mean(strengths);
            return PcaSettings.factorPenalty(settings, periods)
                    * (column == 0 ? 1 : lag * lag)
                    / Math.sqrt(Math.max(WEAKEST, strength));
        });
        int ownLags = PcaSettings.ownLags(settings, fit.training().timeline());
        PcaEstimator.LagRule select = settings.get(PcaSettings.LAG_RULE);
        this.regression = new DirectRegression(
                training.values(),
                Dense.of(periods, penalties.length, (t, column) -> predictor(training.factors(), t, column)),
                penalties,
                ownLags,
                PcaSettings.lagPenalty(settings, periods));
        this.search = select == PcaEstimator.LagRule.NONE
                ? DirectDesign.Search.NONE
                : new DirectDesign.Search(
                        IntStream.rangeClosed(1, lags)
                                .mapToObj(lag -> 1 + count * lag)
                                .toList(),
                        select::price);
    }

    private DirectDesign design(int delay) {
        return byDelay.computeIfAbsent(
                delay,
                unused -> delay > MOST_DELAY * training.values().rows()
                                || delay + regression.ownLags()
                                        > training.values().rows()
                        ? new DirectDesign(regression.withoutOwnLags(), lags - 1, 0, search)
                        : new DirectDesign(regression, lags - 1, delay, search));
    }

    private static double predictor(Dense factors, int row, int column) {
        int lagged = row - (column - 1) / factors.columns();
        return column == 0 ? 1 : lagged < 0 ? 0 : factors.get(lagged, (column - 1) % factors.columns());
    }

    /**
     * Forecasts a series after some rows. One that ends early is regressed on the own lags that it has: a filled last value
     * would carry its error into the forecast with the weight of a real one.
     */
    SeriesForecast forecast(Rows rows, int series, int horizon) {
        double[] observed = training.observed().column(series);
        double[] values = training.values().column(series);
        int last = rows.values().rows() - 1;
        int delay = last - OwnPeriods.lastObserved(rows.observed().column(series));
        return design(delay)
                .forecast(
                        values,
                        IntStream.range(0, observed.length)
                                .filter(t -> Double.isNaN(observed[t]))
                                .toArray(),
                        Vectors.of(
                                1 + rows.factors().columns() * lags, column -> predictor(rows.factors(), last, column)),
                        rows.values().column(series),
                        horizon);
    }

    List<Warning> warnings(int horizon) {
        return design(0).warnings(horizon);
    }
}
