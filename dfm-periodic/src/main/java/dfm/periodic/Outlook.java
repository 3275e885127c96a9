package dfm.periodic;

import dfm.numerics.Dense;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Deseasonalized forecasts.
 *
 * @param means steps by series
 * @param variances steps by series
 * @param steps the covariance between steps of one series' errors
 */
record Outlook(Dense means, Dense variances, IntFunction<Dense> steps) {
    /** Adds an independent part of the same series. */
    Outlook plus(Outlook other) {
        return new Outlook(means.plus(other.means), variances.plus(other.variances), i -> steps.apply(i)
                .plus(other.steps.apply(i)));
    }

    /** Sets the outlooks of groups of equally many series side by side. */
    static Outlook beside(List<Outlook> parts) {
        int width = parts.get(0).means.columns();
        return new Outlook(
                Dense.beside(parts.stream().map(Outlook::means).toList()),
                Dense.beside(parts.stream().map(Outlook::variances).toList()),
                i -> parts.get(i / width).steps.apply(i % width));
    }

    /** Returns the outlook of white noise with given variances, steps by series. */
    static Outlook noise(Dense variances) {
        return new Outlook(
                new Dense(variances.rows(), variances.columns()), variances, i -> Dense.diagonal(variances.column(i)));
    }
}
