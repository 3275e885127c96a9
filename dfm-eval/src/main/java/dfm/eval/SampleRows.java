package dfm.eval;

import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Transform;
import dfm.api.Transforms;
import dfm.api.Warning;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The chosen series up to the last period. The rows before the first period serve only the transforms. */
final class SampleRows {
    private final Panel history;
    private final int start;
    private final boolean complete;

    SampleRows(Panel history, int start, boolean complete) {
        int end = history.periods();
        while (complete && end > start + 1 && isEmpty(history, end - 1)) {
            end--;
        }
        this.history = history.slice(0, end);
        this.start = start;
        this.complete = complete;
    }

    /** Returns the number of rows up to the last that holds a value. */
    static int filledRows(Panel panel) {
        int end = panel.periods();
        while (end > 0 && isEmpty(panel, end - 1)) {
            end--;
        }
        return end;
    }

    private static boolean isEmpty(Panel panel, int row) {
        return Arrays.stream(panel.row(row)).allMatch(Double::isNaN);
    }

    /** Returns the sample before any transform. */
    Panel levels() {
        return history.slice(start, history.periods());
    }

    /** Makes gaps of the values that have no logarithm, where the transforms were chosen without seeing them. */
    SampleRows withoutNonpositive(Transforms transforms, Consumer<Warning> warnings) {
        Set<Transform> logarithms = Set.of(Transform.LOG, Transform.LOGDIFF, Transform.LOGDIFF2);
        BitSet affected = new BitSet();
        IntStream.range(0, history.seriesCount())
                .filter(i -> logarithms.contains(transforms.of(history.series().get(i)))
                        && Arrays.stream(history.column(i)).anyMatch(value -> value <= 0))
                .forEach(affected::set);
        if (affected.isEmpty()) {
            return this;
        }
        warnings.accept(Warning.about(
                "transform",
                "Outside the rows that Sample.Builder.chooseTransforms() saw, series in logs have values that are not positive, which become gaps",
                affected.stream().mapToObj(history.series()::get).toList()));
        return new SampleRows(
                history.withValues(
                        (row, i) -> affected.get(i) && history.get(row, i) <= 0 ? Double.NaN : history.get(row, i)),
                start,
                complete);
    }

    /** Returns the transformed rows, and under the rule of completeness only the series without gaps. */
    Panel transformed(Transforms transforms, Consumer<String> decisions) {
        int usedUp = IntStream.range(0, history.seriesCount())
                .filter(i -> transforms.of(history.series().get(i)).order() > 0)
                .map(i -> transforms.of(history.series().get(i)).order() * history.stride(i))
                .max()
                .orElse(0);
        int end = history.periods();
        int first = complete ? firstComplete(transforms) : start;
        if (first >= end) {
            throw new InputException("Sample.Builder.complete() leaves no period of " + levels().timeline()
                    + ". Use a longer sample, or leave it out.");
        }
        Panel panel = transforms
                .apply(history.slice(Math.max(0, first - usedUp), end))
                .last(end - first);

        if (complete) {
            Set<String> kept = new HashSet<>(panel.complete().series());
            List<String> dropped =
                    panel.series().stream().filter(name -> !kept.contains(name)).toList();
            if (kept.isEmpty()) {
                throw new InputException(
                        "Sample.Builder.complete() leaves no series, since each has a gap in " + panel.timeline()
                                + ". Narrow the sample with Sample.Builder.from() and Sample.Builder.to(), or leave it out.");
            } else if (!dropped.isEmpty()) {
                decisions.accept(Warning.about(
                                "complete",
                                "Sample.Builder.complete() drops " + dropped.size() + " series with gaps",
                                dropped)
                        .message());
            }
            panel = panel.complete();
        }
        return panel;
    }

    /** Passes over the empty rows at the start, and those that the transforms use up. */
    private int firstComplete(Transforms transforms) {
        int end = history.periods();
        int filled = IntStream.range(0, end)
                .filter(row -> !isEmpty(history, row))
                .findFirst()
                .orElse(end);
        int order = history.series().stream()
                .mapToInt(name -> transforms.of(name).order())
                .max()
                .orElse(0);
        return IntStream.range(Math.max(start, filled + order), end)
                .filter(row -> !isEmpty(history, row))
                .findFirst()
                .orElse(end);
    }
}
