package dfm.eval.simulation;

import dfm.api.Design;
import dfm.api.FactorModel;
import dfm.api.Forecast;
import dfm.api.Forecaster;
import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.core.data.Windows;
import dfm.core.forecast.BadResult;
import dfm.eval.run.Job;
import dfm.eval.run.Outcome;
import dfm.eval.run.Task;
import dfm.eval.run.Toolkit;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The settings of a Monte Carlo study, and the work of one replication. The component names are stored in run.json.
 *
 * <p>An outcome holds the mean squared standardized error at each horizon, and then the trace R^2 of the factors.
 */
public record MonteCarloPlan(
        String design,
        List<String> estimators,
        String benchmark,
        List<Integer> series,
        List<Integer> periods,
        List<Integer> horizons,
        int replications,
        long seed)
        implements Job {

    public int sizes() {
        return series.size() * periods.size();
    }

    public int series(int size) {
        return series.get(size / periods.size());
    }

    public int periods(int size) {
        return periods.get(size % periods.size());
    }

    /** Counts the replications of all sizes, one size after the other. */
    public List<Integer> indices() {
        return IntStream.range(0, sizes() * replications).boxed().toList();
    }

    @Override
    public Outcome run(Task task, Toolkit toolkit) {
        int length = periods(task.index() / replications);
        int longest = horizons.get(horizons.size() - 1);
        long drawSeed = new SplittableRandom(seed).nextLong() + task.index() % replications;
        Design.Draw draw =
                toolkit.designs().draw(design, series(task.index() / replications), length + longest, drawSeed);
        Panel history = draw.panel().slice(0, length);
        long start = System.nanoTime();
        Forecaster model = toolkit.estimators().apply(task.spec()).fit(history);
        Forecast forecast = BadResult.requireShape(model.forecast(longest), history, longest);
        double seconds = (System.nanoTime() - start) / 1e9;

        Scaling scaling = Scaling.of(history);
        Dense actual = scaling.standardize(draw.panel().last(longest));
        Dense predicted = scaling.standardize(forecast.mean());
        double[] values = new double[horizons.size() + 1];
        for (int k = 0; k < horizons.size(); k++) {
            int step = horizons.get(k) - 1;
            values[k] = IntStream.range(0, actual.columns())
                    .filter(i -> !Double.isNaN(actual.get(step, i)))
                    .mapToDouble(i -> Math.pow(actual.get(step, i) - predicted.get(step, i), 2))
                    .average()
                    .orElse(0);
            if (Double.isNaN(values[k])) {
                throw new BadResult("It returned NaN.");
            }
        }
        values[horizons.size()] = model instanceof FactorModel fitted
                ? traceR2(draw.factors().slice(0, length), fitted.factors())
                : Double.NaN;
        return Outcome.done(values, seconds, forecast.warnings());
    }

    /** The share of the true factors' variance that a regression on the estimated ones explains (Stock and Watson 2002). */
    private static double traceR2(Panel truth, Panel estimate) {
        Dense target = Windows.values(truth.last(estimate.periods())).centred();
        Dense regressors = Windows.values(estimate.last(truth.periods())).centred();
        if (!Double.isFinite(regressors.norm() + target.norm())) {
            return Double.NaN;
        }
        return Math.pow(
                regressors.times(Regression.leastSquares(regressors, target)).norm() / target.norm(), 2);
    }
}
