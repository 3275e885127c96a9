package dfm.eval.backtest;

import dfm.api.Metric;
import dfm.eval.Significance;
import dfm.eval.run.StandardMetrics;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores point and interval forecasts at one horizon, on the cells that have an outcome and every estimator's forecast. */
final class PointScorer {
    /** The path of an estimator's squared errors less the benchmark's, in units of each series' benchmark MSE. */
    static final String EXCESS = "excess";

    /**
     * The path whose mean is the logarithm of the geometric mean MSE, by the first-order expansion of each series' log
     * MSE. A test on it is a test of the ranking's own score. For one series it is the squared error.
     */
    static final String LOSS = "loss";

    /** The path of Clark and West's adjusted loss difference from the benchmark. */
    static final String ADJUSTED = "adjusted";

    /** The path of the number of series scored. */
    private static final String COUNT = "count";

    /** The path that sums to the sum over the series of the log MSE. */
    private static final String LEVEL = "level";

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
        List<double[][]> means = labels.stream()
                .map(label -> forecasts.read(label, k, Layout.Field.MEAN, first, count))
                .toList();
        List<Cells> cells = IntStream.range(0, count)
                .mapToObj(j ->
                        cells(first + j, means.stream().map(block -> block[j]).toList()))
                .toList();
        for (int e = 0; e < labels.size(); e++) {
            String label = labels.get(e);
            List<double[][]> bands = Stream.of(
                            Layout.Field.LOWER, Layout.Field.UPPER, Layout.Field.PINBALL, Layout.Field.CRPS)
                    .map(field -> forecasts.read(label, k, field, first, count))
                    .toList();
            for (int j = 0; j < count; j++) {
                Cells at = cells.get(j);
                scorePoints(label, at, at.of(means.get(e)[j]));
                scoreIntervals(label, at, at.of(bands.get(0)[j]), at.of(bands.get(1)[j]));
                put(label, "pinball_loss", at, Vectors.mean(at.of(bands.get(2)[j])));
                put(label, "crps", at, Vectors.mean(at.of(bands.get(3)[j])));
            }
        }
        for (int j = 0; j < count; j++) {
            int column = j;
            compare(
                    cells.get(j),
                    means.stream()
                            .map(block -> cells.get(column).of(block[column]))
                            .toList());
        }
    }

    private Cells cells(int series, List<double[]> means) {
        double[] actual = forecasts.actual(k, series);
        int[] origins = IntStream.range(0, actual.length)
                .filter(t -> !Double.isNaN(actual[t]) && means.stream().noneMatch(mean -> Double.isNaN(mean[t])))
                .toArray();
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

    /** A series that some estimator forecasts without error has no logarithm of its MSE, and stays out of the paths. */
    private void compare(Cells cells, List<double[]> means) {
        List<String> labels = forecasts.labels();
        int rival = labels.indexOf(benchmark);
        int count = cells.origins.length;
        List<double[]> errors = means.stream()
                .map(mean -> Vectors.of(count, t -> cells.actual[t] - mean[t]))
                .toList();
        List<double[]> squares = errors.stream()
                .map(error -> Vectors.of(count, t -> error[t] * error[t]))
                .toList();
        boolean comparable =
                squares.stream().mapToDouble(Vectors::mean).allMatch(mse -> mse > 0 && Double.isFinite(mse));
        int origins = forecasts.origins().size();
        double weight = (double) origins / count;
        for (int e = 0; e < labels.size(); e++) {
            String label = labels.get(e);
            double[] own = squares.get(e);
            double mse = Vectors.mean(own);
            double base = rival < 0 ? Double.NaN : Vectors.mean(squares.get(rival));
            put(label, "relative_mse", cells, StandardMetrics.ratio(mse, base));
            put(
                    label,
                    "relative_crps",
                    cells,
                    rival < 0
                            ? Double.NaN
                            : StandardMetrics.ratio(get(label, "crps", cells), get(benchmark, "crps", cells)));
            put(
                    label,
                    "dm_p_value",
                    cells,
                    rival < 0 || !comparable
                            ? Double.NaN
                            : Significance.dieboldMariano(
                                            own,
                                            squares.get(rival),
                                            forecasts.plan().overlap(horizon),
                                            Significance.Kernel.UNIFORM)
                                    .pValue());
            if (comparable) {
                add(
                        new Scores.Key(label, horizon, LOSS),
                        cells,
                        t -> names.size() == 1 ? own[t] : weight * (own[t] / mse - 1));
                add(new Scores.Key(label, horizon, LEVEL), cells, t -> names.size() == 1 ? 0 : Math.log(mse) / count);
            }
            if (comparable && rival >= 0) {
                double[] small = errors.get(rival);
                double[] large = errors.get(e);
                add(
                        new Scores.Key(label, horizon, EXCESS),
                        cells,
                        t -> (own[t] - small[t] * small[t]) / base / names.size());
                add(new Scores.Key(label, horizon, ADJUSTED), cells, t -> 2 * small[t] * (small[t] - large[t]) / base);
            }
        }
        add(new Scores.Key("", horizon, COUNT), cells, t -> comparable ? 1 : 0);
    }

    private void add(Scores.Key key, Cells cells, IntToDoubleFunction value) {
        double[] path = scores.path(key, forecasts.origins().size());
        for (int t = 0; t < cells.origins.length; t++) {
            path[cells.origins[t]] += value.applyAsDouble(t);
        }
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

    /** Returns the origins at which some series is scored. */
    int[] scoredOrigins() {
        double[] counts = scores.path(
                new Scores.Key("", horizon, COUNT), forecasts.origins().size());
        return IntStream.range(0, counts.length).filter(t -> counts[t] > 0).toArray();
    }

    /** Returns the loss of each scored origin, as {@link #LOSS} says. */
    double[] losses(String label) {
        int[] scored = scoredOrigins();
        int origins = forecasts.origins().size();
        double[] path = scores.path(new Scores.Key(label, horizon, LOSS), origins);
        double level = Vectors.sum(scores.path(new Scores.Key(label, horizon, LEVEL), origins));
        double share = names.size() == 1 ? 1 : (double) scored.length / origins;
        return Vectors.of(scored.length, t -> share * path[scored[t]] + level);
    }

    double[] adjustedDifferences(String label) {
        double[] path = scores.path(
                new Scores.Key(label, horizon, ADJUSTED), forecasts.origins().size());
        return Arrays.stream(scoredOrigins()).mapToDouble(t -> path[t]).toArray();
    }
}
