package dfm.eval.backtest;

import dfm.api.Panel;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The scores of fev-bench at one horizon, whose unit is a series' mean absolute seasonal change, and the deciles' calibration. */
public final class ScaledScorer {
    public static final String QUANTILE_LOSS = "scaled_quantile_loss";
    public static final String SEASONAL_MASE = "seasonal_mase";

    /** The shares of the outcomes at or below each decile. */
    public static final List<String> CALIBRATION = IntStream.rangeClosed(1, Intervals.DECILES)
            .mapToObj(d -> "calibration_0." + d)
            .toList();

    private final Forecasts forecasts;
    private final Scores scores;
    private final int k;
    private final int horizon;
    private final List<String> names;

    /** For each estimator, the outcomes by the number of deciles below them. */
    private final long[][] counts;

    ScaledScorer(Forecasts forecasts, Scores scores, int k) {
        this.forecasts = forecasts;
        this.scores = scores;
        this.k = k;
        this.horizon = forecasts.plan().horizons().get(k);
        this.names = forecasts.targets();
        this.counts = new long[forecasts.labels().size()][Intervals.DECILES + 1];
    }

    void score() {
        for (int first = 0; first < names.size(); first += forecasts.blockWidth()) {
            scoreBlock(first, Math.min(forecasts.blockWidth(), names.size() - first));
        }
        for (int e = 0; e < counts.length; e++) {
            summarize(forecasts.labels().get(e), counts[e]);
        }
    }

    private void scoreBlock(int first, int count) {
        List<String> labels = forecasts.labels();
        List<double[][]> pinball = labels.stream()
                .map(label -> forecasts.read(label, k, OutcomeLayout.Field.PINBALL, first, count))
                .toList();
        List<double[][]> below = labels.stream()
                .map(label -> forecasts.read(label, k, OutcomeLayout.Field.DECILES_BELOW, first, count))
                .toList();
        for (int j = first; j < first + count; j++) {
            SeriesErrors errors = SeriesErrors.of(forecasts, labels, k, j);
            int[] at = errors.origins();
            double[] scales =
                    scales(forecasts.sample().scored(), forecasts.layout().targets()[j]);
            IntToDoubleFunction scale = t -> scales[forecasts.origins().get(at[t])];
            for (int e = 0; e < labels.size(); e++) {
                double[] error = errors.errors().get(e);
                double[] loss = pinball.get(e)[j - first];
                double[] deciles = below.get(e)[j - first];
                series(labels.get(e), SEASONAL_MASE)[j] = scaledMean(at.length, t -> Math.abs(error[t]), scale);
                series(labels.get(e), QUANTILE_LOSS)[j] = scaledMean(at.length, t -> 2 * loss[at[t]], scale);
                for (double position : Vectors.observed(Vectors.of(at.length, t -> deciles[at[t]]))) {
                    counts[e][(int) position]++;
                }
            }
        }
    }

    private static double scaledMean(int count, IntToDoubleFunction loss, IntToDoubleFunction scale) {
        return Vectors.mean(Vectors.observed(
                Vectors.of(count, t -> StandardMetrics.ratio(loss.applyAsDouble(t), scale.applyAsDouble(t)))));
    }

    /** Returns, for each row, the mean absolute change over a season up to it. A slower series takes whole periods of its own. */
    private double[] scales(Panel panel, int series) {
        int stride = panel.stride(series);
        int lag = (forecasts.plan().season() - 1) / stride * stride + stride;
        double[] x = panel.column(series);
        double[] means = new double[x.length];
        double sum = 0;
        int count = 0;
        for (int t = 0; t < x.length; t++) {
            if (t >= lag && !Double.isNaN(x[t] - x[t - lag])) {
                sum += Math.abs(x[t] - x[t - lag]);
                count++;
            }
            means[t] = sum / count;
        }
        return means;
    }

    private double[] series(String label, String metric) {
        return scores.series(new Scores.Key(label, horizon, metric), names);
    }

    private void summarize(String label, long[] byDecile) {
        for (String metric : List.of(SEASONAL_MASE, QUANTILE_LOSS)) {
            double[] defined = Vectors.observed(series(label, metric));
            scores.put(new Scores.Key(label, horizon, metric), Vectors.mean(defined));
            if (defined.length < names.size()) {
                scores.put(new Scores.Key(label, horizon, "undefined_" + metric), names.size() - defined.length);
            }
        }
        double all = (double) Arrays.stream(byDecile).sum();
        for (int d = 0; d < CALIBRATION.size(); d++) {
            scores.put(
                    new Scores.Key(label, horizon, CALIBRATION.get(d)),
                    Arrays.stream(byDecile, 0, d + 1).sum() / all);
        }
    }
}
