package dfm.io;

import dfm.api.Frequency;
import dfm.api.Timeline;
import dfm.api.Warning;
import dfm.io.grid.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Moves the quarterly series of a monthly table to each quarter's third month, where the models look for them. */
final class QuarterlyInMonths {
    private static final int MONTHS = 3;

    /** Fewer repeated quarters could be a rate that changed by chance at their starts. */
    private static final int FEWEST_REPEATED = 6;

    private QuarterlyInMonths() {}

    /** Changes the series in place, and returns their calendar, which grows to the end of a last quarter that has a value. */
    static Timeline move(String file, Timeline timeline, List<Series> all, Notes notes) {
        if (timeline.frequency() != Frequency.MONTHLY) {
            return timeline;
        }
        int first = timeline.season(0, MONTHS);
        List<String> early = new ArrayList<>();
        List<String> repeated = new ArrayList<>();
        int size = timeline.size();
        for (int i = 0; i < all.size(); i++) {
            Series series = all.get(i);
            boolean atFirst = isAtFirstMonths(series.values(), first);
            if (atFirst || isRepeated(series.values(), first)) {
                (atFirst ? early : repeated).add(series.name());
                double[] moved = atThirdMonths(series.values(), first);
                size = Math.max(size, moved.length);
                all.set(i, new Series(series.parts(), series.place(), moved, series.code()));
            }
        }
        if (early.isEmpty() && repeated.isEmpty()) {
            return timeline;
        }
        say(file, "dated at a quarter's first month", early, notes);
        say(file, "repeated in a quarter's three months", repeated, notes);
        int rows = size;
        all.replaceAll(series -> {
            double[] values = Series.gaps(rows);
            System.arraycopy(series.values(), 0, values, 0, series.values().length);
            return new Series(series.parts(), series.place(), values, series.code());
        });
        return Timeline.starting(Frequency.MONTHLY, timeline.label(0), rows);
    }

    private static void say(String file, String how, List<String> names, Notes notes) {
        if (!names.isEmpty()) {
            notes.decide(
                    "quarterly, " + how + " and moved to its third (--frequency monthly): " + String.join(", ", names));
            notes.warn(Warning.about(
                    "quarterly",
                    file + " has values " + how
                            + ". They are read as quarterly and stand in the third month, unless you"
                            + " add --frequency monthly",
                    names));
        }
    }

    private static int[] seen(double[] values) {
        return IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
    }

    private static boolean isAtFirstMonths(double[] values, int first) {
        for (int row = 0; row < values.length; row++) {
            if (!Double.isNaN(values[row]) && (first + row) % MONTHS != 0) {
                return false;
            }
        }
        int[] rows = seen(values);
        long neighbours = IntStream.range(1, rows.length)
                .filter(k -> rows[k] - rows[k - 1] == MONTHS)
                .count();
        return rows.length >= 3 && 2 * neighbours >= rows.length;
    }

    /** The value never changes within a quarter, and changes from most quarters to the next. */
    private static boolean isRepeated(double[] values, int first) {
        int repeats = 0;
        int turns = 0;
        int changes = 0;
        for (int row = 1; row < values.length; row++) {
            if (Double.isNaN(values[row]) || Double.isNaN(values[row - 1])) {
                continue;
            }
            if ((first + row) % MONTHS == 0) {
                turns++;
                changes += values[row] != values[row - 1] ? 1 : 0;
            } else if (values[row] != values[row - 1]) {
                return false;
            } else {
                repeats++;
            }
        }
        return repeats >= 2 * FEWEST_REPEATED && turns > 0 && 2 * changes > turns;
    }

    private static double[] atThirdMonths(double[] values, int first) {
        double[] moved = Series.gaps(values.length + MONTHS - 1);
        int size = values.length;
        for (int row : seen(values)) {
            int third = row + MONTHS - 1 - (first + row) % MONTHS;
            moved[third] = values[row];
            size = Math.max(size, third + 1);
        }
        return Arrays.copyOf(moved, size);
    }
}
