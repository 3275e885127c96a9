package dfm.cva;

import dfm.api.InputException;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.numerics.Dense;
import java.util.List;
import java.util.Optional;

/**
 * The lengths of the two stacks.
 *
 * @param past p, for (F_t-1 ... F_t-p)
 * @param future f, for (F_t ... F_t+f-1)
 */
record Spans(int past, int future) {
    /** Takes what is given. What is chosen is long enough for a given order. */
    static Spans choose(Dense factors, Parameters settings) {
        requireOrder(settings, factors.columns());
        int least = (settings.get(SingularSettings.ORDER).orElse(0) + factors.columns() - 1) / factors.columns();
        int past = settings.get(SingularSettings.LAGS)
                .orElseGet(() ->
                        Math.max(least, settings.get(SingularSettings.LAG_RULE).choose(factors)));
        Spans spans = new Spans(past, settings.get(SingularSettings.FUTURE).orElse(past));
        spans.requireRows(factors);
        return spans;
    }

    static void requireOrder(Parameters settings, int factors) {
        int order = settings.get(SingularSettings.ORDER).orElse(0);
        for (Parameter<Optional<Integer>> span : List.of(SingularSettings.LAGS, SingularSettings.FUTURE)) {
            int periods = settings.get(span).orElse(order);
            if (order > factors * periods) {
                throw new InputException("order=" + order + " breaks the bound n <= r min(f, p): " + factors
                        + " factors and " + span.name() + "=" + periods + " allow " + factors * periods
                        + ". Lower order or raise " + span.name() + ".");
            }
        }
    }

    /** The pairs of a past and a future must outnumber the values in either. */
    void requireRows(Dense factors) {
        int needed = factors.columns() * Math.max(past, future) + past + future;
        if (factors.rows() < needed) {
            throw new InputException("Too few rows: r = " + factors.columns() + " factors, p = " + past
                    + " past and f = " + future + " future periods need r max(f, p) + f + p = " + needed
                    + ", and there are " + factors.rows() + ". Give more data, or lower factors or lags.");
        }
    }
}
