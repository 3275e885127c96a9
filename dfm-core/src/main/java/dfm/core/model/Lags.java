package dfm.core.model;

import dfm.api.InputException;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What autoregressions share: the rows that have all their lags, and the check of a lag that a user asks for. */
public final class Lags {
    private Lags() {}

    /** Returns the rows that are complete, as are the {@code lags} rows before them. */
    public static int[] usableRows(int rows, int lags, IntPredicate hasGap) {
        IntStream.Builder usable = IntStream.builder();
        for (int t = 0, run = 0; t < rows; t++) {
            run = hasGap.test(t) ? 0 : run + 1;
            if (run > lags) {
                usable.add(t);
            }
        }
        return usable.build().toArray();
    }

    /** Returns its argument, or refuses a lag that the model does not have. */
    public static int require(int lag, int least, int most) {
        if (lag < least || lag > most) {
            throw new InputException("There is no lag " + lag + ": "
                    + (most < least ? "the model has none." : "they run from " + least + " to " + most + "."));
        }
        return lag;
    }
}
