package dfm.kalman;

import dfm.api.Panel;
import dfm.api.Warning;
import dfm.core.data.OwnPeriods;
import dfm.numerics.Dense;
import dfm.numerics.Regression;
import dfm.numerics.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One vintage as a nowcast takes it: transformed, with what cancelled releases and parts of a month still tell. Immutable. */
public final class NowcastData {
    /** A gap is a cancelled release if it is this short, in the series' own periods, and within as many last ones. */
    private static final int LONGEST_GAP = 3;

    private static final int RECENT = 12;

    /** Parts of months this far apart do not meet in a transform, whose lags are 1, 2 or 12. */
    private static final int APART = 5;

    /** The error of a part of a month is measured on at least this many earlier months. */
    private static final int FEWEST_MONTHS = 12;

    /** A reading of a month's transformed value that is unbiased, and has an error of some variance. */
    record PartMonth(String series, String month, double value, double variance) {}

    private final Panel panel;
    private final Map<String, Map<String, Double>> shared;
    private final List<PartMonth> parts;

    private NowcastData(Panel panel, Map<String, Map<String, Double>> shared, List<PartMonth> parts) {
        this.panel = panel;
        this.shared = shared;
        this.parts = parts;
    }

    /** Takes series that are already transformed. */
    public static NowcastData of(Panel transformed) {
        return new NowcastData(transformed, Map.of(), List.of());
    }

    /**
     * Transforms levels. Where a recent release was cancelled and a later level is out, the change is shared equally among the
     * periods since the last level.
     *
     * @param monthsToDate for series whose last month is incomplete, each month's mean over as many first days; no series if there are none
     * @param transform selects and transforms levels, and may cut their rows
     */
    public static NowcastData of(Panel levels, Panel monthsToDate, UnaryOperator<Panel> transform) {
        Panel plain = transform.apply(levels);
        int offset = plain.periods() == 0
                ? 0
                : levels.timeline().rowsBefore(plain.timeline().label(0));
        double[][] columns = new double[levels.seriesCount()][];
        Arrays.setAll(
                columns,
                i -> plain.series().contains(levels.series().get(i))
                        ? withoutCancelled(levels, i, plain, offset)
                        : levels.column(i));
        Panel bridged = Panel.ofColumns(levels.timeline(), levels.series(), columns);
        Panel panel = transform.apply(bridged);
        if (!panel.series().equals(plain.series()) || panel.periods() != plain.periods()) {
            return of(plain); // the transform drops what has gaps
        }
        Map<String, Map<String, Double>> shared = new LinkedHashMap<>();
        for (int i = 0; i < panel.seriesCount(); i++) {
            for (int t = 0; t < panel.periods(); t++) {
                if (Double.isNaN(plain.get(t, i)) && !Double.isNaN(panel.get(t, i))) {
                    shared.computeIfAbsent(panel.series().get(i), name -> new LinkedHashMap<>())
                            .put(panel.timeline().label(t), panel.get(t, i));
                }
            }
        }
        return new NowcastData(panel, shared, parts(bridged, monthsToDate, transform, panel));
    }

    /** Fills each recent gap that costs the level after it its transformed value, at a constant rate of growth where that exists. */
    private static double[] withoutCancelled(Panel levels, int series, Panel plain, int offset) {
        double[] x = levels.column(series);
        double[] transformed = plain.column(levels.series().get(series));
        int stride = levels.stride(series);
        int end = offset + plain.periods();
        for (int t = Math.max(offset, end - RECENT * stride); t < end; t++) {
            int before = t - stride;
            while (before >= 0 && Double.isNaN(x[before])) {
                before -= stride;
            }
            int steps = (t - before) / stride;
            if (before >= 0
                    && steps <= LONGEST_GAP + 1
                    && !Double.isNaN(x[t])
                    && Double.isNaN(transformed[t - offset])) {
                for (int k = 1; k < steps; k++) {
                    double share = (double) k / steps;
                    x[before + k * stride] = x[t] > 0 && x[before] > 0
                            ? x[before] * Math.pow(x[t] / x[before], share)
                            : x[before] + share * (x[t] - x[before]);
                }
            }
        }
        return x;
    }

    private static List<PartMonth> parts(Panel levels, Panel toDate, UnaryOperator<Panel> transform, Panel whole) {
        List<String> names =
                toDate.series().stream().filter(whole.series()::contains).toList();
        if (names.isEmpty()) {
            return List.of();
        }
        int offset = levels.timeline().rowsBefore(whole.timeline().label(0));
        List<Panel> byPhase = IntStream.range(0, APART)
                .mapToObj(phase -> transform.apply(levels.withValues((t, i) ->
                        t % APART == phase && names.contains(levels.series().get(i))
                                ? toDate.get(t, levels.series().get(i))
                                : levels.get(t, i))))
                .toList();
        return names.stream()
                .flatMap(
                        name -> part(name, whole, Vectors.of(whole.periods(), t -> byPhase.get((t + offset) % APART)
                                        .get(t, name)))
                                .stream())
                .toList();
    }

    /** Regresses the earlier months' parts on their wholes, and inverts that line at the last part. */
    private static Optional<PartMonth> part(String series, Panel whole, double[] parts) {
        double[] months = whole.column(series);
        int last = OwnPeriods.lastObserved(months) + 1;
        int[] known = IntStream.range(0, last)
                .filter(t -> !Double.isNaN(months[t] + parts[t]))
                .toArray();
        if (last == parts.length || Double.isNaN(parts[last]) || known.length < FEWEST_MONTHS) {
            return Optional.empty();
        }
        Dense design = Dense.of(known.length, 2, (k, j) -> j == 0 ? 1 : months[known[k]]);
        Dense read = Dense.of(known.length, 1, (k, unused) -> parts[known[k]]);
        Dense line = Regression.leastSquares(design, read);
        double slope = line.get(1, 0);
        double variance = read.minus(design.times(line)).columnSquares()[0] / (known.length - 2);
        return slope > 0
                ? Optional.of(new PartMonth(
                        series,
                        whole.timeline().label(last),
                        (parts[last] - line.get(0, 0)) / slope,
                        variance / (slope * slope)))
                : Optional.empty();
    }

    /** Returns the transformed series, which a model is fitted to. An incomplete month is a gap in them. */
    public Panel panel() {
        return panel;
    }

    /** Returns, by series and then by row, the values that share a change over a cancelled release. */
    public Map<String, Map<String, Double>> sharedChanges() {
        Map<String, Map<String, Double>> copy = new LinkedHashMap<>();
        shared.forEach((series, values) -> copy.put(series, new LinkedHashMap<>(values)));
        return copy;
    }

    List<PartMonth> parts() {
        return parts;
    }

    List<Warning> warnings() {
        return shared.isEmpty()
                ? List.of()
                : List.of(Warning.about(
                        "cancelled",
                        "A release is missing before a later one, so the change between the published levels is shared equally, in",
                        List.copyOf(shared.keySet())));
    }
}
