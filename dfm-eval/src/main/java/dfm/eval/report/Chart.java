package dfm.eval.report;

import dfm.api.Frequency;
import dfm.api.Panel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lines, bands and bars over labelled positions.
 *
 * @param axis what the positions are
 * @param unit what the values are
 * @param layers drawn in this order
 */
public record Chart(String title, String axis, String unit, List<String> labels, List<Layer> layers, boolean log) {
    /** More bars than these cannot all be labelled. */
    private static final int MOST_BARS = 20;

    /** How a layer is drawn. */
    public enum Mark {
        /** A line with a colour, dash and symbol of its own. */
        LINE,
        /** A black line, for what happened. */
        OUTCOME,
        /** A grey dashed line, to compare with. */
        REFERENCE,
        /** The area between two lines. */
        BAND,
        /** Upright bars, stacked on those of the layers before. */
        STACK,
        /** Bars that lie, each beside its label. They are a chart's only layer. */
        BARS
    }

    /**
     * What has one entry in the legend.
     *
     * @param values one for each position; null for a gap
     * @param upper a band's upper bounds, above its values
     */
    public record Layer(String name, Mark mark, List<@Nullable Float> values, List<@Nullable Float> upper) {}

    /** Starts a chart without layers. */
    public static Chart over(String title, String axis, List<String> labels) {
        return new Chart(title, axis, "", labels, List.of(), false);
    }

    /** Starts a chart over a panel's periods. */
    public static Chart over(String title, Panel panel) {
        return over(
                title,
                panel.timeline().frequency() == Frequency.NUMBERED ? "period" : "date",
                IntStream.range(0, panel.periods())
                        .mapToObj(panel.timeline()::label)
                        .toList());
    }

    public static Chart lines(
            String title, String axis, List<String> labels, List<String> names, Function<String, double[]> values) {
        return over(title, axis, labels).withLines(names, values);
    }

    /** Draws each series of a panel over its calendar. */
    public static Chart of(String title, Panel panel) {
        return over(title, panel).withLines(panel.series(), panel::column);
    }

    /** Draws a model's diagnostic curves. A title such as "Variance, by season" names both axes. */
    public static Chart diagnostic(String title, Panel curves) {
        Chart chart = of(title, curves);
        String[] parts = title.split(",? by ", 2);
        String only = curves.seriesCount() == 1 ? curves.series().get(0) : "value";
        if (parts.length == 2) {
            return chart.along(parts[1]).in(parts[0]);
        }
        boolean counted = curves.periods() > 0 && curves.timeline().label(0).equals("1");
        return (counted ? chart.along("number") : chart).in(only);
    }

    /** Draws a bar for each label, or else the largest ones. */
    public static Chart bars(String title, String axis, List<String> labels, String name, double[] values) {
        boolean many = values.length > MOST_BARS;
        List<Integer> shown = IntStream.range(0, values.length)
                .filter(i -> !many || !Double.isNaN(values[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> many ? -Math.abs(values[i]) : 0))
                .limit(MOST_BARS)
                .toList();
        return over(
                        title + (many ? " (the " + shown.size() + " largest of " + values.length + ")" : ""),
                        axis,
                        shown.stream().map(labels::get).toList())
                .with(
                        name,
                        Mark.BARS,
                        shown.stream().mapToDouble(i -> values[i]).toArray())
                .in(name);
    }

    private Chart withLines(List<String> names, Function<String, double[]> values) {
        return with(names.stream().map(name -> new Layer(name, Mark.LINE, shown(values.apply(name)), List.of())));
    }

    public Chart with(String name, Mark mark, double[] values) {
        return with(Stream.of(new Layer(name, mark, shown(values), List.of())));
    }

    /** Adds an interval, which is named by its coverage. */
    public Chart withBand(double coverage, double[] lower, double[] upper) {
        return with(Stream.of(new Layer(interval(coverage), Mark.BAND, shown(lower), shown(upper))));
    }

    /** Names the interval of a coverage, as in "97.5% interval". */
    public static String interval(double coverage) {
        return BigDecimal.valueOf(coverage)
                        .movePointRight(2)
                        .stripTrailingZeros()
                        .toPlainString() + "% interval";
    }

    private Chart with(Stream<Layer> more) {
        return new Chart(
                title, axis, unit, labels, Stream.concat(layers.stream(), more).toList(), log);
    }

    /** Titles the axis of the values. */
    public Chart in(String units) {
        return new Chart(title, axis, units, labels, layers, log);
    }

    /** Titles the axis of the positions. */
    public Chart along(String positions) {
        return new Chart(title, positions, unit, labels, layers, log);
    }

    /** Takes a logarithmic scale if asked, and if the values are positive and far apart. */
    public Chart logarithmic(boolean wanted) {
        DoubleSummaryStatistics range = layers.stream()
                .flatMap(layer -> layer.values.stream())
                .filter(Objects::nonNull)
                .mapToDouble(Float::doubleValue)
                .summaryStatistics();
        return new Chart(
                title, axis, unit, labels, layers, wanted && range.getMin() > 0 && range.getMax() > 4 * range.getMin());
    }

    private static List<@Nullable Float> shown(double[] values) {
        List<@Nullable Float> shown = new ArrayList<>();
        for (double value : values) {
            shown.add(Float.isFinite((float) value) ? Float.valueOf((float) value) : null);
        }
        return shown;
    }
}
