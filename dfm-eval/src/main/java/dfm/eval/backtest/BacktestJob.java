package dfm.eval.backtest;

import dfm.api.Covariance;
import dfm.api.CovarianceForecaster;
import dfm.api.Estimator;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.forecast.BadResult;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fits an estimator at one origin, and sets its forecasts beside the outcomes. The estimator gets the past alone. */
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

    private Panel known(Panel all, int from, int origin) {
        Panel rows = all.slice(from, origin + 1);
        return plan.ragged()
                ? rows.withValues((t, i) -> t >= rows.periods() - lags[i] ? Double.NaN : rows.get(t, i))
                : rows;
    }

    @Override
    public Outcome run(Task task, Toolkit toolkit) {
        int origin = task.index();
        Estimator estimator = toolkit.estimators().apply(task.spec());
        boolean mapsBack = plan.levels() && !(plan.handsLevels() && estimator.takesLevels());
        Panel history = known(mapsBack ? sample.panel() : sample.scored(), plan.firstRow(origin), origin);
        int longest = Math.max(1, plan.longestHorizon());
        long start = System.nanoTime();
        Forecaster model = estimator.fit(history);
        Forecast forecast = BadResult.requireShape(model.forecast(longest), history, longest)
                .checkedAgainst(history);
        List<Covariance> covariances = plan.covariance()
                ? plan.horizons().stream()
                        .map(h -> covariance(model, h, history))
                        .toList()
                : List.of();
        double seconds = (System.nanoTime() - start) / 1e9;

        forecast = mapsBack ? sample.transforms().invert(forecast, known(sample.scored(), 0, origin)) : forecast;
        Optional<Intervals> intervals = Intervals.of(forecast, plan.interval());
        double[] values = Vectors.of(layout.size(), k -> Double.NaN);
        List<Warning> warnings = new ArrayList<>(forecast.warnings());
        for (int k = 0; k < layout.horizons(); k++) {
            int horizon = plan.horizons().get(k);
            double[] actual = sample.scored().row(origin + horizon);
            putMeans(
                    values,
                    k,
                    horizon == 0
                            ? nowcast(estimator, model, history)
                            : forecast.mean().row(horizon - 1),
                    actual,
                    history);
            if (horizon > 0 && intervals.isPresent()) {
                intervals.get().put(values, layout, k, horizon - 1, actual);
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

    /** Estimates the unpublished values of the last row. A model without factors forecasts them from the row before. */
    private static double[] nowcast(Estimator estimator, Forecaster model, Panel history) {
        double[] row = model instanceof FactorModel factors
                ? factors.filled().select(history.series()).last(1).row(0)
                : BadResult.requireShape(
                                estimator
                                        .fit(history.slice(0, history.periods() - 1))
                                        .forecast(1),
                                history,
                                1)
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
