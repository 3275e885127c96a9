package dfm.api;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * One series' forecast errors as responses to independent shocks of unit variance. With those of the other series it makes
 * a forecast joint over series and steps.
 *
 * <p>Both matrices have a row for each {@code unpublished} value, and then one for each step.
 *
 * @param common a column for each shock that the series share, in the same order for all. Absent last columns are zero.
 * @param own a column for each shock that moves this series alone
 * @param unpublished the model's estimates of the last rows of the data, where this series lacks them; may be empty
 */
public record Responses(Matrix common, Matrix own, List<Double> unpublished) {
    /** Checks the shapes. */
    public Responses {
        if (common.rows() != own.rows() || unpublished.size() >= own.rows()) {
            throw new InputException("Responses need a row for each unpublished value and step, in both matrices.");
        }
        unpublished = List.copyOf(unpublished);
    }

    /** Returns the covariance of the errors at two steps, from 0. */
    double covariance(int a, int b) {
        int first = unpublished.size();
        return common.rowProduct(first + a, first + b) + own.rowProduct(first + a, first + b);
    }

    /** Multiplies the errors of each step. It drops the unpublished rows. */
    Responses scaled(IntToDoubleFunction factor) {
        int first = unpublished.size();
        UnaryOperator<Matrix> scale = part -> Matrix.of(
                part.rows() - first,
                part.columns(),
                (step, k) -> factor.applyAsDouble(step) * part.get(first + step, k));
        return new Responses(scale.apply(common), scale.apply(own), List.of());
    }
}
