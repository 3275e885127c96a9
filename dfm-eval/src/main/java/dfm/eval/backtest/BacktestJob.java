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
import dfm.eval.Catalog;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fits an estimator at one origin, and sets its forecasts beside the outcomes. The estimator gets the past alone. */
final class BacktestJob implements Job {
    private static final long serialVersionUID = 1L;

    private final transient Plan plan;
    private final transient Sample sample;
    private final transient Layout layout;
    private final transient int[] lags;

    BacktestJob(Plan plan, Sample sample) {
        this.plan = plan;
        this.sample = sample;
        this.layout = Layout.of(plan, sample.panel());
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
    public Outcome run(Task task, Catalog catalog) {
        int origin = task.index();
        Panel history = known(sample.panel(), plan.window() == 0 ? 0 : origin + 1 - plan.window(), origin);
        Estimator estimator = catalog.estimators().create(task.spec());
        int longest = Math.max(1, plan.longestHorizon());
        long start = System.nanoTime();
        Forecaster model = estimator.fit(history);
        Forecast forecast = BadResult.requireShape(model.forecast(longest), history, longest);
        List<Covariance> covariances = plan.covariance()
                ? plan.horizons().stream()
                        .map(h -> covariance(model, h, history))
                        .toList()
                : List.of();
        double seconds = (System.nanoTime() - start) / 1e9;

        forecast = plan.levels() ? sample.transforms().invert(forecast, known(sample.scored(), 0, origin)) : forecast;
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
                putRisks(values, k, covariances.get(k), actual, history);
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
        int first = layout.at(k, Layout.Field.MEAN);
        for (int j = 0; j < layout.targets().length; j++) {
            int i = layout.targets()[j];
            boolean published = plan.horizons().get(k) == 0 && lags[i] == 0;
            if (Double.isNaN(means[i])
                    && !published
                    && !Double.isNaN(actual[i])
                    && history.gaps(i) < history.periods() - 1) {
                throw new BadResult("It returned NaN for \"" + history.series().get(i) + "\".");
            }
            values[first + j] = means[i];
        }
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

    /** Stores the terms of Eqs. 7.5 to 7.7, and the joint scores. */
    private void putRisks(double[] values, int k, Covariance covariance, double[] actual, Panel history) {
        int n = actual.length;
        double[] deviations = Vectors.of(n, i -> actual[i] - Vectors.mean(Vectors.observed(history.column(i))));
        int deviation = layout.at(k, Layout.Field.DEVIATION);
        int variance = layout.at(k, Layout.Field.VARIANCE);
        for (int i : layout.targets()) {
            values[deviation++] = deviations[i];
            values[variance++] = covariance.get(i, i);
        }
        List<double[]> sums = new ArrayList<>(List.of(Vectors.of(n, i -> 1.0 / n)));
        plan.portfolios()
                .forEach(portfolio -> sums.add(Vectors.of(
                        n,
                        i -> portfolio.weights().getOrDefault(history.series().get(i), 0.0))));
        for (double[] weights : sums) {
            values[deviation++] = Vectors.sum(Vectors.of(n, i -> weights[i] == 0 ? 0 : weights[i] * deviations[i]));
            values[variance++] = covariance.varianceOf(weights);
        }
        int joint = layout.at(k, Layout.Field.JOINT);
        values[joint + 2] = covariance.isSingular() ? 1 : 0;
        if (!covariance.isSingular()) {
            values[joint] = covariance.logLikelihood(deviations) / n;
            values[joint + 1] = Vectors.dot(covariance.minimumVarianceWeights(), actual);
        }
    }
}
