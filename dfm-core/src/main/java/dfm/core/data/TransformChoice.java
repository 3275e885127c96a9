package dfm.core.data;

import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Picks logarithms and differences for each series, over its own periods.
 *
 * <p>The stationarity test is that of Kwiatkowski, Phillips, Schmidt and Shin (1992, KPSS), backed by that of Dickey and
 * Fuller (1979). Logarithms are judged by the likelihood of Box and Cox (1964).
 */
public final class TransformChoice {
    /** The rule in a sentence, for users. */
    public static final String RULE =
            "a difference where it lowers the variance and KPSS rejects stationarity or Dickey-Fuller keeps"
                    + " a unit root, at 5%; logs of a positive series by the Box-Cox likelihood of its changes";

    private static final double KPSS_5_PERCENT = 0.463;
    private static final double DICKEY_FULLER_5_PERCENT = -14.1;
    private static final double CLEAR_EVIDENCE = 10.83;
    private static final int FEWEST_CHANGES = 8;

    private TransformChoice() {}

    /** Chooses a transform for each series of a panel in levels. */
    public static Transforms choose(Panel levels) {
        Map<String, Transform> chosen = new HashMap<>();
        for (int i = 0; i < levels.seriesCount(); i++) {
            chosen.put(
                    levels.series().get(i),
                    choose(OwnPeriods.of(levels, i, levels.stride(i)).values()));
        }
        return Transforms.byName(chosen);
    }

    /** Chooses the transform of consecutive values, which may have gaps. A short or constant series is left as it is. */
    public static Transform choose(double[] levels) {
        double[] seen = Vectors.observed(levels);
        if (Vectors.observed(changes(levels)).length < FEWEST_CHANGES || isConstant(seen)) {
            return Transform.NONE;
        }
        if (Arrays.stream(seen).allMatch(value -> value > 0)) {
            double[] logs = Arrays.stream(levels).map(Math::log).toArray();
            int order = differences(logs);
            // A series that wanders takes logs unless the evidence is clearly against them; any other, if it is clearly
            // for them.
            if (evidenceForLogs(levels, logs) > (order > 0 ? -CLEAR_EVIDENCE : CLEAR_EVIDENCE)) {
                return List.of(Transform.LOG, Transform.LOGDIFF, Transform.LOGDIFF2)
                        .get(order);
            }
        }
        return List.of(Transform.NONE, Transform.DIFF, Transform.DIFF2).get(differences(levels));
    }

    /** Returns twice the log-likelihood ratio of Gaussian changes in logs to those in levels, with the Jacobian. */
    private static double evidenceForLogs(double[] levels, double[] logs) {
        double[] steps = changes(levels);
        double meanLog = IntStream.range(0, steps.length)
                .filter(t -> !Double.isNaN(steps[t]))
                .mapToDouble(t -> (logs[t] + logs[t + 1]) / 2)
                .average()
                .orElse(0);
        return Vectors.observed(steps).length
                * (Math.log(variance(steps)) - Math.log(variance(changes(logs))) - 2 * meanLog);
    }

    private static int differences(double[] values) {
        double[] once = changes(values);
        double ratio = variance(once) / variance(values);
        // The ratio is 2 (1 - rho), which gives Dickey and Fuller's n (rho - 1).
        boolean unitRoot = -Vectors.observed(once).length * ratio / 2 > DICKEY_FULLER_5_PERCENT;
        if (!(ratio < 1 && (unitRoot || kpss(Vectors.observed(values)) > KPSS_5_PERCENT))) {
            return 0;
        }
        double[] seen = Vectors.observed(once);
        return !isConstant(seen) && variance(changes(once)) < variance(once) && kpss(seen) > KPSS_5_PERCENT ? 2 : 1;
    }

    /**
     * Returns the KPSS statistic for stationarity about a level. The long-run variance has Bartlett weights over 4 (n /
     * 100)^(1/4) lags, rounded down.
     */
    public static double kpss(double[] values) {
        int n = values.length;
        double mean = Vectors.mean(values);
        double[] residuals = Vectors.of(n, t -> values[t] - mean);
        int lags = Math.min(n - 1, (int) (4 * Math.pow(n / 100.0, 0.25)));
        double longRun = Vectors.dot(residuals, residuals);
        for (int lag = 1; lag <= lags; lag++) {
            longRun += 2 * (1 - lag / (lags + 1.0)) * Vectors.dot(residuals, 0, residuals, lag, n - lag);
        }
        double sum = 0;
        double squares = 0;
        for (double residual : residuals) {
            sum += residual;
            squares += sum * sum;
        }
        return squares / (n * longRun);
    }

    private static boolean isConstant(double[] seen) {
        return Math.sqrt(Vectors.variance(seen)) <= 1e-10 * Math.abs(Vectors.mean(seen));
    }

    private static double[] changes(double[] values) {
        return Vectors.of(Math.max(0, values.length - 1), t -> values[t + 1] - values[t]);
    }

    private static double variance(double[] values) {
        return Vectors.variance(Vectors.observed(values));
    }
}
