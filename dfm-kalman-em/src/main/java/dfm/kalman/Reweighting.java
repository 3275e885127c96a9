package dfm.kalman;

import dfm.core.data.OwnPeriods;
import dfm.core.model.MovingVariance;
import dfm.core.statespace.Smoothed;
import dfm.numerics.Dense;
import dfm.numerics.Eigen;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The E-step for the latent scales and the moving means.
 *
 * <p>A shock is Gaussian with the variance usual * level / weight. The level is a kernel mean of the weighted squares around
 * it. The weight is Gamma distributed, which makes the shock Student's t (Lange, Little and Taylor, 1989). All series' noise
 * shares a second weight in each period: without it, the few series that stood still in a collapse would outvote the rest.
 */
final class Reweighting {
    /** The usual variance counts as this many periods in each level, and a mean of zero as this many values in each mean. */
    private static final double PRIOR_PERIODS = 2;

    private static final double PRIOR_VALUES = 8;

    /** Rounds for a level, which can grow severalfold in each. */
    private static final int LEVEL_ROUNDS = 5;

    /** Rounds for the shared weight, which takes about ten to tell one series' huge error from an error in all. */
    private static final int WEIGHT_ROUNDS = 12;

    /** Squares count up to five standard deviations toward the variance of shocks that are not yet seen. */
    private static final double LARGEST_SQUARE = 25;

    private final Adaptation adaptation;
    private final Smoothing posterior;
    private final FactorSystem system;
    private final StateLayout layout;
    private final int periods;
    private final int series;

    /** Takes a posterior whose spans end with the last values. */
    Reweighting(Adaptation adaptation, Smoothing posterior) {
        this.adaptation = adaptation;
        this.posterior = posterior;
        system = posterior.system();
        layout = system.layout();
        periods = layout.periods();
        series = layout.structure().series();
    }

    LocalMoments moments() {
        double[][] squares = new double[series][];
        Arrays.setAll(squares, i -> Vectors.of(periods + 1, t -> noiseSquare(t, i)));
        double[][] noise = scales(squares, 1, true);
        int last = IntStream.range(0, series).map(layout::last).max().orElse(0);
        double[] shocks = factorSquares(last);
        double[][] means = new double[series][];
        Arrays.setAll(means, i -> movingMean(i, noise[i]));
        return new LocalMoments(
                means, noise, scales(new double[][] {shocks}, layout.structure().factors(), false)[0]);
    }

    /** Returns the expected square of a series' shock over its usual variance, or NaN where nothing is known of it. */
    private double noiseSquare(int t, int i) {
        boolean white = !layout.structure().isAutoregressive();
        if (t == periods || (white ? !layout.frame(t).observes(i) : t <= layout.first(i) || t > layout.last(i))) {
            return Double.NaN;
        }
        return posterior.shockSquare(t, i)
                / system.estimates().equations().get(i).variance();
    }

    /** Returns E[u' Q^-1 u] per factor, for the shocks u = f[t] - A state[t-1] up to a period. */
    private double[] factorSquares(int last) {
        FactorProcess dynamics = system.estimates().dynamics();
        Dense slopes = dynamics.coefficients();
        int factors = slopes.rows();
        int size = slopes.columns();
        Dense precision = Eigen.of(dynamics.innovations()).power(-1);
        Dense cross = precision.times(slopes);
        Dense past = slopes.transposeTimes(cross);
        Smoothed states = posterior.states();
        return Vectors.of(periods + 1, t -> {
            if (t == 0 || t > last) {
                return Double.NaN;
            }
            double[] shock = Arrays.copyOf(states.means()[t], factors);
            Vectors.addScaled(shock, -1, slopes.times(Arrays.copyOf(states.means()[t - 1], size)));
            double spread = inner(precision, states.covariances()[t])
                    - 2 * inner(cross, states.lagCovariances()[t - 1])
                    + inner(past, states.covariances()[t - 1]);
            return (Vectors.dot(shock, precision.times(shock)) + Math.max(0, spread)) / factors;
        });
    }

    /** Sums the products of a matrix with the top left block of another. */
    private static double inner(Dense small, Dense large) {
        return Vectors.dot(
                small.data(), large.block(0, 0, small.rows(), small.columns()).data());
    }

