package dfm.core.forecast;

import dfm.api.Responses;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The working form of {@link Responses}: one series' errors as responses to independent shocks of unit variance, a row for
 * each step.
 *
 * @param common to the shocks that all series share
 * @param own to those that move this series alone
 */
public record ErrorResponses(Dense common, Dense own) {
    /** Beyond this share, discounting the correlations between series would hide the close ones. */
    private static final double MOST_UNSHARED = 0.25;

    /** Returns the share by which sample correlations are shrunk, since those of many series overfit a scenario. */
    public static double unsharedShare(int series, int periods) {
        return Math.min(MOST_UNSHARED, (double) series / (series + periods));
    }

    /** Takes each past origin as a shock, and the errors that followed it as the responses: steps by origins. */
    public static ErrorResponses ofSample(Dense errors, int series) {
        double unshared = unsharedShare(series, errors.columns());
        return new ErrorResponses(errors.scaled(Math.sqrt(1 - unshared)), errors.scaled(Math.sqrt(unshared)));
    }

    public static ErrorResponses ofCommon(Dense responses) {
        return new ErrorResponses(responses, new Dense(responses.rows(), 0));
    }

    public static ErrorResponses ofOwn(Dense responses) {
        return new ErrorResponses(new Dense(responses.rows(), 0), responses);
    }

    /** Takes errors that are unrelated between steps: each step's exposures to its common shocks, and a noise variance. */
    public static ErrorResponses independent(int horizon, IntFunction<double[]> exposures, double noise) {
        List<double[]> rows = IntStream.range(0, horizon).mapToObj(exposures).toList();
        Dense common =
                new Dense(horizon, rows.stream().mapToInt(row -> row.length).sum());
        int column = 0;
        for (int step = 0; step < horizon; step++) {
            common.put(step, column, Dense.ofRows(rows.get(step)));
            column += rows.get(step).length;
        }
        return new ErrorResponses(common, Dense.identity(horizon).scaled(Math.sqrt(noise)));
    }

    /** Adds the responses to further shocks. */
    public ErrorResponses plus(ErrorResponses other) {
        return new ErrorResponses(Dense.beside(List.of(common, other.common)), Dense.beside(List.of(own, other.own)));
    }

    public ErrorResponses scaledRows(double[] factors) {
        return new ErrorResponses(common.scaledRows(factors), own.scaledRows(factors));
    }

    public double[] variances() {
        return Dense.beside(List.of(common, own)).transpose().columnSquares();
    }

    /** Keeps the correlations and sets the variances. A step that had no error gets a shock of its own. */
    public ErrorResponses withVariances(double[] wanted) {
        double[] present = variances();
        double[] factors =
                Vectors.of(wanted.length, step -> present[step] > 0 ? Math.sqrt(wanted[step] / present[step]) : 0);
        int[] still = IntStream.range(0, wanted.length)
                .filter(step -> !(present[step] > 0))
                .toArray();
        Dense added =
                Dense.of(wanted.length, still.length, (step, k) -> step == still[k] ? Math.sqrt(wanted[step]) : 0);
        UnaryOperator<Dense> scale = part -> Dense.of(
                part.rows(), part.columns(), (step, k) -> factors[step] == 0 ? 0 : factors[step] * part.get(step, k));
        return new ErrorResponses(scale.apply(common), Dense.beside(List.of(scale.apply(own), added)));
    }

    /**
     * Restates the common shocks as combinations of other shocks, and keeps the covariances between steps.
     *
     * @param combinations present shocks by new ones: a partial isometry, whose shortfall becomes shocks of the series' own
     */
    public ErrorResponses restated(Dense combinations) {
        Dense shared = common.times(combinations);
        return new ErrorResponses(
                shared, Dense.beside(List.of(own, common.minus(shared.timesTranspose(combinations)))));
    }

    /** Returns the form that users see. The first rows are those of the unpublished values. */
    public Responses toResponses(double[] unpublished) {
        return new Responses(
                common.toMatrix(),
                own.toMatrix(),
                Arrays.stream(unpublished).boxed().toList());
    }
}
