package dfm.kalman;

import dfm.api.Panel;
import dfm.api.Storable;
import java.util.List;

/** A model that can estimate the values that a vintage lacks, and so serves a {@link Nowcast}. */
public interface Nowcaster extends Storable {
    /** Returns the names of the series that the model needs. */
    List<String> series();

    /**
     * Conditions on some data, with the same parameters.
     *
     * @param data the model's series; empty last rows stand for later periods
     * @param target the series that is to be nowcast
     */
    Expectations given(Panel data, String target);

    /** What a model expects of each cell of its data, in the data's units. Rows count from 0. Not thread-safe. */
    interface Expectations {
        /** Returns the estimate of a missing value, and a published one as the model takes it. */
        double mean(int row, String series);

        /** Returns the variance of that estimate's error, which is 0 for a published value. */
        double variance(int row, String series);

        /** Conditions on other values in the same rows. A model that weighs its data by their size keeps the present weights. */
        Expectations with(Panel changed);
    }
}
