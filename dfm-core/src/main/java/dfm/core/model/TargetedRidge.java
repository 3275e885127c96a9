package dfm.core.model;

import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A ridge regression on the few of many candidates that suit its target (Bai and Ng, 2008, "Forecasting economic time series
 * using targeted predictors").
 *
 * <p>A slope's prior standard deviation is proportional to the squared correlation with the target. A second fit takes the
 * geometric mean of the correlation and the first slope instead, which favours the candidates that add something to the others.
 * The two are averaged.
 *
 * @param chosen the columns that have a slope, the most correlated first; none if chance explains the best one
 * @param strength the largest squared correlation, less what chance gives the best of as many candidates
 * @param unexplained the share of the target's variance that is left in rows that are left out in turn
 * @param optimism the mean square of those errors over that of the residuals
 */
public record TargetedRidge(
        int[] chosen, double[] slopes, double intercept, double strength, double unexplained, double optimism) {
    /**
     * The penalty at even odds of signal and noise. Errors were flat from half to twice this, for US GDP before 2000 and for its
     * parts since.
     */
    private static final double PENALTY = 3;

    /** Keeps the equations regular when a candidate equals the target. */
    private static final double LEAST_NOISE = 1e-6;

    /** Fits the rows in which the target has a value. The candidates have no gaps. */
    public static TargetedRidge fit(Dense candidates, double[] target, int most) {
        int[] rows = IntStream.range(0, target.length)
                .filter(t -> !Double.isNaN(target[t]))
                .toArray();
        Dense x = rows.length == target.length
                ? candidates
                : Dense.of(rows.length, candidates.columns(), (t, j) -> candidates.get(rows[t], j));
        double[] seen = Vectors.observed(target);
        double mean = Vectors.mean(seen);
        double[] y = Vectors.of(seen.length, t -> seen[t] - mean);
        double total = Vectors.dot(y, y);
        double[] means = x.columnMeans();
        double[] squares = x.columnSquares();
        double[] cross = x.transposeTimes(y);
        double[] norms =
                Vectors.of(means.length, j -> Math.sqrt(Math.max(0, squares[j] - rows.length * means[j] * means[j])));
        double[] fits = Vectors.of(
                means.length,
                j -> norms[j] * norms[j] > LEAST_NOISE * squares[j] && total > 0
                        ? Math.abs(cross[j]) / norms[j] / Math.sqrt(total)
                        : 0);
        int[] chosen = IntStream.range(0, fits.length)
                .filter(j -> fits[j] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -fits[j]))
                .limit(most)
                .mapToInt(Integer::intValue)
                .toArray();
        double best = chosen.length == 0 ? 0 : Math.min(1, fits[chosen[0]] * fits[chosen[0]]);
        double chance = 2 * Math.log(2.0 * fits.length) / rows.length;
        double strength = (best - chance) / (1 - chance);
        if (!(chance < 1 && strength > 0) || chosen.length == 0) {
            return new TargetedRidge(new int[0], new double[0], mean, 0, 1, 1);
        }
        Dense z = Dense.of(
                rows.length, chosen.length, (t, k) -> (x.get(t, chosen[k]) - means[chosen[k]]) / norms[chosen[k]]);
        double penalty = PENALTY * Math.max(LEAST_NOISE, 1 - strength) / strength / rows.length;
        Dense first = smoother(z, Vectors.of(chosen.length, k -> fits[chosen[k]] * fits[chosen[k]]), penalty);
        double[] firstSlopes = first.times(y);
        Dense both = first.plus(smoother(
                        z,
                        Vectors.of(chosen.length, k -> Math.sqrt(Math.abs(firstSlopes[k]) * fits[chosen[k]])),
                        penalty))
                .scaled(0.5);
        double[] standardized = both.times(y);
        double[] residuals = y.clone();
        Vectors.addScaled(residuals, -1, z.times(standardized));
        double[] leftOut = Vectors.of(
                rows.length, t -> residuals[t] / (1 - 1.0 / rows.length - Vectors.dot(z.row(t), both.column(t))));
        double[] slopes = Vectors.of(chosen.length, k -> standardized[k] / norms[chosen[k]]);
        double inSample = Vectors.dot(residuals, residuals);
        return new TargetedRidge(
                chosen,
                slopes,
                mean - Vectors.dot(slopes, Vectors.of(chosen.length, k -> means[chosen[k]])),
                strength,
                Math.min(1, Vectors.dot(leftOut, leftOut) / total),
                inSample > 0 ? Vectors.dot(leftOut, leftOut) / inSample : 1);
    }

    /** Returns the matrix that turns a target into slopes, for prior standard deviations of given proportions. */
    private static Dense smoother(Dense z, double[] proportions, double penalty) {
        double[] deviations = Vectors.scaled(proportions, 1 / Math.sqrt(Vectors.dot(proportions, proportions)));
        Dense scaled = z.scaledColumns(deviations);
        return Regression.solve(scaled.gram().plusScaled(penalty, Dense.identity(z.columns())), scaled.transpose())
                .scaledRows(deviations);
    }

    /** Returns the fitted value for a function that gives each candidate's value. */
    public double predict(IntToDoubleFunction candidate) {
        return intercept + Vectors.dot(slopes, Vectors.of(chosen.length, k -> candidate.applyAsDouble(chosen[k])));
    }
}
