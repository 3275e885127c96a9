package dfm.eval.backtest;

import dfm.api.Metric;
import dfm.eval.inference.MeanTest;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores point and interval forecasts at one horizon, on the cells that have an outcome and every estimator's forecast. */
final class PointScorer {
    private final Forecasts forecasts;
    private final List<Metric> metrics;
    private final Scores scores;
    private final int k;
    private final int horizon;
    private final List<String> names;
    private final String benchmark;

    PointScorer(Forecasts forecasts, List<Metric> metrics, Scores scores, int k) {
        this.forecasts = forecasts;
        this.metrics = metrics;
        this.scores = scores;
        this.k = k;
        this.horizon = forecasts.plan().horizons().get(k);
        this.names = forecasts.targets();
        this.benchmark = forecasts.plan().benchmark();
    }

    /** One series' outcomes and MASE scales at the origins where it is scored. */
    private record Cells(int series, int[] origins, double[] actual, double[] scale) {
        double[] of(double[] all) {
            return Vectors.of(origins.length, t -> all[origins[t]]);
        }
    }

    void score() {
        for (int first = 0; first < names.size(); first += forecasts.blockWidth()) {
            scoreBlock(first, Math.min(forecasts.blockWidth(), names.size() - first));
        }
        forecasts.labels().forEach(this::summarize);
    }

    private void scoreBlock(int first, int count) {
        List<String> labels = forecasts.labels();
        List<Cells> cells =
                IntStream.range(first, first + count).mapToObj(this::cells).toList();
        for (String label : labels) {
            List<double[][]> bands = Stream.of(
                            OutcomeLayout.Field.LOWER,
                            OutcomeLayout.Field.UPPER,
                            OutcomeLayout.Field.PINBALL,
                            OutcomeLayout.Field.CRPS)
                    .map(field -> forecasts.read(label, k, field, first, count))
                    .toList();
            for (int j = 0; j < count; j++) {
                Cells at = cells.get(j);
                scorePoints(label, at, at.of(forecasts.mean(label, k, first + j)));
                scoreIntervals(label, at, at.of(bands.get(0)[j]), at.of(bands.get(1)[j]));
                put(label, "pinball_loss", at, Vectors.mean(at.of(bands.get(2)[j])));
                put(label, "crps", at, Vectors.mean(at.of(bands.get(3)[j])));
            }
        }
        cells.forEach(series -> labels.forEach(label -> compare(label, series)));
    }

    private Cells cells(int series) {
        double[] actual = forecasts.actual(k, series);
        int[] origins = SeriesErrors.shared(
                actual,
                forecasts.labels().stream()
                        .map(label -> forecasts.mean(label, k, series))
                        .toList());
        double[] scales = meanAbsoluteChanges(
                forecasts.sample().scored().column(forecasts.layout().targets()[series]));
        return new Cells(
                series,
                origins,
                Vectors.of(origins.length, t -> actual[origins[t]]),
                Vectors.of(origins.length, t -> scales[forecasts.origins().get(origins[t])]));
    }

    /** Returns, for each row, the mean absolute difference of successive observations up to it. */
    private static double[] meanAbsoluteChanges(double[] series) {
        double[] means = new double[series.length];
        double last = Double.NaN;
        double sum = 0;
        int count = 0;
        for (int t = 0; t < series.length; t++) {
            if (!Double.isNaN(series[t] - last)) {
                sum += Math.abs(series[t] - last);
                count++;
            }
            last = Double.isNaN(series[t]) ? last : series[t];
            means[t] = sum / count;
        }
        return means;
    }

    private void scorePoints(String label, Cells cells, double[] forecast) {
        for (Metric metric : metrics) {
            try {
                put(
                        label,
                        metric.name(),
                        cells,
                        forecast.length == 0 ? Double.NaN : metric.score(cells.actual.clone(), forecast.clone()));
            } catch (RuntimeException | LinkageError | AssertionError e) {
                put(label, metric.name(), cells, Double.NaN);
                scores.warn(
                        "failed",
                        "The metric " + metric.name() + " threw " + e.getClass().getName()
                                + ", and is left empty there.");
            }
        }
        put(
                label,
                "mase",
                cells,
                Vectors.mean(Vectors.observed(Vectors.of(
                        forecast.length,
                        t -> StandardMetrics.ratio(Math.abs(cells.actual[t] - forecast[t]), cells.scale[t])))));
    }

    private void scoreIntervals(String label, Cells cells, double[] lower, double[] upper) {
        put(
                label,
                "coverage",
                cells,
                Vectors.mean(Vectors.of(
                        lower.length,
                        t -> Double.isNaN(lower[t])
                                ? Double.NaN
                                : lower[t] <= cells.actual[t] && cells.actual[t] <= upper[t] ? 1 : 0)));
    }

    /** Sets an estimator against the benchmark on one series, where those two have forecasts. */
    private void compare(String label, Cells cells) {
        boolean present = forecasts.labels().contains(benchmark);
        SeriesErrors pair = SeriesErrors.of(forecasts, List.of(label, present ? benchmark : label), k, cells.series);
        put(label, "relative_mse", cells, present ? StandardMetrics.ratio(pair.mse(0), pair.mse(1)) : Double.NaN);
        put(
                label,
                "relative_crps",
                cells,
                present ? StandardMetrics.ratio(get(label, "crps", cells), get(benchmark, "crps", cells)) : Double.NaN);
        put(
                label,
                "dm_p_value",
                cells,
                present && pair.isComparable()
                        ? MeanTest.ofLosses(
                                        pair.squares(0),
                                        pair.squares(1),
                                        forecasts.plan().overlap(horizon),
                                        false)
                                .twoSided()
                        : Double.NaN);
    }

    private double[] series(String label, String metric) {
        return scores.series(new Scores.Key(label, horizon, metric), names);
    }

    private void put(String label, String metric, Cells cells, double value) {
        series(label, metric)[cells.series] = Double.isFinite(value) ? value : Double.NaN;
    }

    private double get(String label, String metric, Cells cells) {
        return series(label, metric)[cells.series];
    }

    /** Averages each score over the series at which it is defined, and counts the others. */
    private void summarize(String label) {
        scores.put(
                new Scores.Key(label, horizon, "origins"), forecasts.origins().size());
        List<String> averaged = Stream.concat(
                        Stream.of("relative_mse", "mase", "coverage", "pinball_loss", "crps", "relative_crps"),
                        metrics.stream().map(Metric::name))
                .toList();
        for (String metric : averaged) {
            double[] defined = Vectors.observed(series(label, metric));
            scores.put(
                    new Scores.Key(label, horizon, metric),
                    metric.startsWith("relative_") ? geometricMean(defined) : Vectors.mean(defined));
            if (metric.equals("relative_mse")) {
                scores.put(new Scores.Key(label, horizon, "median_relative_mse"), Vectors.median(defined));
            }
            if (defined.length < names.size()) {
                scores.put(new Scores.Key(label, horizon, "undefined_" + metric), names.size() - defined.length);
            }
        }
    }

    /** Leaves out ratios of zero, any one of which would make the mean zero, unless there are no others. */
    static double geometricMean(double[] ratios) {
        double[] logs =
                Arrays.stream(ratios).filter(ratio -> ratio > 0).map(Math::log).toArray();
        return logs.length == 0 && ratios.length > 0 ? 0 : Math.exp(Vectors.mean(logs));
    }
}
