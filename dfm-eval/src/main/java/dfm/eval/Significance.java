package dfm.eval;

import dfm.api.InputException;
import dfm.eval.inference.ConfidenceSet;
import dfm.eval.inference.MeanTest;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;

/** Tests of whether forecasts differ in accuracy. Arrays run over the origins, oldest first, and have no gaps. */
public final class Significance {

    private Significance() {}

    /**
     * The result of a test.
     *
     * @param statistic its statistic, or NaN
     * @param pValue its p-value, or NaN
     * @param notTestable why there is no result; empty if there is one
     */
    public record Result(double statistic, double pValue, Optional<String> notTestable) {}

    /** The weights of the autocovariances up to lag {@code horizon - 1} in the variance of a mean. */
    public enum Kernel {
        /** Equal weights. Where they give no positive variance, Bartlett's take over. */
        UNIFORM,
        /** Weights that fall in a straight line. */
        BARTLETT
    }

    /**
     * The test of Diebold and Mariano (1995) with the correction of Harvey, Leybourne and Newbold (1997). It is two-sided,
     * and a negative statistic favours the first forecast.
     *
     * @param horizon the number of successive forecasts whose errors overlap; 1 if none do
     */
    public static Result dieboldMariano(double[] firstLosses, double[] secondLosses, int horizon, Kernel kernel) {
        requireAligned(firstLosses, secondLosses);
        MeanTest test = MeanTest.ofLosses(firstLosses, secondLosses, horizon, kernel == Kernel.BARTLETT);
        return new Result(test.statistic(), test.twoSided(), test.notTestable());
    }

    /**
     * The test of Clark and West (2007) for a large model that nests a small one. It is one-sided: a small p-value says
     * that the large model's further parameters help.
     */
    public static Result clarkWest(double[] smallErrors, double[] largeErrors, int horizon) {
        requireAligned(smallErrors, largeErrors);
        // The adjusted loss difference e_s^2 - e_l^2 + (e_s - e_l)^2 equals 2 e_s (e_s - e_l).
        double[] adjusted = Vectors.of(smallErrors.length, t -> 2 * smallErrors[t] * (smallErrors[t] - largeErrors[t]));
        MeanTest test =
                MeanTest.of(adjusted, Vectors.dot(smallErrors, smallErrors) / smallErrors.length, horizon, false);
        return new Result(test.statistic(), test.oneSided(), test.notTestable());
    }

    private static void requireAligned(double[] first, double[] second) {
        if (first.length != second.length || !Double.isFinite(Vectors.sum(first) + Vectors.sum(second))) {
            throw new InputException("A test needs finite values for the same origins. There are " + first.length
                    + " and " + second.length + ".");
        }
    }

    /**
     * The model confidence set of Hansen, Lunde and Nason (2011), with their statistic T_max and 2,000 circular block
     * bootstrap samples.
     *
     * @param losses one array for each model
     * @return each model's p-value; the set at level 1 - a holds those above a. All are NaN with fewer than three blocks.
     */
    public static double[] modelConfidenceSet(double[][] losses, int horizon, long seed) {
        Arrays.stream(losses).forEach(model -> requireAligned(losses[0], model));
        return ConfidenceSet.pValues(losses, horizon, seed);
    }
}
