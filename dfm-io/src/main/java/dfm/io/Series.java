package dfm.io;

import dfm.api.Frequency;
import dfm.api.InputException;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.api.Transform;
import dfm.io.grid.Notes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One series on its way into a panel.
 *
 * @param parts its name, with one part for each header row or key
 * @param place where the file has it
 */
record Series(List<String> parts, String place, double[] values, Transform code) {
    static double[] gaps(int periods) {
        double[] values = new double[periods];
        Arrays.fill(values, Double.NaN);
        return values;
    }

    String name() {
        return String.join(" ", parts);
    }

    /** Makes the panel of the series that the user wants. */
    static Dataset collect(String file, Timeline timeline, List<Series> all, ReadOptions options, Notes notes) {
        List<Series> chosen = options.field == null ? all : ofField(file, all, options.field, notes);
        Map<String, Series> byName = new LinkedHashMap<>();
        for (Series series : chosen) {
            Series twin = byName.put(series.name(), series);
            if (twin != null) {
                throw new InputException(file + ": the name " + Notes.quote(series.name()) + " is repeated, in "
                        + twin.place + " and " + series.place + ". Give each series a name of its own.");
            }
        }
        if (options.field == null && all.get(0).parts.size() > 1) {
            notes.decide("fields: all of "
                    + all.stream()
                            .map(series -> Notes.quote(series.parts.get(0)))
                            .distinct()
                            .limit(10)
                            .collect(Collectors.joining(", "))
                    + " (--field)");
        }
        Panel panel = Panel.of(timeline, List.copyOf(byName.keySet()), (row, i) -> chosen.get(i).values[row]);
        boolean trading = options.cadence != null
                && !options.cadence.isRegular()
                && options.cadence.frequency() != Frequency.NUMBERED;
        return new Dataset(
                trading ? withoutEmptyRows(panel, notes) : panel,
                chosen.stream().collect(Collectors.toMap(Series::name, Series::code)),
                notes);
    }

    private static List<Series> ofField(String file, List<Series> all, String field, Notes notes) {
        List<Series> chosen = new ArrayList<>();
        for (Series series : all) {
            List<String> rest = series.parts.stream()
                    .filter(part -> !part.equalsIgnoreCase(field))
                    .toList();
            if (rest.size() < series.parts.size()) {
                chosen.add(rest.isEmpty() ? series : new Series(rest, series.place, series.values, series.code));
            }
        }
        if (chosen.isEmpty()) {
            throw InputException.unknown(
                            "field",
                            field,
                            all.stream()
                                    .map(series -> series.parts.get(0))
                                    .distinct()
                                    .toList())
                    .at(file);
        }
        notes.decide("field: " + Notes.quote(field));
        return chosen;
    }

    private static Panel withoutEmptyRows(Panel panel, Notes notes) {
        int[] kept = IntStream.range(0, panel.periods())
                .filter(row -> Arrays.stream(panel.row(row)).anyMatch(Double::isFinite))
                .toArray();
        notes.decide("calendar: " + (panel.periods() - kept.length) + " rows without a value are not periods");
        Timeline timeline = Timeline.of(
                panel.timeline().cadence(),
                Arrays.stream(kept).mapToObj(panel.timeline()::time).toList());
        return Panel.of(timeline, panel.series(), (row, i) -> panel.get(kept[row], i));
    }
}
