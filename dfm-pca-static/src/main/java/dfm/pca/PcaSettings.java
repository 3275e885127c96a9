package dfm.pca;

import dfm.api.Frequency;
import dfm.api.Parameter;
import dfm.api.Parameters;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.core.data.FactorSettings;
import dfm.core.store.StateCodec;
import java.lang.invoke.MethodHandles;
import java.util.Optional;

/** The parameters of {@code pca}, and what follows from them. */
final class PcaSettings {
    static final Parameter<FactorRule> FACTOR_RULE = Parameter.choice(
            "factor-rule",
            FactorRule.IC2,
            "The rule behind factors=auto: one of Bai and Ng's, or the eigenvalue ratio.");

    static final Parameter<PcaEstimator.Method> METHOD = Parameter.choice(
            "method", PcaEstimator.Method.DIRECT, "A regression for each step, or a VAR of the factors.");
    static final Parameter<Integer> LAGS = Parameter.integer(
            "lags", 2, 1, 100, "The lags of the factors, the current value included; the order of their VAR.");
    static final Parameter<Optional<Integer>> OWN_LAGS = Parameter.integer(
                    "own-lags",
                    0,
                    0,
                    1000,
                    "A series' own lags. auto takes 12, or 24 of hours, and an eighth of the window at most.")
            .or("auto");
    static final Parameter<PcaEstimator.LagRule> LAG_RULE =
            Parameter.choice("lag-rule", PcaEstimator.LagRule.NONE, "Chooses lags and own-lags, up to their values.");
    static final Parameter<Double> SHRINKAGE = Parameter.number(
            "shrinkage", 1, 0, 1e6, "Multiplies every ridge penalty. 0 gives least squares, in EM too.");

    static final Parameter<Identification> IDENTIFICATION = Parameter.choice(
            "identification", Identification.PC1, "The rotation of the reported factors and loadings.");

    static final Parameter<Integer> ITERATIONS = Parameter.integer(
            "iterations", 200, 1, 1_000_000, "The most iterations of EM and of generalized components.");
    static final Parameter<Double> TOLERANCE =
            Parameter.number("tolerance", 1e-3, 0, 1, "Iterations stop at a relative change below this.");
    static final Parameter<Optional<Double>> OUTLIERS = FactorSettings.OUTLIERS.withDefault(Optional.of(10.0));
    static final StateCodec CODEC = new StateCodec(MethodHandles.lookup());

    /** Penalties count in periods, as a prior does, so that they fade in a long window. */
    private static final double FACTOR_PRIOR = 90;

    private static final double OWN_PRIOR = 3;
    private static final int USUAL_OWN_LAGS = 12;
    private static final int PERIODS_PER_OWN_LAG = 8;

    private PcaSettings() {}

    static int ownLags(Parameters settings, Timeline window) {
        int usual = window.frequency() == Frequency.HOURLY ? Frequency.HOURLY.period() : USUAL_OWN_LAGS;
        return settings.get(OWN_LAGS).orElse(Math.max(1, Math.min(usual, window.size() / PERIODS_PER_OWN_LAG)));
    }

    /** Returns the penalty on a factor of average strength in a direct regression, as a share of its second moment. */
    static double factorPenalty(Parameters settings, int periods) {
        return settings.get(SHRINKAGE) * FACTOR_PRIOR / periods;
    }

    /** Returns the penalty on the first lag of an autoregression, as a share of its second moment. */
    static double lagPenalty(Parameters settings, int periods) {
        return settings.get(SHRINKAGE) * OWN_PRIOR / periods;
    }

    static Warning unsettled(String what, int iterations) {
        return new Warning(
                "not-converged",
                what + " had not settled after " + iterations + " iterations. Raise iterations or tolerance.");
    }
}
