package dfm.kalman;

import dfm.core.data.Components;
import dfm.core.model.VectorAutoregression;
import dfm.core.statespace.Maximization;
import dfm.core.statespace.Smoothed;
import dfm.core.statespace.SparseRow;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The first step of both estimators: principal components, and regressions that take them for the factors. */
final class StartValues {
    /** Beyond this root the dynamics are shrunk to it, and the filter starts diffuse. */
    static final double NEAR_UNIT = 0.999;

    private static final double LEAST_INNOVATION = 1e-8;
    private static final double MOST_PERSISTENT = 0.95;

    private StartValues() {}

    /** Starts from plain principal components. */
    static Estimates plain(EstimationSample sample) {
        return from(sample, scores(sample, false));
    }

    /**
     * Starts from components that are taken one at a time, each from residuals that are standardized anew. Like the
     * likelihood, this gives more weight to the series that the factors explain well.
     */
    static Estimates reweighted(EstimationSample sample) {
        return from(sample, scores(sample, true));
    }

    private static Estimates from(EstimationSample sample, List<Dense> blockScores) {
        Structure structure = sample.structure();
        StateLayout layout = sample.layout(Noise.WHITE);
        Smoothed known = asStates(Dense.beside(blockScores), layout);
        Estimates white = new Estimates(
                layout.structure(), dynamics(blockScores, structure), new EquationStep(layout).regress(known));
        if (!structure.isAutoregressive()) {
            return white;
        }
        return new Estimates(
                structure,
                white.dynamics(),
                IntStream.range(0, structure.series())
                        .mapToObj(i -> withPersistence(white, i, layout, known))
                        .toList());
    }

    /** Each block takes the principal components of what the blocks before it leave of its series. */
    private static List<Dense> scores(EstimationSample sample, boolean reweighted) {
        Dense left = sample.window().values().copy();
        List<Dense> scores = new ArrayList<>();
        for (int b = 0; b < sample.members().size(); b++) {
            int[] members = sample.members().get(b);
            Dense own = Dense.of(left.rows(), members.length, (t, k) -> left.get(t, members[k]));
            int count = sample.structure().blockSizes()[b];
            scores.add(
                    reweighted
                            ? oneAtATime(own, count)
                            : Components.of(own, count).unitScores());
            Dense common = explained(own, scores.get(b));
            for (int t = 0; t < left.rows(); t++) {
                for (int k = 0; k < members.length; k++) {
                    left.add(t, members[k], -common.get(t, k));
                }
            }
        }
        return scores;
    }

    private static Dense oneAtATime(Dense series, int count) {
        Dense left = series;
        List<Dense> scores = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double[] weights = Arrays.stream(left.columnSquares())
                    .map(squares -> 1 / Math.sqrt(squares / series.rows() + Maximization.NOISE_FLOOR))
                    .toArray();
            scores.add(Components.of(left.scaledColumns(weights), 1).unitScores());
            left = left.minus(explained(left, scores.get(k)));
        }
        return Dense.beside(scores);
    }

    private static Dense explained(Dense series, Dense scores) {
        return scores.times(Regression.leastSquares(scores, series));
    }

    /** Stacks the scores with their lags, which are zero before the first row, as states without uncertainty. */
    private static Smoothed asStates(Dense scores, StateLayout layout) {
        int depth = layout.structure().depth();
        Dense states = Dense.stacked(List.of(new Dense(layout.padding() + depth - 1, scores.columns()), scores))
                .lagged(depth);
        Dense[] certain = new Dense[states.rows()];
        Arrays.fill(certain, new Dense(states.columns(), states.columns()));
        return new Smoothed(states.toArray(), certain, new Dense[0], Double.NaN);
    }

    private static FactorProcess dynamics(List<Dense> blockScores, Structure structure) {
        List<VectorAutoregression> blocks = new ArrayList<>();
        boolean diffuse = false;
        for (Dense scores : blockScores) {
            VectorAutoregression fitted = VectorAutoregression.fit(scores, structure.lags(), 0);
            diffuse |= fitted.hasRootAbove(NEAR_UNIT);
            blocks.add(new VectorAutoregression(
                    fitted.withRootsAtMost(NEAR_UNIT).coefficients(),
                    fitted.innovations().plusScaled(LEAST_INNOVATION, Dense.identity(scores.columns()))));
        }
        return FactorProcess.of(structure, blocks, diffuse);
    }

    /** Splits the residual variance by the residuals' autocorrelation, or over the months that a flow sums. */
    private static Equation withPersistence(Estimates white, int i, StateLayout layout, Smoothed known) {
        SparseRow common = white.common(i);
        double[] residuals = Vectors.of(layout.periods(), t -> layout.values(t)[i] - common.dot(known.means()[t]));
        // A stock shows only a power of its persistence, so EM would never move that from a start at zero.
        Sampling sampling = white.structure().members().get(i).sampling();
        boolean stock = sampling.isSlower() && !white.structure().isFlow(i);
        int lag = stock ? sampling.stride() : 1;
        double products = Vectors.sum(
                Vectors.observed(Vectors.of(residuals.length - lag, t -> residuals[t] * residuals[t + lag])));
        double[] seen = Vectors.observed(residuals);
        double correlation = products / (Vectors.dot(seen, seen) + Maximization.NOISE_FLOOR);
        double persistence = Math.max(
                -MOST_PERSISTENT,
                Math.min(MOST_PERSISTENT, Math.copySign(Math.pow(Math.abs(correlation), 1.0 / lag), correlation)));
        double[] weights = white.structure().weights(i);
        Equation equation = white.equations().get(i);
        double variance = equation.variance() * (1 - persistence * persistence) / Vectors.dot(weights, weights);
        return new Equation(equation.loadings(), persistence, Math.max(Maximization.NOISE_FLOOR, variance));
    }
}
