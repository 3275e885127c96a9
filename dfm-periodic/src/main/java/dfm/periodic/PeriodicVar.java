package dfm.periodic;

import dfm.core.forecast.SeriesForecast;
import dfm.core.model.Lags;
import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.Kalman;
import dfm.core.statespace.Smoothed;
import dfm.core.statespace.StateProjection;
import dfm.core.statespace.StateSpace;
import dfm.core.statespace.Transition;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The periodic vector autoregression of Eq. 1.5. A state is (x_t, x_t-1, ...), newest first.
 *
 * @param seasons the equation of the periods of each season
 * @param parameters the number of estimated coefficients that are not zero
 */
record PeriodicVar(List<VectorAutoregression> seasons, int parameters) {
    /** The growth per period that an explosive process is shrunk to. */
    private static final double SHRUNK_ROOT = 0.9999;

    /** The noise variance of a value that is observed exactly. */
    private static final double EXACT = 1e-9;

    /** What is known of the state in a period of some season. */
    record State(int season, double[] mean, Dense covariance) {
        static State last(Smoothed smoothed, int season) {
            int row = smoothed.means().length - 1;
            return new State(season, smoothed.means()[row], smoothed.covariances()[row]);
        }
    }

    PeriodicVar {
        if (seasons.isEmpty()) {
            throw new IllegalArgumentException("An autoregression must have a season.");
        }
    }

    int period() {
        return seasons.size();
    }

    int dimension() {
        return seasons.get(0).dimension();
    }

    int lags() {
        return seasons.get(0).lags();
    }

    /** Returns Phi of a season at a lag from 1. */
    Dense coefficient(int season, int lag) {
        return seasons.get(season).coefficient(Lags.require(lag, 1, lags()));
    }

    /** Returns the transition into each season. */
    List<Transition> transitions() {
        return seasons.stream()
                .map(m -> Transition.companion(m.coefficients(), m.innovations(), dimension() * lags()))
                .toList();
    }

    /** Scales all roots alike if the process grows from cycle to cycle, and else returns this. */
    PeriodicVar stabilized() {
        Dense cycle = Dense.identity(dimension() * lags());
        double logSize = 0;
        for (VectorAutoregression season : seasons) {
            cycle = season.companion().times(cycle);
            double size = cycle.norm();
            if (size == 0) {
                return this;
            }
            cycle = cycle.scaled(1 / size);
            logSize += Math.log(size);
        }
        double logRoot = logSize < 0 ? logSize : logSize + Math.log(Eigen.spectralRadius(cycle));
        if (logRoot < 0) {
            return this;
        }
        double ratio = SHRUNK_ROOT * Math.exp(-logRoot / period());
        return new PeriodicVar(
                seasons.stream().map(m -> m.withRootsScaled(ratio)).toList(), parameters);
    }

    /** Returns the system in which this process is observed through each season's loadings, with noise. */
    StateSpace system(IntFunction<Dense> loadings, IntFunction<double[]> noise, int first, Dense values) {
        List<Transition> transitions = transitions();
        return StateSpace.seasonal(
                IntStream.range(0, period())
                        .mapToObj(m -> new StateSpace.Season(transitions.get(m), loadings.apply(m), noise.apply(m)))
                        .toList(),
                first,
                values.toArray());
    }

    /** Forecasts the process from its own rows. Gaps in the latest rows are bridged by the filter. */
    IntFunction<SeriesForecast> continuing(Dense rows, int first, int horizon) {
        int start = rows.rows();
        int complete = 0;
        while (start > 0 && complete < lags()) {
            start--;
            complete = Double.isNaN(Vectors.sum(rows.row(start))) ? 0 : complete + 1;
        }
        Dense recent = rows.rowRange(start, rows.rows());
        Dense identity = Dense.identity(dimension());
        int last = (first + rows.rows() - 1) % period();
        int size = dimension() * lags();
        State state = complete == lags() && recent.rows() == lags()
                ? new State(last, recent.lagged(lags()).data(), new Dense(size, size))
                : State.last(
                        Kalman.smooth(system(
                                m -> identity,
                                m -> Vectors.of(dimension(), i -> EXACT),
                                (first + start) % period(),
                                recent)),
                        last);
        return forecasts(state, horizon, step -> true, step -> identity);
    }

    /**
     * Forecasts combinations of the process.
     *
     * @param advances whether a step from 0 lies one period after the step before, or else in the same
     * @param loadings the combinations at a step from 0, series by variables
     */
    IntFunction<SeriesForecast> forecasts(
            State start, int horizon, IntPredicate advances, IntFunction<Dense> loadings) {
        List<Transition> transitions = transitions();
        Transition none = Transition.none(start.mean.length);
        List<Transition> steps = new ArrayList<>();
        for (int step = 0, season = start.season; step < horizon; step++) {
            steps.add(advances.test(step) ? transitions.get(++season % period()) : none);
        }
        StateProjection projection = new StateProjection(start.mean, start.covariance, steps, dimension());
        return i -> projection.forecast(step -> loadings.apply(step).row(i));
    }
}
