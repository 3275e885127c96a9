package dfm.eval.naive;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.numerics.Dense;
import dfm.numerics.Scaling;
import dfm.numerics.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Optional;

/** What the benchmarks share. */
public final class Benchmarks {
    public static final Parameter<Optional<Integer>> WINDOW = Parameter.integer(
                    "window", 2, 2, Integer.MAX_VALUE, "The number of latest periods to fit to.")
            .or("all");
    public static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private Benchmarks() {}

    /** Cuts the window from the end of a history. */
    public static Panel window(Panel history, Parameters settings, int fewest) {
        int length = settings.get(WINDOW).orElse(Math.max(fewest, history.periods()));
        if (length < fewest || length > history.periods()) {
            throw new InputException("Too few rows: the fit needs " + Math.max(fewest, length) + ", and has "
                    + Math.min(length, history.periods()) + ". Give more data, or change the window or the lags.");
        }
        return history.last(length);
    }

    /** Returns the standardized rows with each series' mean in its gaps. */
    public static Dense standardize(Scaling scaling, Panel rows) {
        Dense z = scaling.standardize(rows);
        Arrays.setAll(z.data(), k -> Double.isNaN(z.data()[k]) ? 0 : z.data()[k]);
        return z;
    }
}
