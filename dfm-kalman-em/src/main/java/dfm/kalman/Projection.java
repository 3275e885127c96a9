package dfm.kalman;

import dfm.core.data.Scaling;
import dfm.core.forecast.ErrorResponses;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.LowRankCovariance;
import dfm.core.forecast.MovingAverage;
import dfm.core.forecast.SeriesForecast;
import dfm.core.statespace.Kalman;
import dfm.core.statespace.SmoothingErrors;
import dfm.core.statespace.Transition;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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
    private final Posterior posterior;
    private final Supplier<SmoothingErrors> smoothing;

    /** Takes a posterior whose spans reach the last row. */
    Projection(Posterior posterior) {
        this.posterior = posterior;
        // Hipparchus's smoother gives no covariances between periods.
        smoothing = Lazy.of(() -> new SmoothingErrors(
                posterior.states().lagCovariances().length > 0
                        ? posterior.states()
                        : Kalman.smooth(posterior.system().stateSpace())));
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

    /** Returns each series' forecasts. They start with the smoothed values of its unpublished rows. */
    IntFunction<SeriesForecast> forecasts(int horizon) {
        Dense shockRoot = Eigen.of(system.estimates().dynamics().innovations())
                .root()
                .scaled(Math.sqrt(system.moments().factorScale(last + 1)));
        return i -> {
            Course course = course(i, horizon);
            Dense impulses = course.impulses().times(shockRoot);
            Dense own = Dense.wrap(horizon, 1, course.own());
            double[] fromState = course.exposure().sandwichDiagonal(covariance);
            double[] fromShocks = MovingAverage.variances(Dense.beside(List.of(impulses, own)));
            int unpublished = unpublished(i);
            int first = posterior.rows() - unpublished;
            return new SeriesForecast(
                    Vectors.of(
                            unpublished + horizon,
                            k -> k < unpublished ? posterior.mean(first + k, i) : course.means()[k - unpublished]),
                    Vectors.of(
                            unpublished + horizon,
                            k -> k < unpublished
                                    ? posterior.variance(first + k, i)
                                    : Math.max(0, fromState[k - unpublished]) + fromShocks[k - unpublished]),
                    () -> new ErrorResponses(
                                    belowZeros(unpublished, MovingAverage.responses(impulses)),
                                    belowZeros(unpublished, MovingAverage.responses(own)))
                            .plus(stateErrors(i, unpublished, course.exposure())));
        };
    }

    private int unpublished(int i) {
        int seen = last;
        while (seen >= 0 && !system.layout().frame(seen).observes(i)) {
            seen--;
        }
        return seen < 0 ? 0 : SeriesForecast.unpublishedRows(last - seen);
    }

    private static Dense belowZeros(int rows, Dense matrix) {
        return Dense.stacked(List.of(new Dense(rows, matrix.columns()), matrix));
    }

    /** Returns the errors that come from the smoothed states, and from white noise in the unpublished rows. */
    private ErrorResponses stateErrors(int i, int unpublished, Dense exposure) {
        List<double[]> rows = new ArrayList<>();
        for (int t = last + 1 - unpublished; t <= last; t++) {
            StateLayout.Frame frame = system.layout().frame(t);
            double[] signal = new double[frame.size()];
            system.signal(frame, i).addTo(signal, 0, 1);
            rows.add(smoothing.get().responses(t, signal));
        }
        IntStream.range(0, exposure.rows())
                .forEach(step -> rows.add(smoothing.get().responses(last, exposure.row(step))));
        double[] white = Vectors.of(
                unpublished,
                k -> structure.isAutoregressive() ? 0 : Math.sqrt(system.noiseVariance(last + 1 - unpublished + k, i)));
        return new ErrorResponses(
                Dense.of(rows.size(), rows.get(0).length, (row, k) -> k < rows.get(row).length ? rows.get(row)[k] : 0),
                Dense.of(rows.size(), unpublished, (row, k) -> row == k ? white[k] : 0));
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
        sources.put(state.length, state.length, shocks.scaled(system.moments().factorScale(last + 1)));
        Dense loadings = new Dense(structure.series(), size);
        double[] noise = new double[structure.series()];
        for (int i = 0; i < noise.length; i++) {
            Course course = course(i, step);
            loadings.put(i, 0, course.exposure().rowRange(step - 1, step));
            system.common(i).addTo(loadings.data(), i * size + state.length, 1);
            noise[i] = Vectors.dot(course.own(), course.own());
        }
        return LowRankCovariance.inUnits(scaling, loadings, sources, noise);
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
            course.own()[row] = response * Math.sqrt(system.noiseVariance(last + 1, i));
            common = system.companion().transposeTimes(common);
            response = equation.persistence() * response + (step < weights.length ? weights[step] : 0);
            System.arraycopy(common, 0, exposure, at, common.length);
            if (structure.isAutoregressive()) {
                system.noise(frame, i, 0).addTo(exposure, at, response);
                for (int lag = 1; step + lag < weights.length; lag++) {
                    system.noise(frame, i, lag).addTo(exposure, at, weights[step + lag]);
                }
            }
            course.means()[row] = system.moments().mean(last + 1, i)
                    + response * system.offset(last, i)
                    + Vectors.dot(exposure, at, state, 0, state.length);
        }
        return course;
    }
}
