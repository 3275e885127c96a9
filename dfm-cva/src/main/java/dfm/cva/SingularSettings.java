package dfm.cva;

import dfm.api.InputException;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.core.data.FactorSettings;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** The parameters of this family. */
final class SingularSettings {
    static final Parameter<Optional<Integer>> FACTORS = Parameter.integer(
                    "factors", 1, 1, 1000, "The number r of static factors. auto takes Bai and Ng's IC_p1.")
            .or("auto");

    static final Parameter<Boolean> GENERALIZED = FactorSettings.GENERALIZED.withDefault(true);
    static final Parameter<Optional<Integer>> SHOCKS = Parameter.integer(
                    "shocks",
                    1,
                    1,
                    1000,
                    "The number q of dynamic shocks. auto takes the largest eigenvalue ratio of the innovations.")
            .or("auto");
    static final Parameter<Optional<Integer>> LAGS = Parameter.integer(
                    "lags", 1, 1, 1000, "The number p of past periods. auto follows lag-rule, up to 12.")
            .or("auto");
    static final Parameter<LagRule> LAG_RULE = Parameter.choice(
            "lag-rule", LagRule.LOG_TRACE, "The criterion behind lags=auto. trace is that of the slides.");
    static final Parameter<Optional<Integer>> FUTURE = Parameter.integer(
                    "future", 1, 1, 1000, "The number f of future periods. auto takes p.")
            .or("auto");
    static final Parameter<Optional<Integer>> ORDER = Parameter.integer(
                    "order", 1, 0, 10_000, "The order n of the state. auto weighs the canonical correlations.")
            .or("auto");
    static final Parameter<OrderRule> ORDER_RULE = Parameter.choice(
            "order-rule", OrderRule.GUARDED, "The criterion behind order=auto. svc is that of the slides.");
    static final Parameter<Integer> OWN_LAGS = Parameter.integer(
            "own-lags", 4, 0, 1000, "The order of each series' idiosyncratic autoregression; 0 for none.");
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    private SingularSettings() {}

    /** Checks the bounds that do not depend on the data. */
    static void check(Parameters settings) {
        settings.get(FACTORS).ifPresent(factors -> {
            settings.get(SHOCKS).ifPresent(shocks -> requireShocks(shocks, factors));
            Spans.requireOrder(settings, factors);
        });
    }

    static void requireShocks(int shocks, int factors) {
        if (shocks > factors) {
            throw new InputException("shocks=" + shocks + " breaks the bound q <= r: there are " + factors
                    + " static factors. Lower shocks or raise factors.");
        }
    }
}
