package dfm.kalman;

import dfm.api.Forecast;
import dfm.api.Timeline;
import dfm.core.data.LowRankCovariance;
import dfm.core.data.Scaling;
import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.Transition;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;

/**
 * Forecasts from the last state. An error has three independent sources: the error of that state, later shocks to the
 * factors, and later shocks to the series' own noise.
 */
final class Projection {
    private final FactorSystem system;
    private final Structure structure;
    private final double[] state;
    private final Dense covariance;
    private final int last;

    /** Takes a posterior whose spans reach the last row. */
    Projection(Posterior posterior) {
        system = posterior.system();
        structure = system.estimates().structure();
        state = posterior.state(posterior.rows() - 1);
        covariance = posterior.stateCovariance(posterior.rows() - 1);
        last = system.layout().periods() - 1;
    }

    /**
     * One series' forecasts, a row for each step.
     *
     * @param exposure the weights of the last state
     * @param impulses the responses to the factors' shocks, from the period of the shock on
     * @param own the responses to a shock of one standard deviation to its noise
     */
    private record Course(double[] means, Dense exposure, Dense impulses, double[] own) {}

    Forecast forecast(Scaling scaling, Timeline span, int horizon) {
        Dense means = new Dense(horizon, structure.series());
        Dense variances = new Dense(horizon, structure.series());
        for (int i = 0; i < structure.series(); i++) {
            Course course = course(i, horizon);
            double[] fromState = course.exposure().sandwichDiagonal(covariance);
            double[] fromFactors = course.impulses().sandwichDiagonal(innovations());
            double fromShocks = 0;
            for (int step = 0; step < horizon; step++) {
                fromShocks += fromFactors[step] + course.own()[step] * course.own()[step];
                means.set(step, i, course.means()[step]);
                variances.set(step, i, Math.max(0, fromState[step]) + fromShocks);
            }
        }
        return scaling.forecast(span, means, variances, i -> stepCovariance(course(i, horizon)));
    }

    private Dense stepCovariance(Course course) {
        Dense products = course.impulses()
                .sandwich(innovations())
                .plus(Dense.ofRows(course.own()).gram());
        return VectorAutoregression.accumulated(products).plus(course.exposure().sandwich(covariance));
    }

    LowRankCovariance covariance(Scaling scaling, int step) {
        Transition companion = system.companion();
        Dense shocks = companion.shocks();
        for (int k = 1; k < step; k++) {
            shocks = companion.propagate(shocks);
        }
        int size = state.length + companion.size();
        Dense sources = new Dense(size, size);
        sources.put(0, 0, covariance);
        sources.put(state.length, state.length, shocks);
        Dense loadings = new Dense(structure.series(), size);
        double[] noise = new double[structure.series()];
        for (int i = 0; i < noise.length; i++) {
            Course course = course(i, step);
            loadings.put(i, 0, course.exposure().rowRange(step - 1, step));
            system.common(i).addTo(loadings.data(), i * size + state.length, 1);
            noise[i] = Vectors.dot(course.own(), course.own());
        }
        return scaling.covariance(loadings, sources, noise);
    }

    private Dense innovations() {
        return system.estimates().dynamics().innovations();
    }

    private Course course(int i, int horizon) {
        Equation equation = system.estimates().equations().get(i);
        double[] weights = structure.isAutoregressive() ? structure.weights(i) : new double[] {1};
        StateLayout.Frame frame = system.layout().frame(last);
        Course course = new Course(
                new double[horizon],
                new Dense(horizon, state.length),
                new Dense(horizon, structure.factors()),
                new double[horizon]);
        double[] exposure = course.exposure().data();
        double[] common = new double[system.companion().size()];
        system.common(i).addTo(common, 0, 1);
        double response = weights[0];
        for (int row = 0; row < horizon; row++) {
            int step = row + 1;
            int at = row * state.length;
            System.arraycopy(common, 0, course.impulses().data(), row * structure.factors(), structure.factors());
            course.own()[row] = response * Math.sqrt(equation.variance());
            common = system.companion().transposeTimes(common);
            response = equation.persistence() * response + (step < weights.length ? weights[step] : 0);
            System.arraycopy(common, 0, exposure, at, common.length);
            if (structure.isAutoregressive()) {
                system.noise(frame, i, 0).addTo(exposure, at, response);
                for (int lag = 1; step + lag < weights.length; lag++) {
                    system.noise(frame, i, lag).addTo(exposure, at, weights[step + lag]);
                }
            }
            course.means()[row] = response * system.offset(last, i) + Vectors.dot(exposure, at, state, 0, state.length);
        }
        return course;
    }
}
