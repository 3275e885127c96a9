package dfm.api;

import java.util.List;

/** A factor model whose factors follow a vector autoregression, in which structural shocks can be identified. */
public interface StructuralModel extends FactorModel {
    /**
     * The system f_t = c + A_1 f_t-1 + ... + A_p f_t-p + u_t and y_t = m + L_0 f_t + L_1 f_t-1 + ... + e_t, for the model's
     * {@link #factors()}, in the series' units.
     *
     * @param coefficients A_1 to A_p
     * @param innovations the covariance of u_t
     * @param loadings L_0, L_1 and so on, each series by factors. A quarterly series has those of the months that it sums.
     * @param noise the variance of each series' e_t
     */
    record FactorVar(List<Matrix> coefficients, Matrix innovations, List<Matrix> loadings, List<Double> noise) {
        /** Copies the lists. */
        public FactorVar {
            coefficients = List.copyOf(coefficients);
            loadings = List.copyOf(loadings);
            noise = List.copyOf(noise);
        }
    }

    /** Returns the model's system. */
    FactorVar factorVar();

    /** Returns the rows that the factors come from, with their gaps. */
    Panel data();

    /** Estimates the model anew on other rows, with the same settings and the same number of factors. */
    StructuralModel refit(Panel rows);
}
