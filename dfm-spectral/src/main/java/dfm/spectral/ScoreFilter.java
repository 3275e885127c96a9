package dfm.spectral;

import dfm.core.model.VectorAutoregression;
import dfm.numerics.Dense;
import java.util.List;

/** The linear maps between standardized rows and scores, in which {@code spectral} and {@code lmdfm} differ. */
sealed interface ScoreFilter permits FrequencyFilter, StackFilter {
    /** Returns S_lag of Eq. 3.6, factors by series. */
    Dense coefficient(int lag);

    /** Returns a row of f_t, f_t-1, ... for each period after the first {@link #presample()}. */
    Dense states(Dense rows);

    int presample();

    /** Returns M^(L) of Eq. 3.8. */
    Dense left();

    /** Returns M^(R)_1, M^(R)_2 and so on. */
    List<Dense> right(VectorAutoregression dynamics);
}
