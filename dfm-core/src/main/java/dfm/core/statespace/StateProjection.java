package dfm.core.statespace;

import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/** The forecasts of a state whose transition may change from step to step, and of combinations of it. */
public final class StateProjection {
    private final Dense start;
    private final List<Transition> steps;
    private final double[][] means;
    private final Dense[] covariances;
    private final Map<Dense, Dense> roots = new ConcurrentHashMap<>();

    /**
     * Projects a state with a known mean and covariance.
     *
     * @param steps the transition into each step
     * @param loaded the number of leading elements of the state that combinations may involve
     */
    public StateProjection(double[] mean, Dense covariance, List<Transition> steps, int loaded) {
        this.start = covariance;
        this.steps = steps;
        means = new double[steps.size()][];
        covariances = new Dense[steps.size()];
        double[] state = mean;
        Dense spread = covariance;
        for (int step = 0; step < means.length; step++) {
            state = steps.get(step).times(state);
            spread = steps.get(step).propagate(spread);
            means[step] = Arrays.copyOf(state, loaded);
            covariances[step] = spread.block(0, 0, loaded, loaded);
        }
    }

    /** Forecasts a combination of the leading elements, given its weights at each step from 0. */
    public SeriesForecast forecast(IntFunction<double[]> weights) {
        double[] expected = new double[means.length];
        double[] variances = new double[means.length];
        for (int step = 0; step < means.length; step++) {
            double[] combination = weights.apply(step);
            expected[step] = Vectors.dot(combination, means[step]);
            variances[step] = Math.max(0, Vectors.dot(combination, covariances[step].times(combination)));
        }
        return new SeriesForecast(expected, variances, () -> ErrorResponses.ofCommon(responses(weights)));
    }

    /** Carries each step's weights back through the transitions. The columns are the start's error, then each step's shocks. */
    private Dense responses(IntFunction<double[]> weights) {
        int[] firstColumn = new int[steps.size() + 1];
        firstColumn[0] = root(start).columns();
        for (int step = 0; step < steps.size(); step++) {
            firstColumn[step + 1] =
                    firstColumn[step] + root(steps.get(step).shocks()).columns();
        }
        Dense responses = new Dense(steps.size(), firstColumn[steps.size()]);
        for (int step = 0; step < steps.size(); step++) {
            double[] exposure =
                    Arrays.copyOf(weights.apply(step), steps.get(step).size());
            for (int earlier = step; earlier >= 0; earlier--) {
                Transition into = steps.get(earlier);
                responses.put(
                        step,
                        firstColumn[earlier],
                        Dense.ofRows(root(into.shocks()).transposeTimes(exposure)));
                exposure = into.transposeTimes(exposure);
            }
            responses.put(step, 0, Dense.ofRows(root(start).transposeTimes(exposure)));
        }
        return responses;
    }

    private Dense root(Dense covariance) {
        return roots.computeIfAbsent(covariance, same -> Eigen.of(same).root());
    }
}
