package dfm.eval;

import dfm.eval.report.Chart;
import dfm.numerics.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A series' history, and the forecasts that fan out from its last value.
 *
 * @param labels those of the history, then those of the forecasts
 */
record FanChart(String title, List<String> labels, double[] history) {
    /** An interval of one series. */
    record Band(double coverage, double[] lower, double[] upper) {}

    /** Draws the widest band first, so that the narrower ones lie on it. */
    Chart draw(String name, double[] forecasts, List<Band> bands) {
        Chart chart = Chart.over(title, "date", labels);
        if (Vectors.observed(history).length > 0) {
            chart = chart.with(
                    "history",
                    Chart.Mark.OUTCOME,
                    Vectors.of(labels.size(), t -> t < history.length ? history[t] : Double.NaN));
        }
        chart = chart.with(name, Chart.Mark.LINE, continued(forecasts));
        for (Band band : bands.stream()
                .sorted(Comparator.comparingDouble(Band::coverage).reversed())
                .toList()) {
            chart = chart.withBand(band.coverage, continued(band.lower), continued(band.upper));
        }
        return chart;
    }

    /** Returns future values at their positions, after the last value of the history. */
    double[] continued(double[] future) {
        double[] values = Vectors.of(labels.size(), t -> t < history.length ? Double.NaN : future[t - history.length]);
        IntStream.range(0, history.length)
                .filter(t -> !Double.isNaN(history[t]))
                .max()
                .ifPresent(t -> values[t] = history[t]);
        return values;
    }
}
