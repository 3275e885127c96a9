package dfm.eval.report;

import dfm.api.Frequency;
import dfm.api.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lines or bars over labelled positions.
 *
 * @param axis what the positions are
 * @param values one list for each name; null for a gap
 * @param stacked whether the first three names are a line with its lower and upper bound, and the others stacked bars
 */
public record Chart(
        String title,
        String axis,
        List<String> labels,
        List<String> names,
        List<List<@Nullable Float>> values,
        boolean bars,
        boolean log,
        boolean stacked) {
    public static Chart lines(
            String title, String axis, List<String> labels, List<String> names, Function<String, double[]> values) {
        return new Chart(
                title,
                axis,
                labels,
                names,
                names.stream().map(values).map(Chart::shown).toList(),
                false,
                false,
                false);
    }

    /** Draws a line with its band, which are the first three entries, over stacked bars. */
    public static Chart bandOverBars(String axis, List<String> labels, List<String> names, List<double[]> values) {
        return new Chart(
                "", axis, labels, names, values.stream().map(Chart::shown).toList(), true, false, true);
    }

    /** Draws one series of a panel within its bounds. */
    public static Chart withBand(String series, Panel line, Panel lower, Panel upper) {
        Chart plain = of(series, line.select(List.of(series)));
        return new Chart(
                series,
                plain.axis,
                plain.labels,
                List.of("estimate", "lower", "upper"),
                Stream.of(line, lower, upper)
                        .map(panel -> shown(panel.column(series)))
                        .toList(),
                false,
                false,
                true);
    }

    /** Draws each series of a panel over its calendar. */
    public static Chart of(String title, Panel panel) {
        return lines(
                title,
                panel.timeline().frequency() == Frequency.NUMBERED ? "at" : "date",
                IntStream.range(0, panel.periods())
                        .mapToObj(panel.timeline()::label)
                        .toList(),
                panel.series(),
                panel::column);
    }

    public static Chart bars(String title, String axis, List<String> labels, String name, double[] values) {
        return new Chart(title, axis, labels, List.of(name), List.of(shown(values)), true, false, false);
    }

    /** Takes a logarithmic scale if asked, and if the values are positive and far apart. */
    public Chart logarithmic(boolean wanted) {
        java.util.DoubleSummaryStatistics range = values.stream()
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .mapToDouble(Float::doubleValue)
                .summaryStatistics();
        return new Chart(
                title,
                axis,
                labels,
                names,
                values,
                bars,
                wanted && range.getMin() > 0 && range.getMax() > 4 * range.getMin(),
                stacked);
    }

    private static List<@Nullable Float> shown(double[] values) {
        List<@Nullable Float> shown = new ArrayList<>();
        for (double value : values) {
            shown.add(Float.isFinite((float) value) ? Float.valueOf((float) value) : null);
        }
        return shown;
    }
}
