package dfm.eval.backtest;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.RegressionForecaster;
import dfm.api.Warning;
import dfm.core.forecast.BadResult;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Fits an estimator at one origin, and sets its forecasts beside the outcomes. The estimator gets the past alone, and the future of the series that are known in advance. */
final class BacktestJob implements Job {
    private static final long serialVersionUID = 1L;

    private final transient Plan plan;
    private final transient BacktestData sample;
    private final transient OutcomeLayout layout;
    private final transient int[] lags;

    BacktestJob(Plan plan, BacktestData sample) {
        this.plan = plan;
        this.sample = sample;
        this.layout = OutcomeLayout.of(plan, sample.panel());
        this.lags = sample.lags();
    }

    private Object writeReplace() {
        return PlainJob.of(plan, sample);
    }

    private Panel published(Panel all, int from, int origin) {
        Panel rows = all.slice(from, origin + 1);
        return plan.ragged()
                ? rows.withValues((t, i) -> t >= rows.periods() - lags[i] ? Double.NaN : rows.get(t, i))
                : rows;
    }

    @Override
    public Outcome run(Task task, Toolkit toolkit) {
        int origin = task.index();
        Estimator plain = toolkit.estimators().apply(task.spec());
        Estimator estimator =
                plan.known().isEmpty() ? plain : plain.withKnown(plan.known()).orElse(plain);
        boolean mapsBack = plan.levels() && !(plan.handsLevels() && plain.takesLevels());
        Panel handed = mapsBack ? sample.panel() : sample.scored();
        Panel history = published(handed, plan.firstRow(origin), origin);
        int longest = Math.max(1, plan.longestHorizon());
        long start = System.nanoTime();
        Forecaster model = estimator.fit(history);
        Forecast forecast = BadResult.requireShape(forecast(model, handed, origin, longest), history, longest)
                .checkedAgainst(history);
        List<Covariance> covariances = plan.covariance()
                ? plan.horizons().stream()
                        .map(h -> covariance(model, h, history))
                        .toList()
                : List.of();
        double seconds = (System.nanoTime() - start) / 1e9;

        forecast = mapsBack ? sample.transforms().invert(forecast, published(sample.scored(), 0, origin)) : forecast;
        double[] values = layout.blank();
        Intervals.OfForecast intervals = new Intervals(plan, layout, values).of(forecast);
        List<Warning> warnings = new ArrayList<>(forecast.warnings());
        for (int k = 0; k < layout.horizons(); k++) {
            int horizon = plan.horizons().get(k);
            double[] actual = sample.scored().row(origin + horizon);
            putMeans(
                    values,
                    k,
                    horizon == 0
                            ? nowcast(model, history, rows -> forecast(estimator.fit(rows), handed, origin - 1, 1))
                            : forecast.mean().row(horizon - 1),
                    actual,
                    history);
            for (int j = 0; horizon > 0 && j < layout.targets().length; j++) {
                int series = layout.targets()[j];
                intervals.put(new Intervals.Slot(k, j, actual[series]), horizon - 1, series);
            }
            if (plan.covariance()) {
                RiskTerms.of(
                                covariances.get(k),
                                actual,
                                history,
                                sample.aliveAndVarying(plan, origin, horizon),
                                layout.targets(),
                                plan.portfolios())
                        .put(values, layout, k);
                warnings.addAll(covariances.get(k).warnings());
            }
        }
        return Outcome.done(values, seconds, warnings);
    }

    /** Hands a model that takes them the rows after an origin of the series known in advance, and of no other. */
    private Forecast forecast(Forecaster model, Panel handed, int origin, int steps) {
        if (plan.known().isEmpty() || !(model instanceof RegressionForecaster regression)) {
            return model.forecast(steps);
        }
        return regression.forecast(handed.select(plan.known()).slice(origin + 1, origin + 1 + steps));
    }

    /** Estimates the unpublished values of the last row. A model without factors forecasts them from the row before. */
    private static double[] nowcast(Forecaster model, Panel history, Function<Panel, Forecast> nextRow) {
        double[] row = model instanceof FactorModel factors
                ? factors.filled().select(history.series()).last(1).row(0)
                : BadResult.requireShape(nextRow.apply(history.slice(0, history.periods() - 1)), history, 1)
                        .mean()
                        .row(0);
        return Vectors.of(row.length, i -> Double.isNaN(history.get(history.periods() - 1, i)) ? row[i] : Double.NaN);
    }

    private void putMeans(double[] values, int k, double[] means, double[] actual, Panel history) {
        layout.putTargets(values, k, OutcomeLayout.Field.MEAN, i -> {
            boolean published = plan.horizons().get(k) == 0 && lags[i] == 0;
            if (Double.isNaN(means[i])
                    && !published
                    && !Double.isNaN(actual[i])
                    && history.gaps(i) < history.periods() - 1) {
                throw new BadResult("It returned NaN for \"" + history.series().get(i) + "\".");
            }
            return means[i];
        });
    }

    private static Covariance covariance(Forecaster model, int step, Panel history) {
        if (!(model instanceof CovarianceForecaster able)) {
            throw new InputException("It gives no covariance forecasts.");
        }
        Covariance covariance = able.covariance(step);
        if (!covariance.series().equals(history.series())) {
            throw new BadResult("Its covariance is not of the panel's series in their order.");
        }
        return covariance;
    }
}
