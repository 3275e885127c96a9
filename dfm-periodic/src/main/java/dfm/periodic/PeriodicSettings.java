package dfm.periodic;

import dfm.api.Parameter;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** The parameters that several estimators of the family share. */
final class PeriodicSettings {
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    static final Parameter<Optional<Integer>> PERIOD = Parameter.integer(
                    "period", 1, 1, 100_000, "The number of seasons. auto takes it from the calendar.")
            .or("auto");
    static final Parameter<Optional<Integer>> FACTORS = Parameter.integer(
                    "factors", 1, 1, 1000, "The number of factors. auto takes the criterion of Eq. 2.18, up to 8.")
            .or("auto");
    static final Parameter<SeasonalFactorRule> FACTOR_RULE = Parameter.choice(
            "factor-rule", SeasonalFactorRule.G2, "The rule behind factors=auto: the penalty of Eq. 2.20.");
    static final Parameter<Optional<Integer>> LAGS = Parameter.integer(
                    "lags", 1, 1, 100, "The order of the autoregression. auto takes the BIC of Eq. 2.21, up to 4.")
            .or("auto");
    static final Parameter<SeasonalDynamics> DYNAMICS = Parameter.choice(
            "dynamics",
            SeasonalDynamics.SHRUNK,
            "How the autoregression depends on the season, and how it is estimated.");
    static final Parameter<SeasonalDynamics> PLAIN_DYNAMICS = DYNAMICS.withDefault(SeasonalDynamics.PVAR);
    static final Parameter<Integer> HARMONICS = Parameter.integer(
            "harmonics", 2, 0, 1000, "The order H of the Fourier dynamics. Half the period is the full basis.");
    static final Parameter<Double> SHRINKAGE = Parameter.number(
            "shrinkage",
            0.02,
            0,
            1e6,
            "In a shrunk fit, a value at lag k is penalized by this times k^2 times its second moment.");
    static final Parameter<SeasonalLoadings> LOADINGS =
            Parameter.choice("loadings", SeasonalLoadings.COMMON, "Which seasons share their loadings.");
    static final Parameter<String> GROUPS = Parameter.text(
            "groups",
            "",
            "The groups of loadings=grouped, joined by semicolons, such as 12-3;4+6-11;5. Seasons count from 1.");
    static final Parameter<String> SEASON_FACTORS = Parameter.text(
            "season-factors",
            "",
            "The number of factors of each season or group, joined by semicolons, or auto. It replaces factors.");
    static final Parameter<SeriesScale> SCALE = Parameter.choice(
            "scale", SeriesScale.SEASONAL, "What a series is divided by, once its seasonal means are gone.");
    static final Parameter<SeriesScale> OVERALL_SCALE = SCALE.withDefault(SeriesScale.OVERALL);
    static final Parameter<Boolean> SHRINK_SEASONS = Parameter.flag(
            "shrink-seasons",
            true,
            "Keeps only as much of the seasonal means and scales as stands out from their noise.");

    static final Parameter<Optional<Integer>> LONG_PERIOD = Parameter.integer(
                    "long-period",
                    2,
                    2,
                    100_000,
                    "The seasons of a second, longer cycle, such as 168 for the week of hours or 365 for the year of days. Its means are smoothed.")
            .or("off");
    static final Parameter<Boolean> ASINH = Parameter.flag(
            "asinh",
            false,
            "Damps spikes by an asinh about each series' median. Forecasts are then medians, with skewed intervals.");

    private PeriodicSettings() {}
}