    /** Turns the squares of shocks of some dimension, shocks by periods, into the multiples of their variances. */
    private double[][] scales(double[][] squares, int dimension, boolean shareAWeight) {
        double[][] levels =
                Arrays.stream(squares).map(own -> level(own, dimension)).toArray(double[][]::new);
        Dense relative = Dense.of(squares.length, periods + 1, (i, t) -> squares[i][t] / levels[i][t]);
        // The variance of Student's t exceeds its scale, by as much as the shocks show.
        double unseen = adaptation.degrees() == 0
                ? 1
                : Arrays.stream(Vectors.observed(relative.data()))
                        .map(square -> Math.min(square, LARGEST_SQUARE))
                        .average()
                        .orElse(1);
        for (int t = 0; t <= periods; t++) {
            double shared = shareAWeight ? sharedWeight(Vectors.observed(relative.column(t))) : 1;
            for (int i = 0; i < levels.length; i++) {
                double square = relative.get(i, t);
                levels[i][t] *= (Double.isNaN(square) ? unseen : 1 / weight(shared * square, dimension)) / shared;
            }
        }
        return levels;
    }

    /** Returns the expected precision of a shock with a given square per dimension. */
    private double weight(double square, int dimension) {
        double degrees = adaptation.degrees();
        return degrees == 0 ? 1 : (degrees + dimension) / (degrees + dimension * square);
    }

    private double sharedWeight(double[] squares) {
        double shared = 1;
        for (int round = 0; adaptation.degrees() > 0 && squares.length > 0 && round < WEIGHT_ROUNDS; round++) {
            double sum = 0;
            for (double square : squares) {
                sum += square * weight(shared * square, 1);
            }
            shared = weight(sum / squares.length, squares.length);
        }
        return shared;
    }

    private double[] level(double[] squares, int dimension) {
        double[] level = Vectors.of(squares.length, t -> 1);
        int rounds = adaptation.varianceHalfLife() == 0 ? 0 : adaptation.degrees() == 0 ? 1 : LEVEL_ROUNDS;
        for (int round = 0; round < rounds; round++) {
            double[] before = level;
            double[] excess =
                    Vectors.of(squares.length, t -> squares[t] * weight(squares[t] / before[t], dimension) - 1);
            level = Arrays.stream(kernelMean(excess, t -> 1, adaptation.varianceHalfLife(), PRIOR_PERIODS))
                    .map(mean -> 1 + mean)
                    .toArray();
        }
        return level;
    }

    private double[] movingMean(int i, double[] scales) {
        if (adaptation.meanHalfLife() == 0) {
            return new double[periods + 1];
        }
        double[] residuals = Vectors.of(
                periods + 1,
                t -> t == periods
                        ? Double.NaN
                        : layout.values(t)[i]
                                + system.moments().mean(t, i)
                                - system.common(i).dot(posterior.states().means()[t]));
        return kernelMean(residuals, t -> Math.min(1, 1 / scales[t]), adaptation.meanHalfLife(), PRIOR_VALUES);
    }

    /** Smooths with weights that halve with distance either way, toward zero by a prior weight. It stays level after the last value. */
    private static double[] kernelMean(double[] values, IntToDoubleFunction weight, double halfLife, double prior) {
        double decay = MovingVariance.decay(halfLife);
        double[] sums = twoSided(
                Vectors.of(values.length, t -> Double.isNaN(values[t]) ? 0 : weight.applyAsDouble(t) * values[t]),
                decay);
        double[] masses =
                twoSided(Vectors.of(values.length, t -> Double.isNaN(values[t]) ? 0 : weight.applyAsDouble(t)), decay);
        int last = Math.max(0, OwnPeriods.lastObserved(values));
        return Vectors.of(values.length, t -> sums[Math.min(t, last)] / (masses[Math.min(t, last)] + prior));
    }

    private static double[] twoSided(double[] values, double decay) {
        double[] sums = values.clone();
        for (int t = 1; t < sums.length; t++) {
            sums[t] += decay * sums[t - 1];
        }
        double later = 0;
        for (int t = sums.length - 2; t >= 0; t--) {
            later = decay * (later + values[t + 1]);
            sums[t] += later;
        }
        return sums;
    }
}
