package dfm.spectral;

import dfm.api.InputException;
import dfm.core.forecast.Lazy;
import dfm.core.forecast.SeriesForecast;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Carries states, rows, shocks and covariances into the future (Sections 4 to 6), in standardized units. */
record Propagation(FactorDynamics dynamics, ScoreFilter filter, SpectralEstimator.Route route) {
    /** Eq. 4.1. */
    Dense factors(double[] state, int horizon) {
        return finite(dynamics.process().forecast(state, horizon));
    }

    /** Eq. 4.2 from the state, or Eq. 4.7 from the last p rows. */
    Dense series(double[] state, Supplier<Dense> rows, int horizon) {
        return finite(
                route == SpectralEstimator.Route.FACTORS
                        ? dynamics.measure(dynamics.process().states(state, horizon))
                        : throughVar(rows.get(), horizon));
    }

    private Dense throughVar(Dense past, int horizon) {
        Dense left = filter.left();
        List<Dense> right = filter.right(dynamics.process());
        Dense path = Dense.stacked(List.of(past, new Dense(horizon, past.columns())));
        for (int t = past.rows(); t < path.rows(); t++) {
            double[] scores = new double[left.columns()];
            for (int lag = 1; lag <= right.size(); lag++) {
                Vectors.addScaled(scores, 1, right.get(lag - 1).times(path.row(t - lag)));
            }
            path.put(t, 0, Dense.wrap(1, past.columns(), left.times(scores)));
        }
        return path.rowRange(past.rows(), path.rows());
    }

    /** Forecasts from a past that is zero but for the shock (Eqs. 5.1 to 5.7). */
    Dense response(double[] shock, int ago, int lags, int horizon) {
        return series(
                shocked(shock, ago, lags),
                () -> Dense.of(lags + 1, shock.length, (t, i) -> t == lags - ago ? shock[i] : 0),
                horizon);
    }

    /** Returns the state that the filter gives after a shock (Eq. 5.3). */
    double[] shocked(double[] shock, int ago, int lags) {
        int m = dynamics.factors();
        double[] state = new double[m * (lags + 1)];
        for (int back = 0; back <= ago; back++) {
            System.arraycopy(filter.coefficient(ago - back).times(shock), 0, state, back * m, m);
        }
        return state;
    }

    Dense stateCovariance(int step) {
        Dense covariance = dynamics.stateCovariance();
        for (int s = 0; s < step; s++) {
            covariance = dynamics.advance(covariance);
        }
        return finite(covariance);
    }

    /**
     * Returns each series' forecasts with the diagonal of Eq. 6.8 as their variances, or that of the nowcast. The paper's
     * recursion does not relate the steps.
     */
    IntFunction<SeriesForecast> withErrors(Dense means, boolean nowcast) {
        double[] noise = dynamics.noise();
        List<Dense> loaded = new ArrayList<>();
        Dense variances = new Dense(noise.length, means.rows());
        Dense covariance = dynamics.stateCovariance();
        for (int step = 0; step < means.rows(); step++) {
            covariance = nowcast ? covariance : dynamics.advance(covariance);
            loaded.add(dynamics.loaded(covariance));
            double[] common = dynamics.loadings().sandwichDiagonal(loaded.get(step));
            for (int i = 0; i < noise.length; i++) {
                variances.set(i, step, Math.max(0, common[i]) + noise[i]);
            }
        }
        finite(variances);
        Dense bySeries = means.transpose();
        Supplier<List<Dense>> roots =
                Lazy.of(() -> loaded.stream().map(step -> Eigen.of(step).root()).toList());
        return i -> SeriesForecast.withIndependentSteps(
                bySeries.row(i),
                variances.row(i),
                step -> roots.get().get(step).transposeTimes(dynamics.loadings().row(i)),
                noise[i]);
    }

    private static Dense finite(Dense values) {
        if (!Double.isFinite(Vectors.sum(values.data()))) {
            throw new InputException(
                    "The model is explosive, and overflows before this horizon. Shorten it, or set stabilize=true.");
        }
        return values;
    }
}
